"""What a queued mail is made from, loaded so that rendering it needs no database."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bot.letters.contents import Rendered
from bot.procedure.protocol import Envelope

MOST_ENCLOSED_BYTES = 10 * 2**20  # of others' mails and files, so that ours still gets through


@dataclass(frozen=True)
class Source:
    write: Callable[[], Rendered]  # it can be sent to a child process
    envelope: Envelope
    to: Sequence[str]
    thread: Sequence[str]  # the Message-IDs that it follows, oldest first
    is_answer: bool
    letter: int | None = None  # in the outbox, when it is one of several that this mail stands for
