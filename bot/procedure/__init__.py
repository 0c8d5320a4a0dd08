"""The Manual as pure functions over an append-only history.

`decide` turns an event into entries, `replay` turns entries into a `Case`, and `summarise` says
what is due next. Numbers in comments are clauses of the Manual.
"""

from bot.procedure.actions import allowed_verbs
from bot.procedure.agenda import Deadline, Summary, Task, summarise
from bot.procedure.case import Case
from bot.procedure.deadlines.schedule import TimerFault, next_timer, timers_of
from bot.procedure.deadlines.timers import Timer, TimerKind
from bot.procedure.decide import decide, open_case
from bot.procedure.events import (
    Adoption,
    Context,
    Event,
    Order,
    Origin,
    Refused,
    Release,
    Reply,
    Sweep,
    Verb,
)
from bot.procedure.facts import (
    Entry,
    FormReceived,
    LetterBounced,
    LetterRejected,
    LetterSent,
    Noted,
    Opened,
    Studied,
)
from bot.procedure.replay import replay
from bot.procedure.silence.evidence import Clues, MailEvidence
from bot.procedure.submission import StoredFile, Submission
from bot.procedure.terms import Direction, Outcome, Verdict, Word

__all__ = [
    "Adoption",
    "Case",
    "Clues",
    "Context",
    "Deadline",
    "Direction",
    "Entry",
    "Event",
    "FormReceived",
    "LetterBounced",
    "LetterRejected",
    "LetterSent",
    "MailEvidence",
    "Noted",
    "Opened",
    "Order",
    "Origin",
    "Outcome",
    "Refused",
    "Release",
    "Reply",
    "StoredFile",
    "Studied",
    "Submission",
    "Summary",
    "Sweep",
    "Task",
    "Timer",
    "TimerFault",
    "TimerKind",
    "Verb",
    "Verdict",
    "Word",
    "allowed_verbs",
    "decide",
    "next_timer",
    "open_case",
    "replay",
    "summarise",
    "timers_of",
]
