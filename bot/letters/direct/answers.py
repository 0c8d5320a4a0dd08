"""Answers to the keywords that open no case: help, status and a trial of the form."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from bot.letters.contents import Office, Rendered
from bot.letters.parts.problems import problem_lines
from bot.letters.parts.stations import Stations, some
from bot.letters.parts.timeline import describe_deadline, describe_task
from bot.letters.rendering import enclosures
from bot.letters.rendering.renderer import Renderer, write
from bot.procedure import Summary
from bot.procedure.agenda import Duty, Stage
from bot.procedure.terms import Direction
from config.countries import Language
from config.rulebook import default_rulebook
from forms.form import File, Form

_MOST_CASES = 100


@dataclass(frozen=True)
class Standing:
    """One case of a status mail."""

    ref: str
    about: str
    state: str
    lines: list[str]


def write_help(office: Office, language: Language) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        html = renderer.render("mails/help.html")
        return renderer.mail(renderer.say("mails.help"), html, [enclosures.blank_form(renderer)])

    return write(office, language, compose)


def write_verification(
    office: Office, language: Language, form: Form, files: Sequence[File]
) -> Rendered:
    def compose(renderer: Renderer) -> Rendered:
        is_complete = form.status == "complete"
        attached = [] if is_complete else enclosures.to_mend(renderer, form, lambda: files)
        html = renderer.render(
            "mails/verification.html",
            form=form,
            errors=problem_lines(renderer, form.errors),
            warnings=problem_lines(renderer, form.warnings),
            stations=Stations(renderer, form.sectors, default_rulebook()),
            files=attached,
        )
        return renderer.mail(
            renderer.say("mails.verification", is_complete=is_complete), html, attached
        )

    return write(office, language, compose)


def write_status(
    office: Office,
    language: Language,
    operator_name: str | None,
    summaries: Sequence[Summary],
    today: date,
) -> Rendered:
    """Write the answer to a status enquiry.

    An operator is told of its own consultations. With no name, staff are told of open cases.
    """
    cases = [
        case
        for case in summaries
        if (operator_name in case.parties if operator_name else not case.concluded_on)
    ]
    # Open cases first, and then the latest.
    cases.sort(key=lambda case: (not case.concluded_on, case.opened_on, case.ref), reverse=True)

    def compose(renderer: Renderer) -> Rendered:
        standings = [
            _for_operator(renderer, case, operator_name)
            if operator_name
            else _for_staff(renderer, case, today)
            for case in cases[:_MOST_CASES]
        ]
        html = renderer.render(
            "mails/status.html",
            operator=operator_name,
            standings=standings,
            omitted=len(cases) - len(standings),
            today=today,
        )
        return renderer.mail(renderer.say("mails.status", today=today), html)

    return write(office, language, compose)


def _for_operator(renderer: Renderer, case: Summary, name: str) -> Standing:
    is_theirs = case.direction is Direction.INCOMING
    state = case.parties[name]
    # Whether our study has ended is our own business.
    state = Stage.STUDYING if state is Stage.AWAITING_DECISION else state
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
    about = " · ".join((*names, *some(renderer, case.localities)))
    return Standing(case.ref, about, renderer.say(f"terms.states.{case.state}"), lines)
