"""What the guard is told of each mail that came in."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date

from bot.procedure.terms import Word
from config.model import Frozen

# Five digits keep their zeros, or letter RIB/2026/00002 would name case RIB-2026-0002.
_LETTERS_OR_DIGITS = re.compile(r"[a-z]+|[0-9]{5,}|0*([0-9]+)")


def searchable(text: str) -> str:
    """Reduce text to words and numbers, so that "PDL-01" is found in "pdl1" and the reverse."""
    plain = unicodedata.normalize("NFKD", text.casefold())
    plain = re.sub(r"[\u0300-\u036f]", "", plain)
    return f" {' '.join(found[1] or found[0] for found in _LETTERS_OR_DIGITS.finditer(plain))} "


class Clues(Frozen):
    """What a mail shows of itself, wherever it was filed. Its JSON is a stored format."""

    addresses: tuple[str, ...] = ()  # of all who may be behind it, whether true or not
    references: tuple[str, ...] = ()  # the Message-IDs that it follows
    words: str = ""  # its subject, written text, files' names and documents' text, as `searchable`
    quoted: str = ""  # what it quotes or forwards, likewise
    excerpt: str = ""  # how its text begins
    is_unreadable: bool = False  # its sender or some of its content
    is_automatic: bool = False  # beyond doubt, and with no document
    is_internal: bool = False  # ours or staff's, and passing on nothing from outside
    is_from_our_side: bool = False  # its words are a colleague's, and must not leave
    has_key: bool = False  # of a case
    is_desk_letter: bool = False  # of a kind that we know, so that it counts by its kind
    is_enquiry: bool = False  # and nothing else
    is_bulk: bool = False  # it came through a list that is not ours
    says_more: bool = False  # than a keyword and courtesy
    objects: bool = False  # it has words with which people oppose
    speaks_of_several: bool = False  # requests, or may do so

    @property
    def is_confidential(self) -> bool:
        """Whether it must stay out of letters and dossiers, even as another operator's answer."""
        return self.is_from_our_side or self.has_key


@dataclass(frozen=True)
class Reading:
    """What one case made of a mail."""

    ref: str
    party: str | None  # None when it bears on the whole case
    word: Word | None = None  # None for a form, a bounce, or a letter that was only filed
    is_settled: bool = True  # no question about it waits for staff
    is_by_staff: bool = False
    is_query: bool = False  # the guard asked about it; it did not come to this case by itself
    is_only_filed: bool = False
    stations: frozenset[str] = frozenset()  # of that case, as `searchable`


@dataclass(frozen=True)
class MailEvidence:
    id: int
    received_on: date
    sender: str
    subject: str
    clues: Clues
    operators: tuple[str, ...] = ()  # of today's directory, at whose organisation an address is
    threads_to: tuple[str, ...] = ()  # the cases whose letters it follows
    readings: tuple[Reading, ...] = ()  # in the case where it was filed
    is_assigned: bool = False  # staff named its cases
    is_discarded: bool = False  # staff said that it belongs to none
    is_replaced: bool = False  # it stood in for a mail that has come since
