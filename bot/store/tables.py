"""The tables. A change here needs a migration in migrations/versions/."""

import re
import secrets
from datetime import date, datetime
from enum import StrEnum

from sqlalchemy import JSON, Column, Index, LargeBinary, Text
from sqlmodel import Field, SQLModel

TOKEN = re.compile(r"(?<![0-9a-f])[0-9a-f]{24}(?![0-9a-f])")


def new_token() -> str:
    """Make a secret token.

    It has 96 bits, in characters that survive any mail client's treatment of a subject.
    """
    return secrets.token_hex(12)


class Blob(SQLModel, table=True):
    """Raw mail, attachments and studies, by content."""

    sha256: str = Field(primary_key=True)
    content: bytes = Field(sa_column=Column(LargeBinary, nullable=False))


class MailState(StrEnum):
    NEW = "new"
    HELD = "held"
    DONE = "done"
    DISCARDED = "discarded"


class MailRow(SQLModel, table=True):
    """A mail that came in. It is stored before anything reads it."""

    __tablename__ = "mail"

    id: int = Field(default=None, primary_key=True)
    fingerprint: str = Field(unique=True)
    raw: str = Field(foreign_key="blob.sha256")
    received_at: datetime = Field(index=True)
    oversize: bool = False
    state: str = Field(default=MailState.NEW, index=True)
    sender: str = Field(default="", index=True)
    subject: str = ""
    message_id: str | None = Field(default=None, index=True)
    case_ref: str | None = Field(default=None, foreign_key="cases.ref", index=True)
    party: str | None = None  # the operator that sent it, or that a held form names
    is_external: bool = False  # from an operator or the administration
    answers: int = 0  # courtesy mails that it drew, which the loop guard counts
    # While it is held.
    hold: str | None = None
    may_be_form: bool = False
    counts_from: date | None = None  # the day of the mail that a colleague passes on in it
    excerpt: str = ""
    country: str | None = None  # that its form states
    their_ref: str | None = None  # that its desk gives
    token: str = Field(default_factory=new_token)
    told: int = 0  # how often staff have heard of it
    is_admitted: bool = False  # staff vouch for it
    # The cases to which staff have assigned it, each as an `inbox.MailAssignment`.
    assignments: list[str] = Field(default_factory=list, sa_column=Column(JSON, nullable=False))
    filed_as: str | None = None  # why it is done with, if it belongs to no case
    # Where it was found.
    folder: str = ""
    place: str | None = None
    is_junk: bool = False
    is_old: bool = False  # it was there when the desk first looked at that folder
    stand_in: str | None = Field(default=None, index=True)  # until the mail itself comes


class CluesRow(SQLModel, table=True):
    """What a mail shows of itself. It is kept apart, since it holds the mail's whole text."""

    __tablename__ = "clues"

    mail_id: int = Field(primary_key=True, foreign_key="mail.id")
    clues: str = Field(sa_column=Column(Text, nullable=False))


class CaseRow(SQLModel, table=True):
    """A case's secret token, which is kept nowhere else, and what its history comes to."""

    __tablename__ = "cases"

    ref: str = Field(primary_key=True)
    direction: str
    token: str = Field(default_factory=new_token, unique=True)
    is_open: bool = True
    wake_on: date | None = Field(default=None, index=True)
    study_is_due: bool = Field(default=False, index=True)
    # Around its sites, to find the case of a form that names none.
    south: float | None = Field(default=None, index=True)
    north: float | None = None
    west: float | None = None
    east: float | None = None
    summary: str = Field(default="", sa_column=Column(Text, nullable=False))


class PartyRow(SQLModel, table=True):
    __tablename__ = "party"

    case_ref: str = Field(primary_key=True, foreign_key="cases.ref")
    name: str = Field(primary_key=True, index=True)
    their_ref: str | None = Field(default=None, index=True)


class EntryRow(SQLModel, table=True):
    """History. Rows are only ever inserted."""

    __tablename__ = "entry"

    case_ref: str = Field(primary_key=True, foreign_key="cases.ref")
    number: int = Field(primary_key=True)
    recorded_at: datetime
    entry: str = Field(sa_column=Column(Text, nullable=False))


class LetterState(StrEnum):
    QUEUED = "queued"
    SENT = "sent"
    BOUNCED = "bounced"
    CANCELLED = "cancelled"
    CARRIED = "carried"  # its news went into another mail to staff


