"""Incoming: our period to oppose moves, and what rested on its end falls (4.4.5)."""

from datetime import date, timedelta

from bot.procedure.deadlines.periods import our_window
from bot.procedure.disputes import open_dispute
from bot.procedure.facts import Opposed, Reopened, TimeGiven
from bot.procedure.step import Step
from bot.procedure.terms import Outcome

# A later day is far more likely a slip than anybody's wish.
LONGEST_EXTENSION = timedelta(days=365)


def take_more_time(step: Step, until: date, words: str) -> None:
    step.record(TimeGiven(party=step.case.requester.party, until=until, words=words), "4.4.5")
    reconsider_lapse(step)


def reconsider_lapse(step: Step) -> None:
    """Reopen a tacit consent whose period now ends on another day. The sweep may find it again."""
    requester, window = step.case.requester, our_window(step.case)
    ending, opposed_on = requester.ending, requester.opposed_late_on
    if not (window and ending and ending.outcome is Outcome.TACIT):
        return
    last_day = window.lenient.last_day
    if last_day == ending.last_day or (opposed_on and opposed_on > last_day):
        return
    step.establish(Reopened(party=requester.party), "4.4.5")
    if opposed_on:
        step.establish(Opposed(party=requester.party), window.lenient.clause, on=opposed_on)
        open_dispute(step, requester)
