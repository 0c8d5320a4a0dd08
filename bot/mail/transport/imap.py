"""Read an IMAP folder that people read too: nothing in it is marked, moved or deleted."""

import select
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from threading import Event
from typing import NamedTuple

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from bot.mail.limits import MAX_MAIL_BYTES
from bot.mail.transport.access import Access
from bot.mail.transport.base import GLANCE_SECONDS, Arrival, Mailbox
from bot.mail.transport.cursor import Cursor
from config.mail import ImapSettings

# IDLE can miss a mail that arrives as it begins, and can hide a dead connection.
MAX_IDLE_SECONDS = 60
UIDS_PER_REQUEST = 200
CLOCK_MARGIN = timedelta(hours=1)  # how far the server's clock may lag behind ours
FINGERPRINT_DIGITS = 10
FAULTS = (OSError, IMAPClientError, UnicodeError)


class FolderState(NamedTuple):
    source: str
    last_uid: int
    mails: int


class Entry(NamedTuple):
    uid: int
    received_at: datetime
    size: int


class ImapMailbox(Mailbox):
    def __init__(
        self, settings: ImapSettings, access: Access, since: datetime | None, poll_seconds: float
    ) -> None:
        self._settings, self._access = settings, access
        self._since, self._poll_seconds = since, poll_seconds
        self._connection: IMAPClient | None = None
        self._last_seen: FolderState | None = None

    def check(self) -> str:
        with self._explained():
            self._select()
            watch = "IDLE" if self._client.has_capability("IDLE") else "polling"
        return f"{self._access.name} opens {self._settings.folder}, to be watched by {watch}."

    def starting_position(self) -> str:
        with self._explained():
            return str(self._first_cursor(self._select()))

    def fetch(self, position: str | None) -> Iterator[Arrival]:
        with self._explained():
            state = self._last_seen = self._select()
            cursor = Cursor.read(position) or self._first_cursor(state)
            cursor = cursor.resumed(state.source, self._since)
            for entry in self._entries(cursor):
                if not self._is_old(entry, cursor):
                    yield from self._arrival(entry, cursor)

    def wait(self, seconds: float, stop: Event) -> None:
        deadline = time.monotonic() + seconds
        with self._explained():
            while not stop.is_set() and (left := deadline - time.monotonic()) > 0:
                if self._has_news():
                    return
                if self._client.has_capability("IDLE"):
                    self._idle(min(left, self._poll_seconds, MAX_IDLE_SECONDS), stop)
                else:
                    stop.wait(min(left, self._poll_seconds))

    def close(self) -> None:
        if self._connection:
            with suppress(*FAULTS):
                self._connection.logout()
        self._drop()

    def _first_cursor(self, state: FolderState) -> Cursor:
        if self._since:
            return Cursor(state.source, 0, self._since.timestamp())
        start = Cursor(state.source, 0, (datetime.now(UTC) - CLOCK_MARGIN).timestamp())
        recent = tuple(
            self._fingerprint(entry)
            for entry in self._entries(start)
            if entry.uid <= state.last_uid and not self._is_old(entry, start)
        )
        return replace(start, uid=state.last_uid, old_fingerprints=recent, may_meet_old_mail=False)

    def _is_old(self, entry: Entry, cursor: Cursor) -> bool:
        if not cursor.may_meet_old_mail:
            return False
        if entry.received_at.timestamp() < cursor.old_before:
            return True
        return bool(cursor.old_fingerprints) and self._fingerprint(entry) in cursor.old_fingerprints

    def _fingerprint(self, entry: Entry) -> str:
        headers = self._download(entry.uid, "HEADER") or b""
        return sha256(b"%d %b" % (entry.size, headers)).hexdigest()[:FINGERPRINT_DIGITS]

    def _entries(self, cursor: Cursor) -> Iterator[Entry]:
        criteria: list[object] = ["UID", f"{cursor.uid + 1}:*"]
        if cursor.may_meet_old_mail:
            # SINCE counts whole days, in a time zone of the server's choosing.
            start = datetime.fromtimestamp(cursor.old_before, UTC) - timedelta(days=1)
            criteria += ["SINCE", start.date()]
        # "4:*" matches 3 when that is the newest.
        uids = sorted(uid for uid in self._client.search(criteria) if uid > cursor.uid)
        for first in range(0, len(uids), UIDS_PER_REQUEST):
            batch = uids[first : first + UIDS_PER_REQUEST]
            found = self._client.fetch(batch, ["INTERNALDATE", "RFC822.SIZE"])
            for uid in batch:
                if b"INTERNALDATE" in (facts := found.get(uid, {})):
                    yield Entry(uid, facts[b"INTERNALDATE"].astimezone(UTC), facts[b"RFC822.SIZE"])
                else:
                    self._confirm_deleted(uid)

    def _arrival(self, entry: Entry, cursor: Cursor) -> Iterator[Arrival]:
        oversize = entry.size > MAX_MAIL_BYTES
        raw = self._download(entry.uid, "HEADER" if oversize else "")
        if raw is not None:
            yield Arrival(raw, entry.received_at, str(replace(cursor, uid=entry.uid)), oversize)

    def _download(self, uid: int, section: str) -> bytes | None:
        """Download a section of a mail. None if somebody has deleted it since it was listed."""
        found = self._client.fetch([uid], [f"BODY.PEEK[{section}]"])
        content: bytes | None = found.get(uid, {}).get(f"BODY[{section}]".encode())
        if content is None:
            self._confirm_deleted(uid)
        return content

    def _confirm_deleted(self, uid: int) -> None:
        """Raise `MailUnavailable` unless the mail is really gone.

        To read on past a mail that is still there would lose it.
        """
        self._client.noop()
        if uid in self._client.search(["UID", uid]):
            raise self._access.unavailable(f"lists the mail with UID {uid} but withholds it")

    def _has_news(self) -> bool:
        before, self._last_seen = self._last_seen, self._select()
        return before not in (None, self._last_seen)

    def _idle(self, seconds: float, stop: Event) -> None:
        deadline = time.monotonic() + seconds
        self._client.idle()
        while not stop.is_set() and (left := deadline - time.monotonic()) > 0:
            has_spoken, _, _ = select.select(
                [self._client.socket()], [], [], min(left, GLANCE_SECONDS)
            )
            if has_spoken and self._ends_idling(self._client.idle_check(timeout=0)):
                break
        self._client.idle_done()

    def _ends_idling(self, responses: list[tuple[object, ...]]) -> bool:
        """Say whether the server's responses should end the IDLE wait.

        A socket that is readable and says nothing is dead. Keep-alives change nothing.
        """
        unchanged = (self._last_seen and self._last_seen.mails, b"EXISTS")
        return not responses or any(
            words != unchanged and (b"EXISTS" in words or b"EXPUNGE" in words)
            for words in responses
        )

    def _select(self) -> FolderState:
        settings = self._settings
        if self._connection:
            try:
                self._connection.noop()
            except FAULTS:  # servers hang up on idle clients, and when a token expires
                self._drop()
        client = self._client
        try:
            found = client.select_folder(settings.folder, readonly=True)
        except IMAPClientError as error:
            raise self._access.unavailable(f"cannot open {settings.folder}", str(error)) from None
        next_uid = found.get(b"UIDNEXT") or max(client.search("ALL"), default=0) + 1
        source = f"{settings.user}@{settings.host}/{settings.folder};{found[b'UIDVALIDITY']}"
        return FolderState(source, next_uid - 1, found[b"EXISTS"])

    @property
    def _client(self) -> IMAPClient:
        if self._connection is None:
            settings, tls = self._settings, self._access.tls_context()
            self._connection = IMAPClient(
                settings.host,
                settings.port_in_use,
                ssl=settings.security == "tls",
                ssl_context=tls,
                timeout=settings.timeout_seconds,
            )
            self._connection.normalise_times = False  # or INTERNALDATE loses its time zone
            if settings.security == "starttls":
                self._connection.starttls(tls)
            self._log_in(self._connection)
        return self._connection

    def _log_in(self, client: IMAPClient) -> None:
        if not (user := self._settings.user):
            return
        secret = self._access.secret()
        try:
            if self._settings.auth == "oauth":
                client.oauth2_login(user, secret)
            elif (user + secret).isascii():
                client.login(user, secret)
            else:
                client.plain_login(user, secret)  # LOGIN carries only ASCII
        except LoginError as error:
            raise self._access.login_refused(str(error)) from None

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._drop()
            if isinstance(error, IMAPClientAbortError):
                raise self._access.unavailable("ended the connection", str(error)) from None
            if isinstance(error, FAULTS):
                raise self._access.failed(error) from None
            raise

    def _drop(self) -> None:
        if self._connection:
            with suppress(*FAULTS):
                self._connection.shutdown()
        self._connection = None
