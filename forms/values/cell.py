"""What a spreadsheet cell can hold, and the plain text of it."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from pydantic import JsonValue


class Formula(NamedTuple):
    """A formula without a result: it failed with `error`, or was never calculated."""

    error: str | None = None


Value = str | int | float | date | time | timedelta | Formula


class Fault(Exception):
    """A value or a file that cannot be read. `code` is the key of the message that says why."""

    def __init__(self, code: str, **params: JsonValue) -> None:
        super().__init__(code)
        self.code = code
        self.params = params


_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒―", "-"))
_NOTHING = re.compile(
    r"[-_. ]*|n[/.]? ?[acd]\.?|s/[di]|no (se )?(aplica|corresponde)|nao (se )?aplica(vel)?"
    # The hints in the value column of the Manual's table, which stay when it is copied.
    r"|ver item 5\.1|\d ?\.\.\. ?(3|63|255|511)|sr ?1 ?(o|ou) ?sr ?3|v, h, l (o|ou) c"
)


def tidy(text: str) -> str:
    """Remove invisible characters and outer blanks. Line breaks stay: they part lists."""
    return unicodedata.normalize("NFC", _NOT_IN_XML.sub("", _INVISIBLE.sub("", text))).strip()


def as_text(value: Value) -> str:
    """Return a value as one line of text, with whole numbers as typed and dates as in ISO 8601."""
    match value:
        case Formula(error):
            return error or ""
        case float():
            return f"{value:.15g}"
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return " ".join(str(value).split())


@lru_cache(maxsize=4096, typed=True)
def folded(value: Value) -> str:
    """The text in lower case, without accents, with one kind of dash and of degree sign."""
    text = as_text(value)
    if text.isascii():
        return text.lower()
    text = text.replace("º", "°").replace("˚", "°").replace("´", "'").translate(_DASHES)
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def is_empty(value: Value | None) -> bool:
    return value is None or (isinstance(value, str) and bool(_NOTHING.fullmatch(folded(value))))


def refuse_dates(value: Value) -> None:
    """Raise `Fault` for a date or a time.

    A spreadsheet turns `1-12` or `2.5` into a date, and what was typed is lost.
    """
    if isinstance(value, date | time | timedelta):
        raise Fault("became-date")
