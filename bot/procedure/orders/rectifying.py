"""Orders about a letter that is no longer true: rectify ours, and accept that they do theirs."""

from collections import defaultdict

from bot.procedure import rectification
from bot.procedure.case import Consultation, Waiting
from bot.procedure.events import Order, Verb
from bot.procedure.facts import DraftSettled, Heard, Rectified
from bot.procedure.orders import corrections
from bot.procedure.orders.checks import given, require
from bot.procedure.step import Step
from bot.procedure.terms import Audience, Kind


def rectify(step: Step, order: Order) -> None:
    """Write to each reader of the letters that the desk found untrue, or that staff name."""
    by_reader: dict[str | None, list[Rectified]] = defaultdict(list)
    for each in order.rectifies or _named(step, order):
        letter = step.case.postings[each.entry].letter
        by_reader[letter.party if letter.to is Audience.OPERATOR else None].append(each)
    for party, letters in by_reader.items():
        details = {"rectifies": tuple(letters), "words": order.words}
        if party:
            step.write(Kind.RECTIFICATION, "4.4.5", step.case.consultations[party], **details)
        else:
            step.notify(Kind.RECTIFICATION, "1.4", **details)


def accept_theirs(step: Step, consultation: Consultation, waiting: Waiting) -> None:
    """Void what the letters that they take back brought about."""
    heard = [(e.number, e.fact) for e in step.case.entries if isinstance(e.fact, Heard)]
    for entry, fact in reversed(heard):
        if fact.party == consultation.party and fact.number in waiting.reply.takes_back:
            corrections.correct(step, Order(Verb.CORRECT, entry=entry))


def _named(step: Step, order: Order) -> list[Rectified]:
    if order.entry is None:
        drafts = given(rectification.pending(step.case), "nothing-to-rectify")
        for entry in drafts:
            step.record(DraftSettled(entry=entry, is_confirmed=True), None)
        return [each for draft in drafts.values() for each in draft.rectifies]
    posting = step.case.postings.get(order.entry)
    is_outside = posting is not None and posting.letter.to is not Audience.STAFF
    require(is_outside, "not-a-letter", entry=order.entry)
    require(posting and posting.reached_on, "not-sent", entry=order.entry)
    require(order.words, "no-words")
    return [Rectified(entry=order.entry, is_void=False)]
