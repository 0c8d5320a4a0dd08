"""Act on a case, file a form, or adopt a case that began elsewhere."""

from collections.abc import Iterator
from typing import Any

from fastapi import APIRouter, Response

from bot.app.commands.forms import AdoptCase, FileForm
from bot.app.commands.verbs import VERBS, AsSeen, Options, last_change
from bot.app.views.case_page import Question, questions
from bot.app.views.directory import operator_list
from bot.letters.parts.timeline import describe_entry
from bot.procedure import Case, Entry, Outcome, Verb, Word, facts, summarise
from bot.procedure.orders.corrections import voided_with
from bot.procedure.orders.recording import OF_A_STANDING_OPPOSITION, readings, recordable
from bot.procedure.terms import Audience, Doubt
from bot.web.actions import Action, act
from bot.web.fields import Field, Kind
from bot.web.visit import Staff, Visit

router = APIRouter()

_BOTH = ["GET", "POST"]
_KINDS: dict[str, Kind] = {
    "words": "words",
    "on": "date",
    "until": "date",
    "attach": "files",
    "station": "several",
    **dict.fromkeys(("agree_rest", "no_conditions", "no_words"), "tick"),
    **dict.fromkeys(("operator", "what", "outcome", "entry"), "one"),
}
# The words of these stay inside the house.
_INTERNAL = (Verb.NOTE, Verb.DISMISS)
_NEVER_WRITE = (Verb.NOTE, Verb.FILE_NUMBER, Verb.DISCARD_DRAFT)


@router.api_route("/cases/{ref}/do/{verb}", methods=_BOTH)
def order(visit: Staff, ref: str, verb: Verb) -> Response:
    with visit.reading() as work:
        case = work.case(ref)
        asked = [
            q for q in questions(work, case, summarise(case), visit.language) if verb in q.verbs
        ]
    entry = visit.form.get("entry") or visit.request.query_params.get("entry")
    meant = [each for each in asked if entry in (None, str(each.task.entry))]
    action = Action(
        verb,
        f"/cases/{ref}",
        list(_fields(visit, case, verb, asked)),
        about=ref,
        quoted=[line for each in meant for line in each.quoted],
        hidden={"versions": len(case.versions)},
        may_write=verb not in _NEVER_WRITE,
    )

    def command(values: dict[str, Any]) -> AsSeen:
        seen = str(visit.form.get("versions", ""))[:9]
        given = VERBS[verb].command(ref, Options(**values))
        return AsSeen(given, int(seen) if seen.isdecimal() else 0, last_change(case))

    return act(visit, action, command)


@router.api_route("/file", methods=_BOTH)
def file_a_form(visit: Staff) -> Response:
    fields = [
        Field("files", "files", is_required=True),
        Field("operator", "one", choices=operators(visit), label="requester"),
        Field("on", "date", label="received_on"),
        Field("ref"),
    ]
    action = Action("file", "/cases", fields, then=lambda ref: f"/cases/{ref}")
    return act(
        visit,
        action,
        lambda v: FileForm(
            v["files"], v.get("operator"), v.get("on"), v.get("ref", "").upper() or None
        ),
    )


@router.api_route("/adopt", methods=_BOTH)
def adopt(visit: Staff) -> Response:
    fields = [
        Field("files", "files", is_required=True),
        Field("operators", "several", is_required=True, choices=operators(visit)),
        Field("on", "date", is_required=True, label="requested_on"),
        Field("acknowledged_on", "date"),
    ]
    action = Action("adopt", "/cases", fields, may_write=False, then=lambda ref: f"/cases/{ref}")
    return act(visit, action, lambda values: AdoptCase(**values))


def operators(visit: Visit) -> dict[str, str]:
    with visit.reading() as work:
        return {each.name: each.name for each in operator_list(work)}


def meanings(visit: Visit, words: list[Word]) -> dict[Word, str]:
    return {word: visit.say(f"console.word.{word}") for word in dict.fromkeys(words)}


def _fields(visit: Visit, case: Case, verb: Verb, asked: list[Question]) -> Iterator[Field]:
    """Yield the fields of a verb, less those that offer no choice in this case."""
    for name, is_required in VERBS[verb].names.items():
        kind, choices = _KINDS.get(name, "text"), _choices(visit, case, verb, name, asked)
        is_for_one = name in ("station", "agree_rest") and len(case.standing.stations) < 2
        is_plain = name == "operator" and not is_required and len(choices) < 2
        if not (is_for_one or is_plain):
            label = {
                "words": "note"
                if verb in _INTERNAL
                else "said"
                if "what" in VERBS[verb].names
                else None,
                "station": "in_service" if verb is Verb.IN_SERVICE else None,
                "on": "received_on" if verb is Verb.REDATE else None,
            }.get(name)
            yield Field(name, kind, is_required, choices, label)


def _choices(
    visit: Visit, case: Case, verb: Verb, name: str, asked: list[Question]
) -> dict[Any, str]:
    match name:
        case "operator":
            return operators(visit) if verb is Verb.CONSULT else {n: n for n in case.consultations}
        case "station":
            return {station: station for station in case.standing.stations}
        case "outcome":
            return {
                each: visit.say(f"terms.states.{each}")
                for each in (Outcome.AGREED, Outcome.REJECTED)
            }
        case "what" if verb is Verb.RECORD:
            return meanings(visit, list(recordable(case.is_incoming)))
        case "what":
            more = [Word.EXTENSION, Word.RECTIFICATION, Word.UNRELATED]
            is_standing = any(each.task.doubt is Doubt.OPPOSITION_STANDS for each in asked)
            standing = OF_A_STANDING_OPPOSITION if is_standing else ()
            return meanings(visit, [*standing, *readings(case.is_incoming), *more])
        case "entry" if verb in (Verb.CORRECT, Verb.DELIVERED, Verb.RECTIFY):
            entries = (each for each in reversed(case.entries) if _can_be_named(case, each, verb))
            return {
                e.number: f"{e.number}. {describe_entry(e, case, visit.language)}" for e in entries
            }
        case "entry":
            return {each.task.entry: each.text for each in asked if each.task.entry}
    return {}


def _can_be_named(case: Case, entry: Entry, verb: Verb) -> bool:
    fact = entry.fact
    if isinstance(fact, facts.Letter) and fact.to is Audience.STAFF:
        return False
    if verb is Verb.CORRECT:
        return bool(voided_with(case, entry))
    return isinstance(fact, facts.Letter)
