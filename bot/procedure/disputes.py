"""Both roles: 15 days to settle an opposition, intervention, and mediation (4.4.8 to 4.6.1)."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from bot.procedure.case import Case, Consultation
from bot.procedure.citations import cited_mail
from bot.procedure.deadlines import periods
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.lapses import Lapse
from bot.procedure.deadlines.reminders import reminder_timers
from bot.procedure.deadlines.timers import Deadline, Duty, Timer, TimerKind
from bot.procedure.facts import Heard, ReplySettled
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Topic, Word


def open_dispute(step: Step, consultation: Consultation) -> None:
    assert consultation.dispute
    period = Period.of(step.rules.periods.settle, consultation.dispute.opposed_on)
    if consultation.dispute.opposed_on >= (step.case.adopted_on or date.min):
        step.notify(Kind.DISPUTE_NOTICE, "4.6.1", consultation, last_day=period.last_day)


def request_intervention(step: Step, consultation: Consultation, words: str = "") -> None:
    last_day = Period.of(step.rules.periods.mediate, step.today).last_day
    step.notify(Kind.INTERVENTION_REQUEST, "4.4.10", consultation, last_day=last_day, words=words)


def mails_of_their_opposition(case: Case, party: str) -> list[int]:
    """List the mails in which the other operator opposed, whether or not staff had to say so."""
    entries = {entry.number: entry for entry in case.entries if not case.is_incoming}
    since, found = case.consultations[party].clock_entry, []
    for entry in entries.values():
        fact = entry.fact
        is_opposition = isinstance(fact, Heard | ReplySettled) and fact.word is Word.OPPOSITION
        said = entries.get(fact.entry, entry) if isinstance(fact, ReplySettled) else entry
        if is_opposition and entry.number > since and getattr(said.fact, "party", None) == party:
            found.append(cited_mail(said.evidence))
    return list(filter(None, found))


def dispute_period(case: Case, consultation: Consultation) -> Period | None:
    if consultation.ending or periods.dispute_letter(case, consultation, Kind.MEDIATION_LAPSED):
        return None
    if periods.dispute_letter(case, consultation, Kind.INTERVENTION_REQUEST):
        return periods.to_mediate(case, consultation)
    return periods.to_settle(case, consultation)


def awaits_escalation(case: Case, consultation: Consultation) -> bool:
    """Say whether staff were asked about calling in the administration, and have not said."""
    is_requested = periods.dispute_letter(case, consultation, Kind.INTERVENTION_REQUEST)
    is_open = consultation.dispute is not None and not consultation.ending
    return is_open and not is_requested and case.has_issued(_question_key(consultation))


def dispute_timers(case: Case, consultation: Consultation) -> Iterator[Timer]:
    period = dispute_period(case, consultation)
    if not period:
        return
    if periods.dispute_letter(case, consultation, Kind.INTERVENTION_REQUEST):
        kind, duty, action = TimerKind.END_MEDIATION, Duty.MEDIATE, _end_mediation
    else:
        kind, duty, action = TimerKind.ESCALATE, Duty.SETTLE, _escalate
        days = case.rules.reminders.settle
        yield from reminder_timers(case, Topic.SETTLE, period, days, about=consultation)
    deadline = Deadline.of(duty, period, consultation.party)
    if awaits_escalation(case, consultation):
        yield Timer(kind, period.lapses_on, None, deadline=deadline)
    else:
        bound = partial(action, consultation=consultation, period=period)
        yield from Lapse(case, consultation, period, kind, bound).timers(deadline)


def _escalate(step: Step, consultation: Consultation, period: Period) -> None:
    if step.context.policy.intervene:
        request_intervention(step, consultation)
        step.alert(Topic.ESCALATED, "4.4.10", consultation, last_day=period.last_day)
    else:
        ask_about_intervention(step, consultation)


def ask_about_intervention(step: Step, consultation: Consultation) -> None:
    period = periods.to_settle(step.case, consultation)
    details = {"last_day": period and period.last_day, "key": _question_key(consultation)}
    step.tell_staff(Kind.STAFF_DECISION, Topic.INTERVENTION, "4.4.10", consultation, **details)


def _end_mediation(step: Step, consultation: Consultation, period: Period) -> None:
    step.notify(Kind.MEDIATION_LAPSED, period.clause, consultation, last_day=period.last_day)
    step.alert(Topic.MEDIATION_LAPSED, period.clause, consultation, last_day=period.last_day)


def _question_key(consultation: Consultation) -> str:
    dispute = consultation.dispute
    until = dispute.extended_until if dispute else None
    return f"intervention:{dispute.entry if dispute else 0}{f':{until}' if until else ''}"
