"""The deadlines as an iCalendar file (RFC 5545) that updates what an earlier one put in.

A consultation has one entry for its whole life. When a reiteration or an opposition starts a new
period, the entry moves; when no period is left, it is cancelled.
"""

from collections.abc import Iterator, Sequence
from datetime import UTC, date, timedelta
from uuid import NAMESPACE_URL, uuid5

from icalendar import Calendar, Event

from bot.letters.contents import Week
from bot.letters.digest.rows import name_due, name_duty
from bot.letters.digest.selection import Due, is_current
from bot.letters.parts.timeline import shorten
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Summary
from bot.procedure.agenda import Duty
from bot.procedure.terms import Direction

# Of each kind, running and cancelled. Google Calendar imports no file of over 1 MB.
_MOST_ENTRIES = 750
_MOST_SUBJECT = 80  # characters

# A case's reference, and which of its clocks.
Slot = tuple[str, str]


def write_calendar(renderer: Renderer, week: Week, dues: Sequence[Due]) -> bytes:
    """Write the deadlines as an iCalendar file. `dues` come the nearest first."""
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//coordbot//digest//EN")
    calendar.add("method", "PUBLISH")
    for due in dues[:_MOST_ENTRIES]:
        calendar.add_component(_running(renderer, week, due))
    for mail in week.correspondence:
        if mail.due_on:
            title = f"{renderer.say('digest.answer')}: {shorten(mail.subject, _MOST_SUBJECT)}"
            calendar.add_component(
                _event(renderer, week, ("mail", str(mail.id)), mail.due_on, title)
            )
    ended = list(_ended(week, {_slot(due) for due in dues}))
    for case, slot in ended[:_MOST_ENTRIES]:
        calendar.add_component(_cancelled(renderer, week, case, slot))
    content: bytes = calendar.to_ical()
    return content


def _slot(due: Due) -> Slot:
    case, deadline = due.case, due.deadline
    if deadline.duty is Duty.SEND:
        return case.ref, f"letter/{deadline.entry}"
    party = next(iter(case.parties)) if case.direction is Direction.INCOMING else deadline.party
    return (case.ref, f"party/{party}") if party else (case.ref, deadline.duty)


def _ended(week: Week, running: set[Slot]) -> Iterator[tuple[Summary, Slot]]:
    """The consultations that an earlier calendar may hold, and in which no period runs now."""
    for case in week.cases:
        if case.opened_on <= week.since and is_current(case, week):
            slots = ((case.ref, f"party/{party}") for party in case.parties)
            yield from ((case, slot) for slot in slots if slot not in running)


def _running(renderer: Renderer, week: Week, due: Due) -> Event:
    title = f"{due.case.ref}: {name_duty(renderer, due)}"
    event = _event(renderer, week, _slot(due), due.day, title)
    event.add("description", name_due(renderer, due))
    event.add("status", "CONFIRMED")
    return event


def _cancelled(renderer: Renderer, week: Week, case: Summary, slot: Slot) -> Event:
    """Make the event that cancels an entry.

    It is moved into the past too, for the programs that go on showing a cancelled entry.
    """
    title = renderer.say("digest.cancelled", ref=case.ref)
    event = _event(renderer, week, slot, case.concluded_on or case.opened_on, title)
    event.add("status", "CANCELLED")
    return event


def _event(renderer: Renderer, week: Week, slot: Slot, day: date, title: str) -> Event:
    address = renderer.office.settings.desk.address
    event = Event()
    event.add("uid", str(uuid5(NAMESPACE_URL, "/".join((f"mailto:{address}", *slot)))))
    event.add("sequence", week.sequence)
    event.add("dtstamp", week.now.astimezone(UTC))
    event.add("organizer", f"mailto:{address}")
    event.add("dtstart", day)
    event.add("dtend", day + timedelta(1))
    event.add("summary", title)
    event.add("transp", "TRANSPARENT")  # a deadline does not make anybody busy
    return event
