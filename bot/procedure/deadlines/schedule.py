"""Gather the timers of a case from every part of the procedure, and run those that are due."""

from collections.abc import Iterator
from datetime import date

from bot.procedure.case import Case
from bot.procedure.conclusion import conclude_if_ended
from bot.procedure.deadlines.lapses import NEED_THE_MAIL, query_timers
from bot.procedure.deadlines.timers import Timer
from bot.procedure.delivery_status import unsent_timers
from bot.procedure.disputes import dispute_timers
from bot.procedure.entering_service import service_timers
from bot.procedure.incoming.safeguard import answer_timers
from bot.procedure.outgoing.follow_up import follow_up_timers
from bot.procedure.step import Step

# A consultation fires three or four timers after the longest downtime.
_MOST_FIRINGS = 500


class TimerFault(RuntimeError):
    """A timer stayed due after it had fired. The sweep of that case adds nothing."""


def timers_of(case: Case) -> Iterator[Timer]:
    for consultation in case.consultations.values():
        yield from query_timers(case, consultation)
    yield from answer_timers(case)
    for consultation in case.consultations.values():
        yield from follow_up_timers(case, consultation)
        yield from dispute_timers(case, consultation)
    yield from service_timers(case)
    yield from unsent_timers(case)


def next_timer(case: Case) -> date | None:
    """Return the first day on which a sweep may find something to do."""
    return min((timer.day for timer in timers_of(case) if timer.action), default=None)


def needs_the_mail(case: Case, today: date) -> bool:
    """Say whether a sweep today may examine all the mail since the request."""
    timers = (timer for timer in timers_of(case) if timer.action and timer.day <= today)
    return any(timer.kind in NEED_THE_MAIL for timer in timers)


def run_due_timers(step: Step) -> None:
    """Fire one timer after another, since each can end or start others."""
    firings = 0
    while timer := next((t for t in timers_of(step.case) if t.is_due(step.context)), None):
        if (firings := firings + 1) > _MOST_FIRINGS:
            raise TimerFault(f"the timer {timer.kind} of {timer.day} fires without end")
        assert timer.action
        timer.action(step)
        conclude_if_ended(step)
