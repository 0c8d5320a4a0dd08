"""Every period on its last day and the day after. The days are the Manual's."""

from datetime import date

import pytest

from bot.procedure.deadlines.days import years_after
from tests.procedure.paper import form, incoming, outgoing, stations
from tests.samples import sector

# The later starts carry a period of each length across 29 February 2028.
STARTS = [date(2026, 3, 2), date(2028, 2, 28), date(2028, 2, 15), date(2028, 1, 25)]
pytestmark = pytest.mark.parametrize("start", STARTS, ids=str)


def test_a_request_is_reiterated_after_10_days(start):
    case = outgoing(start=start)
    assert case.due == 10
    assert case.sweep(10) == []
    assert case.sweep(11) == ["reiteration"]


def test_silence_is_reported_7_days_after_the_reiteration(start):
    case = outgoing(start=start)
    case.sweep(11)
    assert case.due == 18
    assert case.sweep(18) == []
    assert "silence-notice" in case.sweep(19)
    assert case.state == "unanswered"


@pytest.mark.parametrize(("count", "days"), [(6, 30), (7, 45)])
def test_they_have_30_days_to_oppose_or_45_for_more_than_6_stations(start, count, days):
    case = outgoing(stations(count), start=start)
    case.on(3).hear("acknowledgement")
    assert case.due == 3 + days
    assert case.run_until(3 + days) == {3 + days - 5: ["reminder"]}
    assert "result-notice" in case.sweep(3 + days + 1)
    assert case.state == "tacit"


def test_they_have_15_days_for_stations_in_service_and_coordinated_before(start):
    case = outgoing(form(sector(A="MOD")), established=True, start=start)
    case.hear("acknowledgement")
    case.run_until(15)
    assert case.state == "acknowledged"
    case.sweep(16)
    assert case.state == "tacit"


@pytest.mark.parametrize(("day", "state"), [(30, "opposed"), (31, "tacit")])
def test_an_opposition_is_in_time_until_the_end_of_the_last_day(start, day, state):
    case = outgoing(start=start)
    case.hear("acknowledgement")
    case.on(day).hear("opposition")
    case.sweep(31)
    assert case.state == state


@pytest.mark.parametrize(("day", "state"), [(10, "returned"), (11, "acknowledged")])
def test_they_have_10_days_to_return_a_form(start, day, state):
    case = outgoing(start=start)
    case.hear("acknowledgement")
    case.on(day).hear("return")
    assert case.state == state


@pytest.mark.parametrize(("count", "days"), [(6, 30), (7, 45)])
def test_we_consent_only_when_our_period_has_lapsed(start, count, days):
    case = incoming(stations(count), "clear", start=start)
    assert case.due == days
    case.sweep(days)
    assert case.state == "awaiting-decision"
    assert "staff-alert:consented-tacitly" in case.sweep(days + 1)


@pytest.mark.parametrize(("day", "letter"), [(30, "opposition"), (31, "opposition:late")])
def test_our_own_opposition_is_marked_late_after_the_last_day(start, day, letter):
    assert incoming(start=start).on(day).order("oppose")[0] == letter


@pytest.mark.parametrize(("day", "is_late"), [(10, False), (11, True)])
def test_staff_hear_of_an_acknowledgement_after_our_10_days(start, day, is_late):
    case = incoming(start=start)
    letters = case.on(day).receive(form(sector(POT=20)), on=0)
    assert ("staff-alert:acknowledged-late" in letters) is is_late


@pytest.mark.parametrize("role", ["incoming", "outgoing"])
def test_15_days_to_settle_and_30_of_mediation(start, role):
    if role == "incoming":
        case = incoming(start=start)
        case.on(2).order("oppose")
    else:
        case = outgoing(start=start)
        case.on(2).hear("opposition")
    assert case.due == 17
    assert case.run_until(18) == {
        14: ["staff-reminder:settle"],
        18: ["intervention-request", "staff-alert:escalated"],
    }
    assert case.due == 48
    assert case.run_until(200) == {49: ["mediation-lapsed", "staff-alert:mediation-lapsed"]}
    assert (case.state, case.due, case.chores) == ("states-dispute", None, ["resolve"])


def test_a_coordination_expires_the_day_after_its_year(start):
    case = outgoing(start=start)
    case.hear("agreement")
    # A year from January or February 2028 holds the leap day.
    year = 366 if start.year == 2028 else 365
    assert case.due == year
    assert case.run_until(400) == {
        year - 60: ["staff-reminder:enter-service"],
        year - 30: ["staff-reminder:enter-service"],
        year + 1: ["staff-alert:expired"],
    }


def test_the_leap_day_counts_like_any_other(start):
    expected = {
        date(2026, 3, 2): date(2026, 4, 1),
        date(2028, 2, 28): date(2028, 3, 29),
        date(2028, 2, 15): date(2028, 3, 16),
        date(2028, 1, 25): date(2028, 2, 24),
    }
    assert incoming(start=start).summary.due(start) == expected[start]
    assert years_after(date(2028, 2, 29), 1) == date(2029, 2, 28)
