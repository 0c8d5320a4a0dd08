"""Both roles: the result (4.5.1), and the year to enter service (4.4.13)."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from bot.procedure.case import Case
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.periods import to_enter_service
from bot.procedure.deadlines.reminders import reminder_timers
from bot.procedure.deadlines.timers import Deadline, Duty, Timer, TimerKind
from bot.procedure.facts import Concluded, Expired
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic

_QUIET_ENDS = (Outcome.DISMISSED, Outcome.NOTIFIED)


def outcome_of_consultations(case: Case) -> Outcome | None:
    outcomes = {consultation.outcome for consultation in case.consultations.values()}
    if not outcomes or None in outcomes:
        return None
    outcome = next(outcome for outcome in Outcome if outcome in outcomes)
    return None if outcome.is_coordinated and _has_unsent_revision(case) else outcome


def conclude_if_ended(step: Step) -> None:
    case = step.case
    outcome = outcome_of_consultations(case)
    # With nobody asked in one country, only staff can say that the coordination is complete.
    if outcome and outcome is not case.outcome and not (outcome.is_coordinated and case.unasked):
        ended_on = max(c.ended_on for c in case.consultations.values() if c.ended_on)
        conclude(step, outcome, ended_on)


def conclude(step: Step, outcome: Outcome, on: date, words: str = "") -> None:
    case = step.case
    report = Period.of(step.rules.periods.report_result, on)
    step.establish(Concluded(outcome=outcome, words=words), report.clause, on=on)
    if outcome not in _QUIET_ENDS and case.letters(Kind.START_NOTICE):
        step.notify(Kind.RESULT_NOTICE, report.clause, send_by=report.last_day)
        # Our withdrawal has told them already.
        if case.is_incoming or outcome is not Outcome.WITHDRAWN:
            for consultation in case.consultations.values():
                step.write(Kind.CLOSING, report.clause, consultation)
    if not case.is_incoming and outcome not in (Outcome.WITHDRAWN, Outcome.DISMISSED):
        year = to_enter_service(case)
        step.alert(Topic.CONCLUDED, report.clause, last_day=year.last_day if year else None)


def awaits_expiry(case: Case) -> bool:
    """Say whether staff were asked if a foreign station entered service, and have not said."""
    year = to_enter_service(case)
    return year is not None and not case.expired and case.has_issued(_question_key(year))


def service_timers(case: Case) -> Iterator[Timer]:
    year = to_enter_service(case)
    if not year or case.expired:
        return
    expire = None if awaits_expiry(case) else partial(_expire, year=year)
    party = case.requester.party if case.is_incoming else None
    deadline = Deadline.of(Duty.ENTER_SERVICE, year, party)
    yield Timer(TimerKind.EXPIRE, year.lapses_on, expire, deadline=deadline)
    if expire:
        days = case.rules.reminders.enter_service
        yield from reminder_timers(case, Topic.ENTER_SERVICE, year, days)


def _expire(step: Step, year: Period) -> None:
    if step.case.is_incoming:
        key = _question_key(year)
        step.alert(Topic.EXPIRY_QUESTION, year.clause, last_day=year.last_day, key=key)
    else:
        step.establish(Expired(), year.clause, on=year.lapses_on)
        step.alert(Topic.EXPIRED, year.clause, last_day=year.last_day)


def _question_key(year: Period) -> str:
    return f"expiry:{year.last_day}"


def _has_unsent_revision(case: Case) -> bool:
    """Say whether our standing form differs from the one that some operator was sent.

    Nobody has agreed to a form of ours that they have not seen.
    """
    return not case.is_incoming and not all(
        case.version(consultation.version).submission.says_the_same_as(case.standing.submission)
        for consultation in case.consultations.values()
    )
