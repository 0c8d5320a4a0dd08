"""Orders about more time: give it, ask for it, and record that it was given (4.4.4, 4.4.5)."""

from datetime import date

from bot.procedure.case import Consultation
from bot.procedure.deadlines import periods
from bot.procedure.deadlines.days import Period
from bot.procedure.events import Order
from bot.procedure.facts import TimeGiven
from bot.procedure.incoming.longer_period import LONGEST_EXTENSION, take_more_time
from bot.procedure.orders import after_conclusion
from bot.procedure.orders.checks import consultation_named, given, require, require_open
from bot.procedure.outgoing.follow_up import their_period
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic


def extend(step: Step, order: Order) -> None:
    """Give them longer, by letter. In a concluded case, extend the year to enter service."""
    if step.case.outcome:
        after_conclusion.extend(step, order)
        return
    consultation = consultation_named(step.case, order.party)
    extension = _give(step, consultation, order)
    topic = Topic.SETTLE if extension.is_to_settle else None
    details = {"topic": topic, "last_day": extension.until, "words": order.words}
    step.write(Kind.EXTENSION, "4.4.4", consultation, **details)


def ask_time(step: Step, order: Order) -> None:
    """Ask the requester for longer. Our period stays as it is."""
    require_open(step.case)
    until = _later_than(_our_period(step), step, order)
    step.write(
        Kind.EXTENSION_REQUEST, "4.4.4", step.case.requester, last_day=until, words=order.words
    )


def record_extension(step: Step, consultation: Consultation, order: Order) -> None:
    """Record more time that was agreed by other means, whoever it is for."""
    if step.case.is_incoming and (not consultation.dispute or step.case.is_our_opposition_unsent):
        take_more_time(step, _later_than(_our_period(step), step, order), order.words)
    else:
        _give(step, consultation, order)


def _give(step: Step, consultation: Consultation, order: Order) -> TimeGiven:
    case, is_to_settle = step.case, consultation.dispute is not None
    require(is_to_settle or not case.is_incoming, "our-own-period")
    require(not consultation.ending, "no-period")
    is_escalated = periods.dispute_letter(case, consultation, Kind.INTERVENTION_REQUEST)
    require(not is_escalated, "already-escalated")
    period = (periods.to_settle if is_to_settle else their_period)(case, consultation)
    until = _later_than(given(period, "no-period"), step, order)
    extension = TimeGiven(
        party=consultation.party, until=until, is_to_settle=is_to_settle, words=order.words
    )
    step.record(extension, "4.4.4")
    return extension


def _our_period(step: Step) -> Period:
    case = step.case
    require(case.is_incoming, "not-incoming")
    is_unanswered = case.requester.is_undecided or (
        case.is_our_opposition_unsent and not case.outcome
    )
    require(is_unanswered or case.outcome is Outcome.TACIT, "no-period")
    return given(periods.our_window(case), "no-request").strict


def _later_than(period: Period, step: Step, order: Order) -> date:
    until, latest = given(order.until, "no-date"), step.today + LONGEST_EXTENSION
    require(until > period.last_day, "not-later", day=period.last_day)
    require(until >= step.origin.on, "not-later", day=step.origin.on)
    require(until <= latest, "too-far", day=latest)
    return until
