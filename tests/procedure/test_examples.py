"""The dates in docs/procedure.md, counted on a calendar from 2 March 2026."""

from datetime import date

import pytest

from bot.procedure.deadlines.periods import our_window
from bot.procedure.terms import Direction
from tests.procedure.paper import Paper, form, incoming, incomplete, outgoing, picture
from tests.samples import sector


def revised(verdict="conflict", clock_round=None, **findings):
    case = incoming()
    case.on(5).receive(form(sector(POT=35)), clock_round=clock_round)
    case.study(verdict, **findings)
    return case


def after(first, sent_on=5, read_on=5):
    case = Paper(Direction.INCOMING)
    case.receive(first)
    case.on(read_on).receive(form(), on=sent_on)
    return case


def a_change():
    case = Paper(Direction.INCOMING)
    case.receive(form(sector(A="MOD")))
    return case


@pytest.mark.parametrize(
    ("story", "earlier", "later"),
    [
        (lambda: revised(raised=False), (4, 1), (4, 1)),
        (lambda: revised(raised=True), (4, 6), (4, 6)),
        (a_change, (3, 17), (4, 1)),
        (lambda: after(incomplete(), read_on=7), (4, 6), (4, 8)),
        (lambda: revised("failed"), (4, 1), (4, 6)),
        (lambda: revised(clock_round=1, raised=True), (4, 1), (4, 6)),
        (lambda: revised(raised=True, below_first=True), (4, 1), (4, 6)),
        (lambda: after(picture()), (4, 1), (4, 6)),
    ],
)
def test_our_last_days(story, earlier, later):
    window = our_window(story().case)
    assert window.strict.last_day == date(2026, *earlier)
    assert window.lenient.last_day == date(2026, *later)


def test_an_opposition_of_10_march_is_escalated_on_the_26th_and_mediated_until_25_april():
    case = outgoing()
    case.on(8).hear("opposition")
    assert [case.date(day) for day in case.run_until(30)] == [date(2026, 3, 22), date(2026, 3, 26)]
    assert case.date(case.due) == date(2026, 4, 25)
