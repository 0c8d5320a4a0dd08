"""What the worker hands over to be put into words, and what it gets back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import Literal

from bot.procedure import Case, Summary
from bot.procedure.held_mail import Hold
from config.countries import Language
from config.settings import Settings

MOST_TASKS = 12  # in one mail to staff: with more buttons, Gmail cuts it short


@dataclass(frozen=True)
class Office:
    """The desk that writes. Its folder holds the logo, and `templates/` of its own."""

    settings: Settings
    folder: Path


@dataclass(frozen=True)
class Enclosure:
    name: str
    content: bytes = field(repr=False)
    content_type: str
    is_given: bool = False  # by staff or the other side, or it is theirs to send back


@dataclass(frozen=True)
class Rendered:
    language: Language
    subject: str
    text: str
    html: str
    enclosures: tuple[Enclosure, ...] = ()
    # What had to be done without, in English: a desk's broken template, a map that failed.
    faults: tuple[str, ...] = ()


@dataclass(frozen=True)
class Gist:
    """What to show staff of a mail whose words the history does not have."""

    subject: str
    text: str
    files: Sequence[str]


@dataclass(frozen=True)
class CaseLetter:
    case: Case  # as it stood at the end of the decision that issued the letter
    entry: int  # the letter is `case.postings[entry]`
    number: str | None  # of a letter to an operator or the administration
    token: str | None  # given only for a letter to staff
    load: Callable[[str], bytes]  # a stored file or study, by its SHA-256
    original: bytes | None = None  # for staff: the mail that the letter is about
    gist: Gist | None = None  # of that mail, whoever sent it
    queried: Mapping[int, bytes] = field(default_factory=dict)  # the mails that it asks about
    likely: Sequence[Summary] = ()  # the cases that a picture or a held form may answer
    file_number: str | None = None  # the case's, at our administration
    their_letter: Sequence[tuple[str, bytes]] = ()  # the files of the opposition that it reports


@dataclass(frozen=True)
class Correspondence:
    """A mail from our administration."""

    id: int
    sender: str
    subject: str
    received_on: date
    token: str
    ref: str | None
    file_number: str | None
    due_on: date | None


@dataclass(frozen=True)
class HeldMail:
    id: int
    sender: str
    subject: str
    received_on: date
    reason: Hold
    token: str
    may_be_form: bool
    # With a form: the operator that it names, and the days that pass while it is held.
    operator: str | None = None
    acknowledge_by: date | None = None  # 4.3.1
    reported_after: date | None = None  # 4.3.3
    oppose_by: date | None = None  # 4.4.6, at the earliest
    excerpt: str = ""  # how its text begins
    likely: Sequence[Summary] = ()  # the cases that it may answer


@dataclass(frozen=True)
class ForReview:
    """A letter that waits for staff to release it."""

    id: int
    subject: str
    recipients: tuple[str, ...]
    send_by: date | None
    token: str
    pdf: Enclosure | None


@dataclass(frozen=True)
class Undelivered:
    """A mail of ours that is stuck, was refused, bounced, or waits for review."""

    id: int
    kind: str
    ref: str | None
    recipients: tuple[str, ...]
    queued_on: date
    state: Literal["stuck", "bounced", "review"]
    reason: str


@dataclass(frozen=True)
class Health:
    mailbox_read_at: datetime | None
    is_mailbox_stale: bool
    mailbox_error: str | None
    waiting_to_send: int
    is_outbox_stuck: bool
    is_clock_in_doubt: bool
    our_sectors: int  # in the register; with none, no study can find a conflict
    last_backup_at: datetime | None

    @property
    def is_well(self) -> bool:
        return not (self.is_mailbox_stale or self.is_outbox_stuck or self.is_clock_in_doubt)


@dataclass(frozen=True)
class Week:
    """All that a digest is made from."""

    now: datetime  # in the desk's time zone
    since: date  # the day of the previous digest
    sequence: int  # grows with each digest, for the calendar's entries
    cases: Sequence[Summary]  # every case, open or not
    tokens: Mapping[str, str]  # by case reference
    held: Sequence[HeldMail]
    undelivered: Sequence[Undelivered]
    health: Health
    correspondence: Sequence[Correspondence] = ()  # that waits for staff
