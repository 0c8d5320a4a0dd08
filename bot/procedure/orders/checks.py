"""What several orders require."""

from typing import TypeVar

from bot.procedure.case import Case, Consultation, Version
from bot.procedure.events import Order, Refused
from bot.procedure.partial_answers import all_but

Value = TypeVar("Value")


def require(condition: object, reason: str, **values: object) -> None:
    if not condition:
        raise Refused(reason, **values)


def given(value: Value | None, reason: str, **values: object) -> Value:
    if not value:
        raise Refused(reason, **values)
    return value


def require_open(case: Case) -> None:
    require(not case.outcome, "concluded", day=case.concluded_on)


def consultation_named(case: Case, party: str | None) -> Consultation:
    """Find a consultation by any part of its operator's name. A case's only one needs no naming."""
    require(case.consultations, "nobody-consulted")
    if party in case.consultations:
        return case.consultations[party]
    wanted = (party or "").casefold()
    found = [each for name, each in case.consultations.items() if wanted in name.casefold()]
    require(len(found) == 1, "which-operator", operators=", ".join(case.consultations))
    return found[0]


def stations_agreed(order: Order, version: Version) -> list[str]:
    """Return the stations that an opposition agrees to. Staff must say so in as many words."""
    require(bool(order.stations) == order.agree_rest, "name-and-agree")
    return all_but(order.stations, version) if order.agree_rest else []
