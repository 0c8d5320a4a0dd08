"""The rows of the digest's lists. All have one shape: a date, and what happens on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import templates
from bot.letters.contents import Correspondence, HeldMail, Undelivered, Week
from bot.letters.digest.selection import Decision, Due, Escalation, HeldRequest
from bot.letters.parts.buttons import Button, correspondence_buttons, held_buttons, task_buttons
from bot.letters.parts.timeline import describe_distance, describe_duty, describe_task, shorten
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Summary
from bot.procedure.agenda import Chore, Duty
from bot.procedure.terms import Verdict

_URGENT_DAYS = 3
_MOST_NAMED = 3
_MOST_NAME = 60  # characters
_MOST_TEXT = 160


@dataclass(frozen=True)
class Row:
    day: date | None
    when: str
    title: str
    notes: tuple[str, ...]
    about: str  # which case, or which mail
    is_urgent: bool
    buttons: Sequence[Button]
    link: str | None = None  # to it in the console


class About(NamedTuple):
    text: str
    page: str  # of the console


class Rows:
    def __init__(self, renderer: Renderer, week: Week) -> None:
        self._renderer, self._say = renderer, renderer.say
        self._language = renderer.language
        self._today, self._tokens = week.now.date(), week.tokens

    def decision(self, decision: Decision | HeldRequest) -> Row:
        if isinstance(decision, HeldRequest):
            return self._held_form(decision.mail)
        case, task, due = decision.case, decision.task, decision.due
        notes = [self._say("digest.verdict", case=case)] if task.chore is Chore.DECIDE else []
        if due and due.deadline.duty is Duty.DECIDE:
            is_guarded = self._renderer.office.settings.policy.safeguard and not case.is_complaint
            will_oppose = is_guarded and case.verdict is Verdict.CONFLICT
            notes.append(self._say("digest.safeguard" if will_oppose else "digest.at-stake"))
        token = self._tokens.get(case.ref)
        return self._row(
            due.day if due else None,
            describe_task(task, self._language),
            self._name_case(case),
            *notes,
            self._longer_reading(due),
            is_deadline=True,
            buttons=task_buttons(self._renderer, case, task, token) if token else (),
        )

    def correspondence(self, mail: Correspondence) -> Row:
        about = self._name_mail(mail, mail.ref, mail.file_number)
        title, buttons = self._say("digest.answer"), correspondence_buttons(self._renderer, mail)
        return self._row(mail.due_on, title, about, is_deadline=True, buttons=buttons)

    def deadline(self, due: Due | HeldRequest) -> Row:
        if isinstance(due, HeldRequest):
            title = self._say("digest.held-deadline")
            return self._row(due.day, title, self._name_mail(due.mail), is_deadline=True)
        return self._due(due, name_duty(self._renderer, due), is_deadline=due.is_ours)

    def owed(self, due: Due) -> Row:
        note = self._say(f"digest.owed.{due.deadline.duty}")
        return self._due(due, due.deadline.party or "", note, is_deadline=False)

    def expiring(self, due: Due) -> Row:
        title = self._say("digest.expiring", party=due.deadline.party)
        return self._due(due, title, is_deadline=True)

    def escalation(self, escalation: Escalation) -> Row:
        day = escalation.due.day if escalation.due else None
        note = self._say(f"digest.escalations.{escalation.stage}")
        return self._row(day, escalation.party, self._name_case(escalation.case), note)

    def opened(self, case: Summary) -> Row:
        return self._case(case.opened_on, f"terms.directions.{case.direction}", case)

    def closed(self, case: Summary) -> Row:
        return self._case(case.concluded_on, f"terms.states.{case.state}", case)

    def held(self, mail: HeldMail) -> Row:
        title, buttons = self._say(f"terms.holds.{mail.reason}"), held_buttons(self._renderer, mail)
        return self._row(mail.received_on, title, self._name_mail(mail), buttons=buttons)

    def undelivered(self, mail: Undelivered) -> Row:
        title = self._say(
            f"digest.undelivered.{mail.state}", what=name_kind(self._renderer, mail.kind)
        )
        about = " · ".join(filter(None, (mail.ref, _some(self._renderer, mail.recipients))))
        return self._row(
            mail.queued_on, title, About(about, "/outbox"), shorten(mail.reason, _MOST_TEXT)
        )

    def _held_form(self, mail: HeldMail) -> Row:
        return self._row(
            mail.acknowledge_by,
            self._say("digest.held-form", operator=shorten(mail.operator or "", _MOST_NAME)),
            self._name_mail(mail),
            self._say("digest.held-days", mail=mail, why=self._say(f"terms.holds.{mail.reason}")),
            is_deadline=True,
            buttons=held_buttons(self._renderer, mail),
        )

    def _due(self, due: Due, title: str, *notes: str, is_deadline: bool) -> Row:
        about = About(name_due(self._renderer, due), f"/cases/{due.case.ref}")
        return self._row(due.day, title, about, *notes, is_deadline=is_deadline)

    def _case(self, day: date | None, term: str, case: Summary) -> Row:
        title = ": ".join(
            filter(None, (self._say(term), _some(self._renderer, list(case.parties))))
        )
        return self._row(day, title, self._name_case(case))

    def _longer_reading(self, due: Due | None) -> str:
        longer = due and due.deadline.fallback != due.day and due.deadline.fallback
        return self._say("digest.longer-reading", day=longer) if longer else ""

    def _name_case(self, case: Summary) -> About:
        return About(name_case(self._renderer, case), f"/cases/{case.ref}")

    def _name_mail(self, mail: HeldMail | Correspondence, *before: str | None) -> About:
        sender, subject = shorten(mail.sender, _MOST_NAME), shorten(mail.subject, _MOST_TEXT)
        name = self._say("digest.mail", id=mail.id, sender=sender, subject=subject)
        return About(" · ".join(filter(None, (*before, name))), f"/mail/{mail.id}")

    def _row(
        self,
        day: date | None,
        title: str,
        about: About,
        *notes: str,
        is_deadline: bool = False,
        buttons: Sequence[Button] = (),
    ) -> Row:
        when = describe_distance(day, self._today, self._language) if day else ""
        is_urgent = is_deadline and day is not None and (day - self._today).days <= _URGENT_DAYS
        link = self._renderer.office.settings.web.link(about.page)
        said = tuple(filter(None, notes))
        return Row(day, when, title, said, about.text, is_urgent, buttons, link)


def name_case(renderer: Renderer, case: Summary) -> str:
    """Its reference, places and stations."""
    # A station with no name of its own goes by its locality.
    stations = [station for station in case.stations if station not in case.localities]
    return " · ".join(
        filter(None, (case.ref, _some(renderer, case.localities), _some(renderer, stations)))
    )


def name_duty(renderer: Renderer, due: Due) -> str:
    duty = describe_duty(due.deadline, renderer.language)
    is_to_requester = due.deadline.duty is Duty.DECIDE
    return f"{duty} ({_some(renderer, list(due.case.parties))})" if is_to_requester else duty


def name_due(renderer: Renderer, due: Due) -> str:
    """The case, and the clause that sets the period."""
    case = name_case(renderer, due.case)
    return f"{case} · {renderer.say('digest.clause', clause=due.clause)}" if due.clause else case


def name_kind(renderer: Renderer, kind: str) -> str:
    """Name a kind of outgoing mail.

    The outbox also holds mail that belongs to no case, such as an earlier digest.
    """
    is_letter = kind in templates.phrases(renderer.language, "terms")["kinds"]
    return renderer.say(f"terms.kinds.{kind}" if is_letter else "digest.other-mail")


def _some(renderer: Renderer, names: Sequence[str]) -> str:
    shown = ", ".join(shorten(name, _MOST_NAME) for name in names[:_MOST_NAMED])
    more = len(names) - _MOST_NAMED
    return renderer.say("digest.some", names=shown, more=more) if more > 0 else shown
