"""Draw an action's form, show the letters that it would send, and carry it out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fastapi import APIRouter, HTTPException, Response
from starlette.datastructures import ImmutableMultiDict

from bot.app.commands.base import Command
from bot.app.errors import NotAllowed, NotFound
from bot.web.fields import Field, read_fields
from bot.web.visit import Number, Staff, Visit, download, go_to
from bot.worker.preview import Previewed, preview
from config.model import UserError

router = APIRouter()


@dataclass(frozen=True)
class Action:
    key: str  # of its title and its explanation, under [action]
    back: str  # the page that it is reached from, and leads back to
    fields: Sequence[Field] = ()
    about: str = ""
    quoted: Sequence[str] = ()  # what to read first
    initial: Mapping[str, object] = field(default_factory=dict)
    hidden: Mapping[str, object] = field(default_factory=dict)
    may_write: bool = True  # so that its button promises a look at the letter
    then: Callable[[Any], str] | None = None  # the next page, from the command's result


@dataclass(frozen=True)
class Pending:
    """A command whose letters a person is looking at."""

    action: Action
    path: str
    typed: ImmutableMultiDict[str, Any]
    command: Command[object]
    letters: list[Previewed]


def act(
    visit: Visit, action: Action, command: Callable[[dict[str, Any]], Command[object]]
) -> Response:
    """Answer a request for an action. One that sends no letter is carried out at once."""

    def carry_out(values: dict[str, Any]) -> Response:
        given = command(values)
        letters = preview(visit.desk, given, visit.actor) if action.may_write else []
        if not letters:
            return _run(visit, action, given)
        typed = ImmutableMultiDict(
            [(k, v) for k, v in visit.form.multi_items() if isinstance(v, str)]
        )
        pending = Pending(action, visit.request.url.path, typed, given, letters)
        return go_to(f"/pending/{visit.site.keep(visit.user, pending)}")

    return ask(visit, action, carry_out)


def ask(visit: Visit, action: Action, then: Callable[[dict[str, Any]], Response]) -> Response:
    """Draw a form, and once it is sound hand its values on. A refusal keeps what was typed."""
    if not visit.is_post:
        query = visit.request.query_params
        earlier = visit.site.kept(visit.user, query.get("again", ""), Pending)
        initial = [*((k, str(v)) for k, v in action.initial.items()), *query.multi_items()]
        if earlier:  # what was typed still answers the form that was seen then
            return _draw(visit, replace(action, hidden=earlier.action.hidden), earlier.typed)
        return _draw(visit, action, ImmutableMultiDict(initial))
    values, faults = read_fields(action.fields, visit.form)
    if faults:
        return _draw(visit, action, visit.form, faults, status=422)
    try:
        return then(values)
    except UserError as error:
        return _draw(
            visit, action, visit.form, error=visit.describe(error), status=status_of(error)
        )


def status_of(error: UserError) -> int:
    return 404 if isinstance(error, NotFound) else 409 if isinstance(error, NotAllowed) else 422


@router.get("/pending/{key}")
def show_letters(visit: Staff, key: str) -> Response:
    return visit.page("pending", pending=_pending(visit, key), key=key, error=None)


@router.get("/pending/{key}/{letter}/{file}")
def file_of_a_letter(visit: Staff, key: str, letter: Number, file: Number) -> Response:
    letters = _pending(visit, key).letters
    if letter >= len(letters) or file >= len(letters[letter].letter.enclosures):
        raise HTTPException(404)
    found = letters[letter].letter.enclosures[file]
    return download(found.name, found.content, is_ours=not found.is_given)


@router.post("/pending/{key}")
def send(visit: Staff, key: str) -> Response:
    pending = _pending(visit, key, take=True)  # so that a second click sends nothing
    try:
        # A letter bears its date and its number, so a colleague's letter meanwhile shows too.
        now = preview(visit.desk, pending.command, visit.actor)
        if [each.wording for each in now] != [each.wording for each in pending.letters]:
            raise NotAllowed("letter-changed")
        return _run(visit, pending.action, pending.command, done="sent")
    except UserError as error:
        key = visit.site.keep(visit.user, replace(pending, letters=[]))
        return visit.page(
            "pending", status_of(error), pending=pending, key=key, error=visit.describe(error)
        )


def _pending(visit: Visit, key: str, *, take: bool = False) -> Pending:
    found = visit.site.kept(visit.user, key, Pending, take=take)
    if not (found and found.letters):
        raise HTTPException(410)
    return found


def _run(visit: Visit, action: Action, command: Command[object], done: str = "done") -> Response:
    result = command.run(visit.desk, visit.actor)
    return go_to(f"{action.then(result) if action.then else action.back}?done={done}")


def _draw(
    visit: Visit,
    action: Action,
    typed: ImmutableMultiDict[str, Any],
    faults: Mapping[str, str] | None = None,
    error: str | None = None,
    status: int = 200,
) -> Response:
    return visit.page(
        "action", status, action=action, typed=typed, faults=faults or {}, error=error
    )
