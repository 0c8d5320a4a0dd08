"""Find what a person typed into, or under, the quotation of one of our letters."""

import re
from collections.abc import Sequence

from bot.mail.replies.gateways import may_be_a_banner, without_disclaimer
from bot.mail.replies.keywords import PREFIX_OR_TAG
from bot.mail.replies.quoting import quoted_lines
from bot.mail.text import folded

# An address is tried only where a word starts, or one long word would take quadratic time.
_LINK = re.compile(r"[<(\[]?(mailto:|https?:|cid:|image: ?)\S+|(?<!\S)\S+@\S+")
_SURELY_QUOTED = 150  # letters of the alphabet


def added_to_quotation(text: str, originals: Sequence[str]) -> str | None:
    """Return the quoted lines that the originals lack, or None if it quotes none of them.

    Mail programs wrap lines anew and redraw links, so only letters are compared. Lines must come
    in an original's order, or a keyword that is typed anywhere would pass for the one it offers.
    """
    sources = [_letters(original) for original in originals]
    places, added, matched = [0] * len(sources), [], 0
    for line in without_disclaimer("\n".join(quoted_lines(text))).split("\n"):
        letters = _letters(line)
        found = [source.find(letters, at) for source, at in zip(sources, places, strict=True)]
        places = [at if n < 0 else n + len(letters) for n, at in zip(found, places, strict=True)]
        if max(found, default=-1) >= 0:
            matched += len(letters)
        # What stands above our letter's first line may be the warning that their gateway gave it.
        elif letters and (matched or not may_be_a_banner(line)):
            added.append(line)
    return "\n".join(added) if matched >= _SURELY_QUOTED else None


def added_to_subject(subject: str, original: str) -> str:
    """Return what was typed around our subject. Prefixes and tags in brackets are a program's."""
    before, ours, after = subject.partition(original)
    rest = PREFIX_OR_TAG.sub("", f"{before} {after}").strip(" -:")
    return rest if ours and _letters(rest) else ""


def _letters(text: str) -> str:
    return re.sub(r"[^a-z]", "", folded(_LINK.sub("", text)))
