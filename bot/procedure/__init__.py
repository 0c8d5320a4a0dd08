"""The Manual as pure functions over an append-only history.

`decide` turns an event into entries, `replay` turns entries into a `Case`, and `summarise` says
what is due next. Numbers in comments are clauses of the Manual.
"""

from bot.procedure.agenda import Summary, summarise
from bot.procedure.case import Case
from bot.procedure.decide import decide, next_timer, open_case
from bot.procedure.events import Context, Event, Order, Origin, Refused, Reply, Sweep, Verb
from bot.procedure.facts import Entry
from bot.procedure.replay import replay

__all__ = [
    "Case",
    "Context",
    "Entry",
    "Event",
    "Order",
    "Origin",
    "Refused",
    "Reply",
    "Summary",
    "Sweep",
    "Verb",
    "decide",
    "next_timer",
    "open_case",
    "replay",
    "summarise",
]
