"""Orders about a concluded case: ratification (2.11), and the year to enter service (4.4.13)."""

from bot.procedure.conclusion import awaits_expiry
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.periods import stations_to_build, to_enter_service
from bot.procedure.events import Order
from bot.procedure.facts import EnteredService, Expired, Extended, Ratified
from bot.procedure.orders.checks import given, require
from bot.procedure.step import Step
from bot.procedure.terms import Outcome


def ratified(step: Step, _: Order) -> None:
    case = step.case
    require(case.outcome and case.outcome.is_coordinated, "not-coordinated")
    require(not case.ratified_on, "already-ratified")
    step.record(Ratified(), "2.11")


def in_service(step: Step, order: Order) -> None:
    case = step.case
    if case.outcome is not Outcome.NOT_NEEDED:
        year = _year(step)
        # Of a foreign station, staff were asked whether it did so in time, and this is their yes.
        is_in_time = step.origin.on <= year.last_day or awaits_expiry(case)
        require(is_in_time, "year-lapsed", day=year.last_day)
    pending = given(stations_to_build(case), "already-in-service")
    require(set(order.stations) <= set(pending), "which-station", stations=", ".join(pending))
    step.record(EnteredService(stations=order.stations or tuple(pending)), "4.4.13")


def extend(step: Step, order: Order) -> None:
    year = _year(step)
    until = given(order.until, "not-later", day=year.last_day)
    require(until > year.last_day, "not-later", day=year.last_day)
    step.record(Extended(until=until, words=order.words), year.clause)


def expire(step: Step, _: Order) -> None:
    year = _year(step)
    require(not step.case.expired, "year-lapsed", day=year.last_day)
    require(step.today > year.last_day, "year-running", day=year.last_day)
    step.record(Expired(), year.clause)


def _year(step: Step) -> Period:
    require(step.case.outcome and step.case.outcome.is_coordinated, "not-coordinated")
    return given(to_enter_service(step.case), "already-in-service")
