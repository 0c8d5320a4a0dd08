"""Both roles: the year in which coordinated stations must enter service (4.4.13).

Stations that concluded ahead of the rest have a year of their own.
"""

from collections.abc import Iterator
from functools import partial

from bot.procedure.case import Case
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.periods import to_enter_service, years_running
from bot.procedure.deadlines.reminders import reminder_timers
from bot.procedure.deadlines.timers import Deadline, Duty, Timer, TimerKind
from bot.procedure.facts import Expired
from bot.procedure.step import Step
from bot.procedure.terms import Topic


def awaits_expiry(case: Case) -> bool:
    """Say whether staff were asked if a foreign station entered service, and have not said."""
    year = to_enter_service(case)
    return year is not None and bool(years_running(case)) and case.has_issued(_question_key(year))


def service_timers(case: Case) -> Iterator[Timer]:
    year = to_enter_service(case)
    if not (year and years_running(case)):
        return
    expire = None if awaits_expiry(case) else partial(_expire, year=year)
    party = case.requester.party if case.is_incoming else None
    deadline = Deadline.of(Duty.ENTER_SERVICE, year, party)
    yield Timer(TimerKind.EXPIRE, year.lapses_on, expire, deadline=deadline)
    if expire:
        days = case.rules.reminders.enter_service
        yield from reminder_timers(case, Topic.ENTER_SERVICE, year, days)


def expiry(case: Case, year: Period) -> Expired:
    """Return the expiry of the stations whose year this is."""
    running = years_running(case)
    due = tuple(name for name, its_year in running.items() if its_year == year)
    is_all = case.outcome and case.outcome.is_coordinated and len(due) == len(running)
    return Expired(stations=() if is_all else due)


def _expire(step: Step, year: Period) -> None:
    expired = expiry(step.case, year)
    details = {"last_day": year.last_day, "stations": expired.stations}
    if step.case.is_incoming:
        step.alert(Topic.EXPIRY_QUESTION, year.clause, key=_question_key(year), **details)
    else:
        step.establish(expired, year.clause, on=year.lapses_on)
        step.alert(Topic.EXPIRED, year.clause, **details)


def _question_key(year: Period) -> str:
    return f"expiry:{year.last_day}"
