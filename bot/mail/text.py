"""Make text out of whatever a mail holds."""

import codecs
import re
import unicodedata
from contextlib import suppress

# NUL, which PostgreSQL refuses; other controls; lone surrogates; and invisible marks.
UNPRINTABLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff"
    "\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]"
)
# Mail programs put these labels on UTF-8 and Windows-1252 too. The last ones are not charsets.
DOUBTED_CODECS = {"ascii", "iso8859-1", "idna", "punycode", "unicode-escape", "raw-unicode-escape"}


def decode(content: bytes, charset: str | None = None) -> str:
    """Decode by the declared charset if that works, else as UTF-8, else as Windows-1252."""
    with suppress(LookupError, ValueError):
        if charset and codecs.lookup(charset).name not in DOUBTED_CODECS:
            return content.decode(charset)
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def printable(text: str) -> str:
    return UNPRINTABLE.sub("", "\n".join(text.splitlines())).replace("\xa0", " ")


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def folded(text: str) -> str:
    """Return the text in lower case and without accents, for comparing."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
