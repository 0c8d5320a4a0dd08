"""Orders about a concluded case: ratification (2.11), and the year to enter service (4.4.13)."""

from bot.procedure.case import Case
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.periods import (
    stations_to_build,
    to_enter_service,
    years_running,
    years_to_enter_service,
)
from bot.procedure.entering_service import awaits_expiry, expiry
from bot.procedure.events import Order
from bot.procedure.facts import EnteredService, Extended, Ratified
from bot.procedure.orders.checks import given, require
from bot.procedure.step import Step
from bot.procedure.terms import Outcome


def ratified(step: Step, _: Order) -> None:
    case = step.case
    require(case.outcome and _is_coordinated(case), "not-coordinated")
    require(not case.ratified_on, "already-ratified")
    step.record(Ratified(), "2.11")


def in_service(step: Step, order: Order) -> None:
    case = step.case
    pending = stations_to_build(case)
    if case.outcome is not Outcome.NOT_NEEDED:
        first = _year(step)
        years = [y for name, y in years_to_enter_service(case).items() if name in order.stations]
        year = min(years, key=lambda each: each.last_day, default=first)
        # Of a foreign station, staff were asked whether it did so in time, and this is their yes.
        is_in_time = step.origin.on <= year.last_day or awaits_expiry(case)
        require(is_in_time, "year-lapsed", day=year.last_day)
    require(pending, "already-in-service")
    require(set(order.stations) <= set(pending), "which-station", stations=", ".join(pending))
    step.record(EnteredService(stations=order.stations or tuple(pending)), "4.4.13")


def extend(step: Step, order: Order) -> None:
    year = _year(step)
    until = given(order.until, "not-later", day=year.last_day)
    require(until > year.last_day, "not-later", day=year.last_day)
    step.record(Extended(until=until, words=order.words), year.clause)


def expire(step: Step, _: Order) -> None:
    year = _year(step)
    require(years_running(step.case), "year-lapsed", day=year.last_day)
    require(step.today > year.last_day, "year-running", day=year.last_day)
    step.record(expiry(step.case, year), year.clause)


def _year(step: Step) -> Period:
    require(_is_coordinated(step.case), "not-coordinated")
    return given(to_enter_service(step.case), "already-in-service")


def _is_coordinated(case: Case) -> bool:
    return bool(case.concluded_stations or (case.outcome and case.outcome.is_coordinated))
