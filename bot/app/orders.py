"""Staff's orders on a case, whether they come by mail or from the command line."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bot.app.unit_of_work import UnitOfWork
from bot.procedure import Entry, Order, Origin, Refused
from bot.procedure.submission import StoredFile
from bot.store import blobs
from bot.store.tables import TOKEN
from forms.form import File
from templates import phrase

# A command with its key, or a key alone, as a careless paste would bring them into a letter.
_SECRET = re.compile(rf"\[[^\]\n]*key=[^\]]*\]|mailto:\S*key\S*|{TOKEN.pattern}")


def give(
    work: UnitOfWork, ref: str, order: Order, origin: Origin, files: Sequence[File] = ()
) -> list[Entry]:
    """Raises `Refused`, and changes nothing, if the case's state does not allow it."""
    stored = tuple(
        StoredFile(name=name, sha256=blobs.put(work.session, data)) for name, data in files
    )
    words = _SECRET.sub("", order.words).strip()
    return work.apply(ref, replace(order, words=words, files=stored), origin)


def explain(refusal: Refused) -> str:
    return phrase("en", "refusals", refusal.reason, **refusal.values)
