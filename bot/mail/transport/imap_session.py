"""One IMAP connection, which only ever reads: nothing is marked, moved or deleted."""

import re
import select
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from threading import Event
from typing import Any, NamedTuple

from imapclient import IMAPClient
from imapclient.exceptions import IMAPClientAbortError, IMAPClientError, LoginError

from bot.mail.text import folded
from bot.mail.transport.access import THROTTLING, Access
from bot.mail.transport.base import GLANCE_SECONDS, MailUnavailable
from config.mail import ImapSettings

FAULTS = (OSError, IMAPClientError, UnicodeError)
_TRIES = 2
# For a server that does not mark its Junk folder (RFC 6154).
_JUNK_NAME = re.compile(
    r"(inbox[./]|\[\w+\]/)?(junk( e-?mail)?|spam|correo (electronico )?no deseado|lixo eletronico)"
)


class FolderMissing(MailUnavailable):
    """A folder cannot be opened, though the server answers."""


class FolderState(NamedTuple):
    source: str
    last_uid: int
    mails: int


class ImapSession:
    """It connects on first use, and again after a failure."""

    def __init__(self, settings: ImapSettings, access: Access) -> None:
        self._settings, self._access = settings, access
        self._connection: IMAPClient | None = None
        self._selected = ("", "")  # the folder, and its source

    @property
    def can_idle(self) -> bool:
        return bool(self._client.has_capability("IDLE"))

    def select(self, folder: str) -> FolderState:
        settings, client = self._settings, self._live_client()
        try:
            found = client.select_folder(folder, readonly=True)
        except IMAPClientAbortError:
            raise
        except IMAPClientError as error:
            fault = self._access.unavailable(f"cannot open {folder}", str(error))
            raise fault if fault.retry_after else FolderMissing(str(fault)) from None
        next_uid = found.get(b"UIDNEXT") or max(client.search("ALL"), default=0) + 1
        source = f"{settings.user}@{settings.host}/{folder};{found[b'UIDVALIDITY']}"
        self._selected = (folder, source)
        return FolderState(source, next_uid - 1, found[b"EXISTS"])

    def junk_folder(self) -> str | None:
        folders = self._live_client().list_folders()
        marks = {name: {flag.lower() for flag in flags} for flags, _, name in folders}
        names = [name for name in marks if b"\\noselect" not in marks[name]]
        marked = [name for name in names if b"\\junk" in marks[name]]
        return next(iter(marked or [n for n in names if _JUNK_NAME.fullmatch(folded(n))]), None)

    def share_in_use(self, folder: str) -> float | None:
        client = self._live_client()
        quotas = client.get_quota_root(folder)[1] if client.has_capability("QUOTA") else ()
        return max((each.usage / each.limit for each in quotas if each.limit), default=None)

    def search(self, criteria: Sequence[object]) -> list[int]:
        return sorted(self._client.search(criteria))

    def holds(self, uid: int) -> bool:
        """Say whether a mail is still there. Somebody may have deleted it since it was listed."""
        self._client.noop()
        return uid in self.search(["UID", uid])

    def fetch(self, uids: Sequence[int], items: Sequence[str]) -> dict[int, dict[bytes, Any]]:
        """Fetch what the server gives of some mails. It may refuse them, or hang up over them."""
        folder, source = self._selected
        for _ in range(_TRIES):
            try:
                found: dict[int, dict[bytes, Any]] = self._client.fetch(uids, items)
            except FAULTS as error:
                if THROTTLING.search(str(error)):
                    raise
                if isinstance(error, OSError | IMAPClientAbortError):
                    self._drop()
                # This raises if it is the whole server that has failed.
                if self.select(folder).source != source:
                    raise
            else:
                return found
        return {}

    def idle(self, seconds: float, stop: Event, mails: int) -> None:
        """Wait until the selected folder no longer has that many mails."""
        deadline, client = time.monotonic() + seconds, self._client
        client.idle()
        while not stop.is_set() and (left := deadline - time.monotonic()) > 0:
            has_spoken, _, _ = select.select([client.socket()], [], [], min(left, GLANCE_SECONDS))
            if has_spoken and _ends_idling(client.idle_check(timeout=0), mails):
                break
        client.idle_done()

    def close(self) -> None:
        if self._connection:
            with suppress(*FAULTS):
                self._connection.logout()
        self._drop()

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn the library's errors into `MailUnavailable`, and begin afresh after any."""
        try:
            yield
        except Exception as error:
            self._drop()
            if isinstance(error, IMAPClientAbortError):
                raise self._access.unavailable("ended the connection", str(error)) from None
            if isinstance(error, FAULTS):
                raise self._access.failed(error) from None
            raise

    def _live_client(self) -> IMAPClient:
        if self._connection:
            try:
                self._connection.noop()
            except FAULTS:  # servers hang up on idle clients, and when a token expires
                self._drop()
        return self._client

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

    def _drop(self) -> None:
        if self._connection:
            with suppress(*FAULTS):
                self._connection.shutdown()
        self._connection = None


def _ends_idling(responses: list[tuple[object, ...]], mails: int) -> bool:
    """Say whether the server's responses should end the IDLE wait.

    A socket that is readable and says nothing is dead. Keep-alives change nothing.
    """
    return not responses or any(
        words != (mails, b"EXISTS") and (b"EXISTS" in words or b"EXPUNGE" in words)
        for words in responses
    )
