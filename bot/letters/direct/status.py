"""Answer ESTADO: for an operator, for our administration, or for staff."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from bot.letters.contents import Office, Rendered
from bot.letters.parts.stations import some
from bot.letters.parts.timeline import describe_deadline, describe_task
from bot.letters.rendering.renderer import Renderer, write
from bot.procedure import Summary
from bot.procedure.agenda import Chore, Duty, Stage
from bot.procedure.silence.evidence import searchable
from bot.procedure.terms import Direction, Outcome
from config.countries import Language

_MOST_CASES = 100
_UNCONFIRMED = (Chore.CONFIRM_REQUEST, Chore.ADMIT_REQUEST)
_LITTLE_WORDS = {"de", "del", "en", "el", "la", "da", "do", "em", "a", "o", "sitio", "site"}


@dataclass(frozen=True)
class Standing:
    """One case of a status mail."""

    ref: str
    about: str
    state: str
    lines: list[str]


def write_status(
    office: Office,
    language: Language,
    operator_name: str | None,
    summaries: Sequence[Summary],
    today: date,
    search: str = "",
) -> Rendered:
    """Tell an operator of its own consultations. With no name, tell staff of the open cases.

    With a `search`, staff are told of the cases that it finds, open or not.
    """
    if operator_name:
        cases = [case for case in summaries if operator_name in case.parties]
        return _write(
            office,
            language,
            cases,
            today,
            partial(_for_operator, name=operator_name),
            operator=operator_name,
        )
    cases = [
        case for case in summaries if (_is_found(case, search) if search else not case.concluded_on)
    ]
    return _write(office, language, cases, today, partial(_for_staff, today=today), search=search)


def write_administration_status(
    office: Office, summaries: Sequence[Summary], today: date
) -> Rendered:
    """Tell our administration of the open coordinations. What may be no request is left out."""
    cases = [
        case
        for case in summaries
        if (case.parties or case.state is Stage.REFERRED) and not case.concluded_on
        if not any(task.chore in _UNCONFIRMED for task in case.tasks)
    ]
    return _write(office, office.settings.desk.language, cases, today, _for_administration)


def _write(
    office: Office,
    language: Language,
    cases: Sequence[Summary],
    today: date,
    standing: Callable[[Renderer, Summary], Standing],
    operator: str | None = None,
    search: str = "",
) -> Rendered:
    # Open cases first, and then the latest.
    cases = sorted(cases, key=lambda c: (not c.concluded_on, c.opened_on, c.ref), reverse=True)

    def compose(renderer: Renderer) -> Rendered:
        standings = [standing(renderer, case) for case in cases[:_MOST_CASES]]
        html = renderer.render(
            "mails/status.html",
            operator=operator,
            search=search,
            standings=standings,
            omitted=len(cases) - len(standings),
            today=today,
        )
        return renderer.mail(renderer.say("mails.status", today=today), html)

    return write(office, language, compose)


def _is_found(case: Summary, search: str) -> bool:
    """Say whether each word that staff gave begins a word of the case's names."""
    names = searchable(" ".join((case.ref, *case.stations, *case.localities, *case.parties)))
    words = (searchable(word) for word in search.split() if word.casefold() not in _LITTLE_WORDS)
    return all(
        (word if word.rstrip()[-1:].isdecimal() else word.rstrip()) in names for word in words
    )


def _for_administration(renderer: Renderer, case: Summary) -> Standing:
    lines = [
        f"{name}: {renderer.say(f'terms.states.{_public(s)}')}." for name, s in case.parties.items()
    ]
    lines += [
        renderer.say("mails.official-due", deadline=each, day=each.fallback or each.last_day)
        for each in case.deadlines
        if each.duty is not Duty.SEND
    ]
    names = (*some(renderer, case.localities), *some(renderer, case.stations))
    about = " · ".join(dict.fromkeys((renderer.say(f"terms.directions.{case.direction}"), *names)))
    return Standing(case.ref, about, renderer.say(f"terms.states.{_public(case.state)}"), lines)


def _public(state: Stage | Outcome) -> Stage | Outcome:
    """Return the state to tell others. Whether our study has ended is our own business."""
    return Stage.STUDYING if state is Stage.AWAITING_DECISION else state


def _for_operator(renderer: Renderer, case: Summary, name: str) -> Standing:
    is_theirs = case.direction is Direction.INCOMING
    state = _public(case.parties[name])
    lines = [
        renderer.say(f"mails.due.{each.duty}", day=each.fallback or each.last_day)
        for each in case.deadlines
        if each.party == name or (is_theirs and each.duty is Duty.DECIDE)
    ]
    if is_theirs and state is Stage.RETURNED:
        lines.append(renderer.say("mails.awaits-form"))
    localities = some(renderer, case.localities) if is_theirs else []
    about = renderer.say("mails.whose", is_theirs=is_theirs, localities=localities)
    return Standing(case.ref, about, renderer.say(f"terms.states.{state}"), lines)


def _for_staff(renderer: Renderer, case: Summary, today: date) -> Standing:
    names = (renderer.say(f"terms.directions.{case.direction}"), *case.parties)
    lines = [describe_task(task, renderer.language) for task in case.tasks]
    lines += [describe_deadline(deadline, today, renderer.language) for deadline in case.deadlines]
    about = " · ".join((*names, *some(renderer, case.localities), *some(renderer, case.stations)))
    return Standing(case.ref, about, renderer.say(f"terms.states.{case.state}"), lines)
