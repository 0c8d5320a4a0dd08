"""Remind staff some days before a last day. After downtime only the latest reminder is sent."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial

from bot.procedure.case import Case, Consultation
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.timers import Timer, TimerKind
from bot.procedure.events import Context
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Topic


def reminder_timers(
    case: Case,
    topic: Topic,
    period: Period,
    days_before: Sequence[int],
    after: date = date.min,
    about: Consultation | None = None,
) -> Iterator[Timer]:
    def remind(step: Step, key: str) -> None:
        last_day = period.last_day
        step.tell_staff(
            Kind.STAFF_REMINDER, topic, period.clause, about, last_day=last_day, key=key
        )

    def is_running(context: Context) -> bool:
        return context.today <= period.last_day

    for days in sorted(days_before):
        key = f"{topic}:{period.last_day}:{days}" + (f":{about.party}" if about else "")
        if case.has_issued(key) or period.days_before_end(days) <= after:
            return
        yield Timer(
            TimerKind.REMIND_STAFF,
            period.days_before_end(days),
            partial(remind, key=key),
            is_running,
        )
