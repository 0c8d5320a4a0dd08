"""The parts of a MIME message, cut out only when they are asked for.

The standard library builds the whole tree, line by line, before any limit can be applied.
"""

import binascii
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from bot.mail.limits import MAX_MARKUP_BYTES, MAX_NESTING, MAX_TEXT_LENGTH
from bot.mail.parsing.headers import FIELD, Headers, decode_words, from_base64, split_head
from bot.mail.parsing.html import html_to_text
from bot.mail.text import decode, printable

ENCLOSED_MAIL_TYPES = ("message/rfc822", "message/global")


@dataclass(frozen=True)
class Part:
    headers: Headers
    body: bytes

    @classmethod
    def read(cls, raw: bytes) -> Self:
        head, body = split_head(raw)
        return cls(Headers(head), body)

    @property
    def kind(self) -> str:
        return self.headers.content_type

    @property
    def file_name(self) -> str:
        return decode_words(
            self.headers.parameter("Content-Disposition", "filename")
            or self.headers.parameter("Content-Type", "name")
        )

    @property
    def title(self) -> str:
        """Its file name, or else the subject of the mail that it encloses."""
        if self.file_name or self.kind not in ENCLOSED_MAIL_TYPES:
            return self.file_name
        return Headers(split_head(self.body)[0]).text("Subject")

    @property
    def is_multipart(self) -> bool:
        boundary = self.headers.boundary
        return bool(boundary) and b"--" + boundary in self.body

    def children(self) -> Iterator["Part"]:
        """Yield the parts of a multipart. A missing last boundary costs nothing."""
        line = re.compile(rb"--%b(--)?[ \t]*\r?(?:\n|\Z)" % re.escape(self.headers.boundary))
        start = None
        for found in line.finditer(self.body):
            if found.start() and self.body[found.start() - 1] != ord("\n"):
                continue
            if start is not None:
                yield self._child(start, found.start())
            if found[1]:
                return
            start = found.end()
        if start is not None:
            yield self._child(start, len(self.body))

    def leaves(self, depth: int = 0) -> Iterator["Part"]:
        """Yield the parts that hold no others. An enclosed mail is one."""
        if self.is_multipart and depth < MAX_NESTING:
            for child in self.children():
                yield from child.leaves(depth + 1)
        else:
            yield self

    def _child(self, start: int, end: int) -> "Part":
        for ending in b"\n\r":  # the last line break belongs to the boundary
            end -= end > start and self.body[end - 1] == ending
        raw = self.body[start:end]
        has_head = raw.startswith((b"\r\n", b"\n")) or FIELD.match(raw)
        return Part.read(raw) if has_head else Part(Headers(b""), raw)

    def content(self) -> bytes:
        match self.headers.token("Content-Transfer-Encoding"):
            case "base64":
                return from_base64(self.body)
            case "quoted-printable":
                return binascii.a2b_qp(self.body)
        return self.body

    def text(self) -> str:
        charset = self.headers.parameter("Content-Type", "charset")
        text = decode(self.content()[:MAX_MARKUP_BYTES], charset)
        return printable(
            (html_to_text(text) if self.kind == "text/html" else text)[:MAX_TEXT_LENGTH]
        )
