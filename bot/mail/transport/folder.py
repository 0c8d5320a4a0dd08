"""The transport that needs no server: mail is files in inbox/ and sent/."""

import os
import re
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from hashlib import sha256
from itertools import count
from pathlib import Path
from threading import Event
from typing import NamedTuple

from bot.mail.limits import MAX_MAIL_BYTES
from bot.mail.parsing.headers import Headers, split_head
from bot.mail.transport.base import (
    GLANCE_SECONDS,
    Arrival,
    Mailbox,
    MailUnavailable,
    Sender,
    SendResult,
)

# How long a file must lie untouched to count as written, by whether it ends as a mail should.
SETTLE_WHOLE_SECONDS = 0.05
SETTLE_RAGGED_SECONDS = 2.0
DIGEST_DIGITS = 16
SENT_NAME = re.compile(r"(?P<order>\d{20})-(?P<digest>[0-9a-f]+)\.eml")


class Stamp(NamedTuple):
    """One state of one file. Stamps sort from the oldest."""

    modified_ns: int
    name: str
    size: int


class FolderMailbox(Mailbox):
    """A mailbox that is a folder of files.

    A file that has been stored moves to read/, so the folder itself is the position.
    """

    def __init__(self, inbox: Path) -> None:
        self._inbox = inbox
        self._last_seen: list[Stamp] = []
        self._handed_out: dict[str, Stamp] = {}

    def check(self) -> str:
        _try_writing(self._inbox)
        return f"Mail is read from {self._inbox}."

    def starting_position(self, stored: str | None = None) -> str:
        return stored or "folder"

    def fetch(self, position: str | None) -> Iterator[Arrival]:
        self._last_seen = self._listing()
        fault = None
        for stamp in self._last_seen:
            try:
                yield from self._arrival(stamp)
            except MailUnavailable as error:
                fault = error  # the other files go first
        if fault:
            raise fault

    def done(self, arrival: Arrival) -> None:
        stamp = self._handed_out.pop(arrival.position, None)
        if stamp is None or self._stamp(stamp.name) != stamp:
            return  # the name now holds another mail, for the next fetch
        source, read = self._inbox / stamp.name, self._inbox / "read"
        with _explained(f"move {source} to {read}"):
            read.mkdir(exist_ok=True)
            source.rename(_free_name(read / stamp.name))

    def wait(self, seconds: float, stop: Event) -> None:
        deadline = time.monotonic() + seconds
        while set(self._listing()) <= set(self._last_seen):
            left = deadline - time.monotonic()
            if left <= 0 or stop.wait(min(left, GLANCE_SECONDS)):
                return

    def _listing(self) -> list[Stamp]:
        with _explained(f"read {self._inbox}"):
            self._inbox.mkdir(parents=True, exist_ok=True)
            files = [p for p in self._inbox.iterdir() if p.suffix.lower() == ".eml" and p.is_file()]
        return sorted(filter(None, (self._stamp(file.name) for file in files)))

    def _stamp(self, name: str) -> Stamp | None:
        try:
            status = (self._inbox / name).stat()
        except FileNotFoundError:
            return None
        return Stamp(status.st_mtime_ns, name, status.st_size)

    def _arrival(self, stamp: Stamp) -> Iterator[Arrival]:
        path = self._inbox / stamp.name
        if self._stamp(stamp.name) != stamp:
            return
        with _explained(f"read {path}"), path.open("rb") as file:
            raw = file.read(MAX_MAIL_BYTES)
        settle = SETTLE_WHOLE_SECONDS if _looks_whole(raw) else SETTLE_RAGGED_SECONDS
        age = abs(time.time() - stamp.modified_ns / 1e9)
        time.sleep(max(0.0, settle - age))
        if self._stamp(stamp.name) == stamp:
            position = f"folder {stamp!a}"
            self._handed_out[position] = stamp
            oversize = stamp.size > MAX_MAIL_BYTES
            yield Arrival(split_head(raw)[0] if oversize else raw, None, position, oversize)


class FolderSender(Sender):
    def __init__(self, sent: Path) -> None:
        self._sent = sent
        self._names: dict[str, str] = {}  # by the digest of the Message-ID
        self._last_order = 0

    def check(self) -> str:
        _try_writing(self._sent)
        return f"Mail is written to {self._sent}."

    def send(self, raw: bytes, sender: str, recipients: Sequence[str]) -> SendResult:
        message_id = Headers(split_head(raw)[0]).get("Message-ID")
        digest = sha256(message_id.encode() or raw).hexdigest()[:DIGEST_DIGITS]
        with _explained(f"write to {self._sent}"):
            self._sent.mkdir(parents=True, exist_ok=True)
            if not self._names:
                self._list_earlier_mail()
            path = self._sent / (self._names.get(digest) or self._next_name(digest))
            if not path.exists():
                _write_atomically(path, raw)
        self._names[digest] = path.name
        return SendResult(accepted=tuple(recipients), reply=f"Written as {path.name}")

    def _list_earlier_mail(self) -> None:
        for path in self._sent.iterdir():
            if match := SENT_NAME.fullmatch(path.name):
                self._names[match["digest"]] = path.name
                self._last_order = max(self._last_order, int(match["order"]))

    def _next_name(self, digest: str) -> str:
        """Return the next file's name.

        It begins with the time, and sorts last even if the clock has been put back.
        """
        now = int(datetime.now(UTC).strftime("%Y%m%d%H%M%S%f"))
        self._last_order = max(now, self._last_order + 1)
        return f"{self._last_order}-{digest}.eml"


def _looks_whole(raw: bytes) -> bool:
    head, body = split_head(raw)
    if boundary := Headers(head).boundary:
        return b"--%b--" % boundary in body
    return body.endswith(b"\n")


def _free_name(path: Path) -> Path:
    others = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    return next(other for other in others if not other.exists()) if path.exists() else path


def _write_atomically(path: Path, content: bytes) -> None:
    partial = path.with_name(f".{path.stem}.part")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def _try_writing(folder: Path) -> None:
    with _explained(f"write to {folder}"):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


@contextmanager
def _explained(action: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise MailUnavailable(f"Cannot {action}: {error.strerror}.") from None
