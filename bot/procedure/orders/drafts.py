"""Keep a doubtful order as a draft until staff confirm or discard it. Nothing leaves meanwhile."""

from dataclasses import replace

from bot.procedure.events import Order, Verb
from bot.procedure.facts import Drafted, DraftSettled
from bot.procedure.orders.checks import require
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Topic

# The fields of an order that its draft has too.
_KEPT = Drafted.model_fields.keys() - {"type", "verb", "reason", "version"}


def keep(step: Step, order: Order) -> None:
    """Put the order on record as a draft, and show it to staff."""
    assert order.draft
    fields = {name: getattr(order, name) for name in _KEPT}
    draft = Drafted(
        verb=order.verb, reason=order.draft, version=step.case.standing.number, **fields
    )
    entry = step.record(draft, None)
    step.tell_staff(Kind.STAFF_CONFIRMATION, Topic.DRAFT, None, about=entry)


def as_order(draft: Drafted) -> Order:
    fields = {name: getattr(draft, name) for name in _KEPT}
    return Order(Verb(draft.verb), version=draft.version, **fields)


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
