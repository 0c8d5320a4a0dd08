"""Read new mail from the IMAP folders that the desk watches."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from hashlib import sha256
from threading import Event
from typing import NamedTuple

from bot.mail.limits import MAX_MAIL_BYTES
from bot.mail.parsing.stand_ins import stand_in_for
from bot.mail.transport.access import Access
from bot.mail.transport.base import Arrival, Mailbox
from bot.mail.transport.cursor import JUNK, MAIN, Cursor, read_position, write_position
from bot.mail.transport.imap_session import FolderMissing, FolderState, ImapSession
from config.mail import ImapSettings
from config.retries import Backoffs

# IDLE can miss a mail that arrives as it begins, and can hide a dead connection.
MAX_IDLE_SECONDS = 60
UIDS_PER_REQUEST = 200
CLOCK_MARGIN = timedelta(hours=1)  # how far the server's clock may lag behind ours
JUNK_LOOKS_BACK = timedelta(days=90)  # at least, when a running desk first looks there
FINGERPRINT_DIGITS = 10
_FACTS = ("INTERNALDATE", "RFC822.SIZE")


class Entry(NamedTuple):
    uid: int
    received_at: datetime | None  # None when the server withholds even that
    size: int


class ImapMailbox(Mailbox):
    def __init__(
        self, settings: ImapSettings, access: Access, since: datetime | None, poll_seconds: float
    ) -> None:
        self._settings, self._name = settings, access.name
        self._session = ImapSession(settings, access)
        self._since, self._poll_seconds = since, poll_seconds
        self._last_seen: FolderState | None = None
        self._backoffs = Backoffs[str](first=min(poll_seconds, 30))  # of stand-ins, by place

    def check(self) -> str:
        with self._session.explained():
            folders = self._folders()
            for folder in folders.values():
                self._session.select(folder)
            watch = "IDLE" if self._session.can_idle else "polling"
        main, *others = folders.values()
        also = f" It also opens {', '.join(others)}." if others else ""
        return f"{self._name} opens {main}, to be watched by {watch}.{also}"

    def junk_folder(self) -> str | None:
        with self._session.explained():
            return self._session.junk_folder()

    def share_in_use(self) -> float | None:
        with self._session.explained():
            return self._session.share_in_use(self._settings.folder)

    def starting_position(self, stored: str | None = None) -> str:
        known = read_position(stored)
        keys = [MAIN, *self._settings.also_folders, *[JUNK] * self._settings.watch_junk]
        if stored and set(keys) == set(known):
            return stored
        with self._session.explained():
            folders = self._folders()
            return write_position(
                {
                    key: known.get(key) or self._first_cursor(key, folders.get(key), known)
                    for key in keys
                }
            )

    def fetch(self, position: str | None) -> Iterator[Arrival]:
        cursors, missing = read_position(self.starting_position(position)), None
        with self._session.explained():
            for key, folder in self._folders().items():
                try:
                    yield from self._fetch_folder(cursors, key, folder)
                except FolderMissing as error:
                    missing = missing or error  # the other folders go first
        if missing:
            raise missing

    def wait(self, seconds: float, stop: Event) -> None:
        deadline, session = time.monotonic() + seconds, self._session
        with session.explained():
            while not stop.is_set() and (left := deadline - time.monotonic()) > 0:
                before, state = self._last_seen, session.select(self._settings.folder)
                self._last_seen, pause = state, min(left, self._poll_seconds)
                if before not in (None, state):
                    return
                if session.can_idle:
                    session.idle(min(pause, MAX_IDLE_SECONDS), stop, state.mails)
                else:
                    stop.wait(pause)

    def close(self) -> None:
        self._session.close()

    def _folders(self) -> dict[str, str]:
        """Return the name of each folder to read, by the key of its cursor."""
        settings = self._settings
        folders = {MAIN: settings.folder}
        folders |= {name: name for name in settings.also_folders if name != settings.folder}
        junk = self._session.junk_folder() if settings.watch_junk else None
        return folders | {JUNK: junk} if junk and junk not in folders.values() else folders

    def _first_cursor(self, key: str, folder: str | None, known: dict[str, Cursor]) -> Cursor:
        """Begin where the desk begins. In a running desk, what is there is marked as old."""
        try:
            state = self._session.select(folder) if folder else FolderState("", 0, 0)
        except FolderMissing:
            if key == MAIN:
                raise
            state = FolderState("", 0, 0)
        now, since = datetime.now(UTC), self._since.timestamp() if self._since else None
        if MAIN in known:
            start = since or known[MAIN].old_before
            start = min(start, (now - JUNK_LOOKS_BACK).timestamp()) if key == JUNK else start
            before = now.timestamp() if state.mails else 0
            return Cursor(
                state.source,
                0,
                start,
                found_through=state.last_uid,
                found_before=before,
                since=since,
            )
        if since:
            return Cursor(state.source, 0, since)
        cursor = Cursor(state.source, 0, (now - CLOCK_MARGIN).timestamp())
        entries = self._entries(self._new_uids(cursor) if state.mails else [])
        recent = tuple(
            self._fingerprint(entry)
            for entry in entries
            if entry.uid <= state.last_uid and not self._is_before_the_desk(entry, cursor)
        )
        return replace(cursor, uid=state.last_uid, old_fingerprints=recent, may_meet_old_mail=False)

    def _fetch_folder(self, cursors: dict[str, Cursor], key: str, folder: str) -> Iterator[Arrival]:
        """Yield a folder's new mail, then what it had yet to hand over, and move its cursor on."""
        state = self._session.select(folder)
        self._last_seen = state if key == MAIN else self._last_seen
        cursor = cursors[key].resumed(state.source, self._since)
        waiting = self._backoffs.waiting()
        again = [uid for uid in cursor.again if f"{state.source};{uid}" not in waiting]
        for entry in self._entries([*self._new_uids(cursor), *again]):
            if entry.uid not in again and self._is_before_the_desk(entry, cursor):
                continue
            place, oversize = f"{state.source};{entry.uid}", entry.size > MAX_MAIL_BYTES
            raw = self._download(entry.uid, "HEADER" if oversize else "")
            if not raw and not self._session.holds(entry.uid):
                continue
            is_whole = bool(raw) and not stand_in_for(raw)
            (self._backoffs.succeeded if is_whole else self._backoffs.failed)(place)
            cursors[key] = cursor = cursor.past(entry.uid, is_whole=is_whole)
            yield Arrival(
                raw or self._download(entry.uid, "HEADER"),
                entry.received_at,
                write_position(cursors),
                oversize,
                folder=folder,
                place=place,
                is_junk=key == JUNK,
                is_old=cursor.was_found(entry.uid, entry.received_at or datetime.now(UTC)),
                is_withheld=not raw,
            )

    def _is_before_the_desk(self, entry: Entry, cursor: Cursor) -> bool:
        if not (cursor.may_meet_old_mail and entry.received_at):
            return False
        if entry.received_at.timestamp() < cursor.old_before:
            return True
        return bool(cursor.old_fingerprints) and self._fingerprint(entry) in cursor.old_fingerprints

    def _fingerprint(self, entry: Entry) -> str:
        headers = self._download(entry.uid, "HEADER")
        return sha256(b"%d %b" % (entry.size, headers)).hexdigest()[:FINGERPRINT_DIGITS]

    def _new_uids(self, cursor: Cursor) -> list[int]:
        criteria: list[object] = ["UID", f"{cursor.uid + 1}:*"]
        if cursor.may_meet_old_mail:
            # SINCE counts whole days, in a time zone of the server's choosing.
            start = datetime.fromtimestamp(cursor.old_before, UTC) - timedelta(days=1)
            criteria += ["SINCE", start.date()]
        # "4:*" matches 3 when that is the newest.
        return [uid for uid in self._session.search(criteria) if uid > cursor.uid]

    def _entries(self, uids: Sequence[int]) -> Iterator[Entry]:
        for first in range(0, len(uids), UIDS_PER_REQUEST):
            batch = uids[first : first + UIDS_PER_REQUEST]
            found = self._session.fetch(batch, _FACTS)
            for uid in batch:
                facts = found.get(uid) or self._session.fetch([uid], _FACTS).get(uid, {})
                if received_at := facts.get(b"INTERNALDATE"):
                    yield Entry(uid, received_at.astimezone(UTC), facts.get(b"RFC822.SIZE") or 0)
                elif self._session.holds(uid):
                    yield Entry(uid, None, 0)

    def _download(self, uid: int, section: str) -> bytes:
        """Download a section of a mail. It is empty if the mail is withheld, or is gone."""
        found = self._session.fetch([uid], [f"BODY.PEEK[{section}]"])
        return found.get(uid, {}).get(f"BODY[{section}]".encode()) or b""
