"""Outgoing: reiterate, report silence, remind, and take a lapse as agreement (4.3, 4.4.9)."""

from collections.abc import Iterator
from functools import partial

from bot.procedure.case import Case, Consultation
from bot.procedure.deadlines import periods
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.lapses import Lapse
from bot.procedure.deadlines.timers import Deadline, Duty, Timer, TimerKind
from bot.procedure.facts import Ended
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic


def their_period(case: Case, consultation: Consultation) -> Period | None:
    """The period in which a consulted operator now owes us a word."""
    if case.is_incoming or consultation.returned or not consultation.is_undecided:
        return None
    if consultation.acknowledged_on:
        return periods.to_oppose(consultation)
    if periods.reiteration_of(case, consultation):
        return periods.to_answer_reiteration(case, consultation)
    return periods.to_acknowledge(case, consultation)


def follow_up_timers(case: Case, consultation: Consultation) -> Iterator[Timer]:
    period = their_period(case, consultation)
    if not period:
        return
    if consultation.acknowledged_on:
        kind, duty, action = TimerKind.AGREE_TACITLY, Duty.OPPOSE, _agree_tacitly
        yield from _courtesy_reminder(case, consultation, period)
    elif periods.reiteration_of(case, consultation):
        kind, duty, action = TimerKind.REPORT_SILENCE, Duty.ANSWER_REITERATION, _report_silence
    else:
        kind, duty, action = TimerKind.REITERATE, Duty.ACKNOWLEDGE, _reiterate
    bound = partial(action, consultation=consultation, period=period)
    deadline = Deadline.of(duty, period, consultation.party)
    yield from Lapse(case, consultation, period, kind, bound).timers(deadline)


def _reiterate(step: Step, consultation: Consultation, period: Period) -> None:
    last_day = Period.of(step.rules.periods.answer_reiteration, step.today).last_day
    step.write(Kind.REITERATION, "4.3.2", consultation, last_day=last_day)


def _report_silence(step: Step, consultation: Consultation, period: Period) -> None:
    ending = Ended(party=consultation.party, outcome=Outcome.UNANSWERED, last_day=period.last_day)
    step.establish(ending, "4.4.12", on=period.lapses_on)
    step.notify(Kind.SILENCE_NOTICE, "4.3.3", consultation, last_day=period.last_day)
    step.alert(Topic.SILENCE_REPORTED, "4.3.3", consultation, last_day=period.last_day)


def _agree_tacitly(step: Step, consultation: Consultation, period: Period) -> None:
    ending = Ended(party=consultation.party, outcome=Outcome.TACIT, last_day=period.last_day)
    step.establish(ending, "4.4.9", on=period.lapses_on)


def _courtesy_reminder(case: Case, consultation: Consultation, period: Period) -> Iterator[Timer]:
    def remind(step: Step) -> None:
        step.write(Kind.REMINDER, period.clause, consultation, last_day=period.last_day)

    is_reminded = case.letters(Kind.REMINDER, consultation.party, consultation.clock_entry)
    has_replied = any(not waiting.reply.mail for waiting in consultation.waiting.values())
    if not is_reminded and not has_replied:
        day = period.days_before_end(case.rules.reminders.courtesy)
        yield Timer(
            TimerKind.REMIND_OPERATOR, day, remind, lambda context: context.today <= period.last_day
        )
