"""The JSON API, for an operator's own systems."""

import base64
from collections.abc import Callable
from datetime import date
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import (
    AliasChoices,
    Base64Bytes,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    create_model,
)

from bot.app import access
from bot.app.commands.base import Actor
from bot.app.commands.verbs import VERBS, Options, Usage
from bot.app.desk import Desk
from bot.app.unit_of_work import reading
from bot.app.views.cases import TimelineEntry, case_detail, case_list
from bot.procedure import Outcome, Summary, Verb, Word

PREFIX = "/api/v1"


class Failure(BaseModel):
    reason: str = Field(description="A key that programs can rely on.")
    detail: str


_LISTED: dict[str, Any] = {
    **{name: (field.annotation, ...) for name, field in Summary.model_fields.items()},
    "due": (date | None, Field(description="The last day of the period that ends first.")),
}
ListedCase: Any = create_model("ListedCase", **_LISTED)
WholeCase: Any = create_model(
    "WholeCase",
    __base__=ListedCase,
    timeline=(list[TimelineEntry], ...),
    next=(list[str], ...),
    allowed=(list[Verb], ...),
)
Changed: Any = create_model(
    "Changed",
    __base__=WholeCase,
    added=(list[int], Field(description="The entries of the timeline that the order added.")),
)


def _only_base64(text: object) -> object:
    """Refuse what a lenient decoder would drop, leaving a letter with a damaged file."""
    if isinstance(text, str):
        base64.b64decode("".join(text.split()), validate=True)
    return text


class Attachment(BaseModel):
    name: str = Field(pattern=r"^[^/\\\x00-\x1f]{1,200}$")
    content: Annotated[Base64Bytes, BeforeValidator(_only_base64)]


_Day = Annotated[date, Field(ge=date(2000, 1, 1), lt=date(2100, 1, 1))]
_Text = Annotated[str, Field(pattern=r"^[^\x00]*$")]
_TYPES: dict[str, Any] = {
    **dict.fromkeys(("words", "operator", "number"), _Text),
    **dict.fromkeys(("agree_rest", "no_conditions", "no_words"), bool),
    **dict.fromkeys(("on", "until"), _Day),
    "what": Word,
    "outcome": Outcome,
    "entry": int,
    "form_version": int,
    "station": list[_Text] | _Text,
    "attach": list[Attachment],
}
_bearer = HTTPBearer(auto_error=False, description="From `coordbot token create`.")


def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.site.desk
    return desk


def no_token() -> HTTPException:
    return HTTPException(401, "Give a valid token.", {"WWW-Authenticate": "Bearer"})


def _reader(
    request: Request, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> access.Holder:
    if given and (holder := access.holder_of(_desk(request), access.Kind.TOKEN, given.credentials)):
        return holder
    raise no_token()


def has_a_token(request: Request) -> bool:
    key = request.headers.get("Authorization", "").partition(" ")[2]
    return access.holder_of(_desk(request), access.Kind.TOKEN, key) is not None


def _writer(holder: Annotated[access.Holder, Depends(_reader)]) -> access.Holder:
    if holder.read_only:
        raise HTTPException(403, "This token may only read.")
    return holder


_FAILURES: dict[int | str, dict[str, Any]] = {
    status: {"model": Failure} for status in (401, 403, 404, 409, 413, 422)
}
router = APIRouter(prefix=PREFIX, dependencies=[Depends(_reader)], responses=_FAILURES)


@router.get("/cases", response_model=list[ListedCase])
def list_cases(request: Request, open: bool = False) -> list[dict[str, object]]:
    """List the cases, or only the open ones."""
    with reading(_desk(request)) as work:
        return [case.as_json() for case in case_list(work, only_open=open)]


@router.get("/cases/{ref}", response_model=WholeCase)
def show_case(request: Request, ref: str) -> dict[str, object]:
    """Show a case's timeline, what is due next, and the verbs that its state allows."""
    with reading(_desk(request)) as work:
        return case_detail(work, ref.upper(), "en").as_json()


def _endpoint(verb: Verb, usage: Usage) -> Callable[..., dict[str, object]]:
    names = usage.names | ({"form_version": False} if verb in (Verb.AGREE, Verb.OPPOSE) else {})
    fields: dict[str, Any] = {
        name: (
            _TYPES[name] if is_required else _TYPES[name] | None,
            Field(... if is_required else None, validation_alias=_spellings(verb, name)),
        )
        for name, is_required in names.items()
    }
    title = verb.title().replace("-", "")
    model: Any = create_model(title, __config__=ConfigDict(extra="forbid"), **fields)

    def give_order(
        request: Request,
        ref: str,
        holder: Annotated[access.Holder, Depends(_writer)],
        body: model | None = None,
    ) -> dict[str, object]:
        values = {name: value for name, value in body or model() if value is not None}
        values["attach"] = [(each.name, each.content) for each in values.get("attach", ())]
        if isinstance(station := values.get("station"), str):
            values["station"] = [station]
        command = usage.command(ref.upper(), Options(**values))
        change = command.run(_desk(request), Actor(f"{holder.name} (API)"))
        return show_case(request, ref) | {"added": [entry.number for entry in change.entries]}

    return give_order


def _spellings(verb: Verb, name: str) -> AliasChoices:
    other = ["conditions"] * (verb is Verb.AGREE and name == "words")
    return AliasChoices(*dict.fromkeys([name, name.replace("_", "-"), *other]))


for _verb, _usage in VERBS.items():
    router.add_api_route(
        f"/cases/{{ref}}/{_verb}",
        _endpoint(_verb, _usage),
        methods=["POST"],
        response_model=Changed,
        operation_id=_verb,
        summary=f"coordbot case {_verb}",
    )
