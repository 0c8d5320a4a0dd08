"""Open an Outlook .msg file (MS-OXMSG) for its sender, its text and its files."""

import struct
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from io import BytesIO
from typing import Any

from bot.mail.addresses import addresses_in_text
from bot.mail.dates import day_at, read_date
from bot.mail.limits import MAX_MARKUP_BYTES, MAX_NESTING, Budget, Excess, PastLimit
from bot.mail.parsing.headers import Headers
from bot.mail.parsing.html import html_to_text
from bot.mail.text import decode, one_line, printable

_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_PROPERTY, _ATTACHMENT = "__substg1.0_", "__attach_version1.0_"
_SECTOR_BYTES = 512
# The tags of properties.
_SUBJECT, _HEADERS, _BODY, _HTML = "0037", "007D", "1000", "1013"
_SENDERS = ("5D02", "5D01", "0065", "0C1F")
_NAMES, _CONTENT, _ENCLOSED_MESSAGE = ("3707", "3704", "3001"), "37010102", "3701000D"
_SUBMITTED_AT = 0x00390040
_EPOCH = datetime(1601, 1, 1, tzinfo=UTC)

Path = list[str]


@dataclass(frozen=True)
class OutlookMessage:
    sender: str
    sent_on: date | None
    subject: str
    text: str
    files: list[tuple[str, bytes]]


def is_outlook_message(content: bytes) -> bool:
    """Say whether it has a message's streams. A workbook that embeds one has none at its root."""
    return content.startswith(_OLE) and _PROPERTY.encode("utf-16-le") in content


def read_outlook_message(content: bytes, budget: Budget) -> list[OutlookMessage] | None:
    """Return the message and those that it encloses. None if it cannot be read."""
    import olefile  # seldom needed

    # olefile follows the header's count of tables, however large.
    tables = int.from_bytes(content[44:48], "little")
    if tables * _SECTOR_BYTES > len(content):
        return None
    try:
        with olefile.OleFileIO(BytesIO(content)) as file:
            found = _Reader(file, budget).messages([])
    except PastLimit:
        raise
    except Exception:  # it raises every kind of error on a damaged file
        return None
    return found if found[0].files or found[0].text or found[1:] else None


class _Reader:
    def __init__(self, file: Any, budget: Budget) -> None:
        self._file, self._budget = file, budget
        self._storages: list[Path] = file.listdir(streams=False, storages=True)

    def messages(self, root: Path) -> list[OutlookMessage]:
        if len(root) > 2 * MAX_NESTING:
            raise PastLimit(Excess.NESTING)
        files, enclosed = [], []
        inside = (path for path in self._storages if path[:-1] == root)
        # Some programs write a lone file's properties beside the message's own.
        for path in (root, *(each for each in inside if each[-1].startswith(_ATTACHMENT))):
            self._budget.spend(parts=1)
            if (inner := [*path, _PROPERTY + _ENCLOSED_MESSAGE]) in self._storages:
                enclosed += self.messages(inner)
            elif content := self._bytes([*path, _PROPERTY + _CONTENT]):
                files.append(
                    (next(filter(None, (self._text(path, n) for n in _NAMES)), ""), content)
                )
        headers = Headers(self._text(root, _HEADERS).encode())
        senders = addresses_in_text(" ".join(self._text(root, tag) for tag in _SENDERS))
        html = decode(self._bytes([*root, f"{_PROPERTY}{_HTML}0102"])[:MAX_MARKUP_BYTES])
        message = OutlookMessage(
            sender="".join((*headers.addresses("From"), *senders)[:1]),
            sent_on=read_date(headers.get("Date")) or self._submitted_on(root),
            subject=one_line(self._text(root, _SUBJECT)),
            text=printable(self._text(root, _BODY) or html_to_text(html)),
            files=files,
        )
        return [message, *enclosed]

    def _text(self, storage: Path, tag: str) -> str:
        wide = self._bytes([*storage, f"{_PROPERTY}{tag}001F"])[:MAX_MARKUP_BYTES]
        narrow = self._bytes([*storage, f"{_PROPERTY}{tag}001E"])[:MAX_MARKUP_BYTES]
        return (wide.decode("utf-16-le", "replace") or decode(narrow)).rstrip("\0")

    def _bytes(self, path: Path) -> bytes:
        if not self._file.exists(path):
            return b""
        self._budget.spend(unpacked_bytes=self._file.get_size(path))
        content: bytes = self._file.openstream(path).read()
        return content

    def _submitted_on(self, root: Path) -> date | None:
        """Read the day from the table of fixed properties, which has 16 bytes for each."""
        table = self._bytes([*root, "__properties_version1.0"])[24 if root else 32 :]
        for tag, _, ticks in struct.iter_unpack("<IIQ", table[: len(table) // 16 * 16]):
            if tag == _SUBMITTED_AT:
                return day_at(_EPOCH + timedelta(microseconds=ticks // 10))
        return None
