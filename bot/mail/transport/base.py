"""What every way of receiving and sending mail offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from threading import Event
from typing import Self

from config.model import UserError

# How long a wait may go without looking for the order to stop.
GLANCE_SECONDS = 0.2


class MailUnavailable(UserError):
    """Mail cannot be read or sent now. Nothing is lost, and the next use tries again."""

    def __init__(self, reason: str, retry_after: float | None = None) -> None:
        super().__init__(reason)
        self.retry_after = retry_after  # seconds, when the server is throttling us


class LetterHeldUp(MailUnavailable):
    """The server failed over this one mail, which is not at fault. Another may get through."""


class AccountFault(LetterHeldUp):
    """The server refused a mail because of our own account, such as our mailbox being full."""


@dataclass(frozen=True)
class Arrival:
    raw: bytes = field(repr=False)
    received_at: datetime | None  # when the mail server took it; a folder does not know
    position: str  # opaque, of any length: store it with the mail and give it to the next fetch
    oversize: bool = False  # `raw` holds only the headers: tell `parse` so
    folder: str = ""
    place: str | None = None  # the same for as long as the server keeps it there
    is_junk: bool = False
    is_old: bool = False  # it was there when a running desk first looked at its folder
    is_withheld: bool = False  # `raw` holds only the headers, or nothing


@dataclass(frozen=True)
class SendResult:
    """What became of each recipient, with the server's words."""

    accepted: tuple[str, ...] = ()
    deferred: Mapping[str, str] = field(default_factory=dict)  # try again later
    refused: Mapping[str, str] = field(default_factory=dict)  # for good
    reply: str = ""  # the server's answer on taking the mail: proof of sending


class Transport(ABC):
    """A connection for receiving or sending mail, for one thread at a time.

    It connects on first use, and again after a failure or `close`.
    """

    @abstractmethod
    def check(self) -> str:
        """Try the set-up and say what was found, or raise `MailUnavailable`."""

    def close(self) -> None:  # noqa: B027 - a folder holds nothing open
        """Let go of the connection."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Mailbox(Transport):
    @abstractmethod
    def starting_position(self, stored: str | None = None) -> str:
        """Return where to read from: `stored`, with a start in each folder that it lacks.

        Store it before the fetch, which may yield nothing.
        """

    @abstractmethod
    def fetch(self, position: str | None) -> Iterator[Arrival]:
        """The mail after `position`, oldest first. The same bytes may come more than once."""

    def junk_folder(self) -> str | None:
        """Return the name of the folder where the server files junk, if it has one."""
        return None

    def share_in_use(self) -> float | None:
        """Return how full the mailbox is, from 0 to 1, if the server tells."""
        return None

    def done(self, arrival: Arrival) -> None:
        """Mark an arrival as dealt with. Call this once it is safely stored."""

    @abstractmethod
    def wait(self, seconds: float, stop: Event) -> None:
        """Return when the time is up, `stop` is set, or there may be new mail."""


class Sender(Transport):
    @abstractmethod
    def send(self, raw: bytes, sender: str, recipients: Sequence[str]) -> SendResult:
        """Send a mail, and return what became of each recipient.

        After `MailUnavailable` the mail may yet have left: retry with the same bytes.
        """

    def check_sending(self, sender: str, recipient: str) -> None:
        """Raise `MailUnavailable` if such a mail would be refused at once. Nothing is sent."""

    def seconds_until_ready(self) -> float:
        """How long the sending rate asks the next mail to wait. `send` itself never waits."""
        return 0.0
