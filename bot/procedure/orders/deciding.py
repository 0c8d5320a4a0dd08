"""Orders that put our position to the other operator."""

from bot.procedure.deadlines.lapses import has_unanswered_revision
from bot.procedure.deadlines.periods import our_window
from bot.procedure.events import Order
from bot.procedure.facts import Reopened, ReplySettled
from bot.procedure.incoming import answering
from bot.procedure.orders.checks import (
    consultation_named,
    given,
    require,
    require_open,
    stations_agreed,
)
from bot.procedure.partial_answers import agree_to_some
from bot.procedure.step import Step
from bot.procedure.terms import Doubt, Kind, Outcome, Word


def agree(step: Step, order: Order, *, by_letter: bool = True) -> None:
    _require_request(step)
    _reopen_if_in_time(step)
    _require_agreeable(step, order)
    answering.agree(step, order.words, by_letter=by_letter)


def oppose(step: Step, order: Order, *, by_letter: bool = True) -> None:
    _require_request(step)
    case, requester = step.case, step.case.requester
    _reopen_if_in_time(step)
    if requester.outcome is not Outcome.TACIT:
        require_open(case)
    is_opposed = requester.dispute and not has_unanswered_revision(case, requester)
    if agreed := stations_agreed(order, case.standing):
        _require_agreeable(step, order)
        is_opposed = not agree_to_some(step, requester, case.standing, agreed) and is_opposed
    require(not is_opposed and not requester.opposed_late_on, "already-opposed")
    require(not case.is_all_agreed(requester), "all-agreed")
    answering.oppose(step, order.words, by_letter=by_letter)


def ask(step: Step, order: Order) -> None:
    """Ask the other operator for more information (4.4.3). No clock stops."""
    require_open(step.case)
    words = given(order.words, "no-words")
    window = our_window(step.case)
    consultation = consultation_named(step.case, order.party)
    last_day = window.lenient.last_day if window and consultation.is_undecided else None
    step.write(Kind.INFORMATION_REQUEST, "4.4.3", consultation, words=words, last_day=last_day)


def inform(step: Step, order: Order) -> None:
    """Answer their request for information."""
    consultation = consultation_named(step.case, order.party)
    step.write(Kind.INFORMATION, "4.4.3", consultation, words=given(order.words, "no-words"))
    for waiting in list(consultation.waiting.values()):
        if waiting.reply.doubt in (Doubt.INFORMATION_REQUEST, Doubt.RESERVATION):
            step.record(ReplySettled(entry=waiting.entry, word=Word.OTHER), "4.4.3")


def _require_request(step: Step) -> None:
    require(step.case.is_incoming, "not-incoming")
    require(our_window(step.case), "no-request")


def _require_agreeable(step: Step, order: Order) -> None:
    case = step.case
    require(not case.is_held, "not-admitted")
    require(order.version in (None, case.standing.number), "form-changed")
    require_open(case)


def _reopen_if_in_time(step: Step) -> None:
    """Reopen a lapsed case if our answer was in time.

    An answer that was given by other means before the last day was no silence.
    """
    ending = step.case.requester.ending
    if ending and ending.last_day and step.origin.on <= ending.last_day:
        step.record(Reopened(party=ending.party), "4.4.5")