class LetterRow(SQLModel, table=True):
    """The outbox. Every attempt to send a letter sends the same bytes."""

    __tablename__ = "letter"
    # The worker finds its next letter by this, however long the queue is.
    __table_args__ = (Index("ix_letter_queue", "state", "raw", "audience", "is_slow", "id"),)

    id: int = Field(default=None, primary_key=True)
    kind: str
    audience: str
    case_ref: str | None = Field(default=None, foreign_key="cases.ref", index=True)
    entry: int | None = None
    party: str | None = None
    round: int | None = None
    number: str | None = Field(default=None, unique=True)
    message_id: str = Field(unique=True)
    content: str | None = Field(default=None, sa_column=Column(Text))  # of one with no entry
    is_slow: bool = False  # to render: it may carry a map, or be the digest
    raw: str | None = Field(default=None, foreign_key="blob.sha256")
    recipients: list[str] = Field(default_factory=list, sa_column=Column(JSON, nullable=False))
    pending: list[str] = Field(default_factory=list, sa_column=Column(JSON, nullable=False))
    state: str = Field(default=LetterState.QUEUED, index=True)
    is_released: bool = False  # from review
    token: str = Field(default_factory=new_token)
    is_announced: bool = False  # staff know that it waits for review
    queued_at: datetime
    sent_at: datetime | None = Field(default=None, index=True)
    bounced_at: datetime | None = Field(default=None, index=True)  # from any of its addresses
    error: str | None = None
    dated_on: date | None = None  # the day that it bears
    needs_review: bool = False  # whatever the policy says
    carried_by: int | None = Field(default=None, index=True)

    @property
    def is_refused(self) -> bool:
        """Whether the server has refused it for every recipient, and it is to be tried again."""
        is_whole = self.pending == self.recipients and not self.sent_at
        return self.state == LetterState.QUEUED and self.bounced_at is not None and is_whole


class EnclosureRow(SQLModel, table=True):
    """Files that the desk has sent, so that it knows them when a reply brings them back."""

    __tablename__ = "enclosure"

    sha256: str = Field(primary_key=True)
    is_given: bool = False  # staff attached it, or it is a proposal: it may come back


class CorrespondenceRow(SQLModel, table=True):
    """A mail from our administration, and what staff have done about it."""

    __tablename__ = "correspondence"

    mail_id: int = Field(primary_key=True, foreign_key="mail.id")
    file_number: str | None = Field(default=None, index=True)
    is_open: bool = Field(default=True, index=True)
    due_on: date | None = None
    reminded_on: date | None = None
    answer_id: int | None = Field(default=None, foreign_key="letter.id")


class AssignmentRow(SQLModel, table=True):
    """A line of the register. Those of one `statement` came with one import or case."""

    __tablename__ = "assignment"

    id: int = Field(default=None, primary_key=True)
    statement: int = Field(index=True)
    case_ref: str | None = Field(default=None, foreign_key="cases.ref", index=True)
    is_ours: bool
    lat_deg: float = Field(index=True)
    lon_deg: float
    assignment: str = Field(sa_column=Column(Text, nullable=False))


class OperatorRow(SQLModel, table=True):
    """What imports and admissions add to the directory in desk.toml."""

    __tablename__ = "operator"

    name: str = Field(primary_key=True)
    operator: str = Field(sa_column=Column(Text, nullable=False))


class AttemptRow(SQLModel, table=True):
    """Work that the process is doing, or has died over."""

    __tablename__ = "attempt"

    task: str = Field(primary_key=True)
    deaths: int
    tried_at: datetime


class KeyValueRow(SQLModel, table=True):
    """Counters, the place in the mailbox, and the times of last things."""

    __tablename__ = "mark"

    name: str = Field(primary_key=True)
    value: str = Field(sa_column=Column(Text, nullable=False))


class CredentialRow(SQLModel, table=True):
    """A sign-in code, a session, a calendar's key or an API token. Only its hash is kept."""

    __tablename__ = "credential"

    sha256: str = Field(primary_key=True)
    kind: str
    name: str = Field(index=True)  # a staff address, or a token's name
    created_at: datetime
    expires_at: datetime | None = None
    is_read_only: bool = False
    # Of a code.
    browser: str | None = None
    tries: int = 0
