"""Staff's orders on a case, whether they come by mail or from the command line."""

import re
from dataclasses import replace

from bot.procedure import Entry, Order, Origin, Refused
from bot.service.casework import Casework
from templates import phrase

# A command with its key, or a key alone, as a careless paste would bring them into a letter.
_SECRET = re.compile(
    r"\[[^\]\n]*key=[^\]]*\]|mailto:\S*key\S*|(?<![0-9a-f])[0-9a-f]{24}(?![0-9a-f])"
)


def give(work: Casework, ref: str, order: Order, origin: Origin) -> list[Entry]:
    """Raises `Refused`, and changes nothing, if the case's state does not allow it."""
    return work.apply(ref, replace(order, words=_SECRET.sub("", order.words).strip()), origin)


def explain(refusal: Refused) -> str:
    return phrase("en", "refusals", refusal.reason, **refusal.values)
