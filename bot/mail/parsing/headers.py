"""Read headers without ever raising.

The standard library's strict parser fails on headers that real programs send, and is slow.
"""

import binascii
import re
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from functools import cached_property
from itertools import dropwhile, takewhile
from urllib.parse import unquote_to_bytes

from bot.mail.addresses import addresses_in_header
from bot.mail.text import decode, one_line

MAX_HEAD_BYTES = 256 * 1024
MAX_VALUE_LENGTH = 16 * 1024

BLANK_LINE = re.compile(rb"\A\r?\n|\n\r?\n")
FIELD = re.compile(rb"^([!-9;-~]{1,100})[ \t]*:(.*(?:\n[ \t].*)*+)", re.MULTILINE)
ENCODED_WORD = re.compile(r"=\?([^?\s]+)\?([bq])\?([^?]*)\?=(?:\s+(?==\?))?", re.IGNORECASE)
ENCODED_RUN = re.compile(rf"(?:{ENCODED_WORD.pattern})+", re.IGNORECASE)
PARAMETER = re.compile(r';\s*([\w-]+)(?:\*(\d{1,3}))?(\*)?\s*=\s*(?:"((?:[^"\\]|\\.)*+)"|([^;]*))')
NOT_BASE64 = bytes(byte for byte in range(256) if not re.match(rb"[A-Za-z0-9+/]", bytes([byte])))


def split_head(raw: bytes) -> tuple[bytes, bytes]:
    """The headers with the blank line that ends them, and the body."""
    blank = BLANK_LINE.search(raw, 0, MAX_HEAD_BYTES)
    end = blank.end() if blank else MAX_HEAD_BYTES
    return raw[:end], raw[end:]


def from_base64(data: bytes) -> bytes:
    """Decode as much base64 as can be read, whatever its padding."""
    with suppress(binascii.Error):
        return binascii.a2b_base64(data)
    digits = data.translate(None, NOT_BASE64)
    return binascii.a2b_base64((digits[:-1] if len(digits) % 4 == 1 else digits) + b"==")


def decode_words(value: str) -> str:
    """Undo RFC 2047, and give one printable line."""
    return one_line(ENCODED_RUN.sub(_decode_run, value))


def _decode_run(run: re.Match[str]) -> str:
    # Neighbouring words are joined first, since programs cut a character between two.
    pieces: list[tuple[str, bytes]] = []
    for charset, encoding, text in ENCODED_WORD.findall(run[0]):
        data = text.encode()
        data = from_base64(data) if encoding in "bB" else binascii.a2b_qp(data, header=True)
        if pieces and pieces[-1][0] == charset:
            data = pieces.pop()[1] + data
        pieces.append((charset, data))
    return "".join(decode(data, charset.partition("*")[0]) for charset, data in pieces)


class Headers:
    def __init__(self, head: bytes) -> None:
        self._values: dict[str, list[bytes]] = defaultdict(list)
        self._order: list[str] = []
        for name, value in FIELD.findall(head.removeprefix(b"\xef\xbb\xbf")):
            self._order.append(name.decode().lower())
            self._values[self._order[-1]].append(value[:MAX_VALUE_LENGTH])

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._values

    def names(self) -> list[str]:
        return list(self._values)

    def all(self, name: str) -> list[str]:
        return [one_line(decode(value)) for value in self._values.get(name.lower(), ())]

    def first_run(self, name: str, between: Collection[str] = ()) -> list[str]:
        """The topmost value, and those that follow it with no other header than these between."""
        wanted = name.lower()
        from_first = dropwhile(lambda each: each != wanted, self._order)
        run = takewhile(lambda each: each == wanted or each in between, from_first)
        return self.all(name)[: list(run).count(wanted)]

    def get(self, name: str) -> str:
        """The topmost value, on one line; empty if there is none."""
        return one_line(decode(self._values.get(name.lower(), [b""])[0]))

    def text(self, name: str) -> str:
        return decode_words(self.get(name))

    def token(self, name: str) -> str:
        """The value without its parameters or comment, in lower case."""
        return re.split(r"[;(\s]", self.get(name), maxsplit=1)[0].lower()

    def addresses(self, *names: str) -> tuple[str, ...]:
        return addresses_in_header(",".join(value for name in names for value in self.all(name)))

    def parameter(self, name: str, key: str) -> str:
        """Return a header's parameter.

        It may be plain, or in the numbered and percent-encoded pieces of RFC 2231.
        """
        found = [match for match in PARAMETER.findall(self.get(name)) if match[0].lower() == key]
        extended = [match for match in found if match[1] or match[2]]
        pieces = sorted(extended, key=lambda match: int(match[1] or 0)) or found[:1]
        charset, data = None, b""
        for _, _, starred, quoted, bare in pieces:
            text = re.sub(r'\\([\\"])', r"\1", quoted) or bare.strip()
            if starred and not data and text.count("'") >= 2:
                charset, _, text = text.split("'", 2)
            data += unquote_to_bytes(text) if starred else text.encode()
        return decode(data, charset)

    @cached_property
    def content_type(self) -> str:
        """The media type. Empty when it is missing or malformed."""
        kind = self.token("Content-Type")
        return kind if re.fullmatch(r"[a-z0-9.+-]{1,40}/[a-z0-9.+_-]{1,100}", kind) else ""

    @property
    def boundary(self) -> bytes:
        is_multipart = self.content_type.startswith("multipart/")
        return self.parameter("Content-Type", "boundary").encode() if is_multipart else b""
