"""Keep a doubtful order as a draft until staff confirm or discard it. Nothing leaves meanwhile."""

from dataclasses import replace

from bot.procedure.events import Order, Verb
from bot.procedure.facts import Drafted, DraftSettled
from bot.procedure.orders.checks import require
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Topic


def keep(step: Step, order: Order) -> None:
    """Put the order on record as a draft, and show it to staff."""
    assert order.draft
    draft = Drafted(
        verb=order.verb,
        reason=order.draft,
        words=order.words,
        party=order.party,
        entry=order.entry,
        word=order.word,
        outcome=order.outcome,
        files=order.files,
        no_conditions=order.no_conditions,
        version=step.case.standing.number,
    )
    entry = step.record(draft, None)
    step.tell_staff(Kind.STAFF_CONFIRMATION, Topic.DRAFT, None, about=entry)


def as_order(draft: Drafted) -> Order:
    return Order(
        Verb(draft.verb),
        draft.words,
        draft.party,
        draft.entry,
        draft.word,
        draft.outcome,
        files=draft.files,
        no_conditions=draft.no_conditions,
        version=draft.version,
    )


def confirm(step: Step, order: Order) -> Order:
    """Settle a draft, and return its order. With `no_conditions`, that has none of its words."""
    confirmed = as_order(_settle(step, order, is_confirmed=True))
    return replace(confirmed, words="") if order.no_conditions else confirmed


def discard(step: Step, order: Order) -> None:
    _settle(step, order, is_confirmed=False)


def _settle(step: Step, order: Order, *, is_confirmed: bool) -> Drafted:
    drafts = step.case.drafts
    entries = [entry for entry in drafts if order.entry in (None, entry)]
    require(entries, "no-draft")
    require(len(entries) == 1, "which-draft", entries=", ".join(map(str, entries)))
    draft = drafts[entries[0]]
    step.record(DraftSettled(entry=entries[0], is_confirmed=is_confirmed), None)
    return draft
