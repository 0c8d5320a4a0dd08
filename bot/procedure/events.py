"""What can happen to a case from outside, and what the procedure is told about the world."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from bot.procedure.facts import (
    DESK,
    FormReceived,
    LetterBounced,
    LetterRejected,
    LetterSent,
    Noted,
    ProposalStudied,
    Rectified,
    Studied,
)
from bot.procedure.silence.evidence import MailEvidence
from bot.procedure.submission import StoredFile
from bot.procedure.terms import DraftReason, Outcome, Word
from config.operators import Operator
from config.settings import Policy
from forms.sector import Sector


@dataclass(frozen=True)
class Context:
    today: date
    policy: Policy = field(default_factory=Policy)
    # The last day whose mail has all been read. With None, only our own period can lapse.
    mail_read_through: date | None = None
    # For each domain with mail held for staff, the day of the latest. `mail` says more.
    held_mail: Mapping[str, date] = field(default_factory=dict)
    # All mail since the request, for the guard. With None, nothing that rests on silence happens.
    mail: Sequence[MailEvidence] | None = ()


@dataclass(frozen=True)
class Origin:
    """When an event happened, who is behind it, and what shows it."""

    on: date
    actor: str = DESK
    evidence: str | None = None


@dataclass(frozen=True)
class Reply:
    """A word from the other operator."""

    party: str
    word: Word
    words: str = ""
    round: int | None = None
    # A desk's letter, or what staff vouch for, needs nobody to confirm its meaning.
    is_certain: bool = False
    their_ref: str | None = None
    number: str | None = None
    acknowledged_on: date | None = None
    agreed: tuple[str, ...] = ()  # the stations that an opposition leaves out
    until: date | None = None  # the day that they give us, or ask for
    takes_back: tuple[str, ...] = ()  # the numbers of letters of theirs
    forms: tuple[tuple[Sector, ...], ...] = ()  # complete ones of our country that it encloses


@dataclass(frozen=True)
class Adoption:
    """A case that began before the desk, with the operators that were asked if it is ours."""

    form: FormReceived
    consulted: tuple[Operator, ...] = ()


@dataclass(frozen=True)
class Sweep:
    """The event that time has passed, which runs the timers that are due."""


@dataclass(frozen=True)
class Release:
    """The event that a letter which waited for review is about to leave."""

    entry: int


class Verb(StrEnum):
    AGREE = "agree"
    OPPOSE = "oppose"
    ASK = "ask"
    INFORM = "inform"
    CLASSIFY = "classify"
    RECORD = "record"
    NOTE = "note"
    DELIVERED = "delivered"
    RESEND = "resend"
    RESTUDY = "restudy"
    CONFIRM_POSITION = "confirm-position"
    TAKE_PROPOSAL = "take-proposal"
    CONSULT = "consult"
    WITHDRAW = "withdraw"
    DISMISS = "dismiss"
    REOPEN = "reopen"
    ESCALATE = "escalate"
    RESOLVE = "resolve"
    RATIFIED = "ratified"
    IN_SERVICE = "in-service"
    EXTEND = "extend"
    EXPIRE = "expire"
    CORRECT = "correct"
    ACCEPT = "accept"
    CONFIRM = "confirm"
    DISCARD_DRAFT = "discard-draft"
    ASK_TIME = "ask-time"
    REDATE = "redate"
    RECTIFY = "rectify"
    FILE_NUMBER = "file-number"


@dataclass(frozen=True)
class Order:
    """What staff tell the desk to do. Each verb reads the fields that it needs."""

    verb: Verb
    words: str = ""
    party: str | None = None  # may be left out when the case has only one
    entry: int | None = None
    word: Word | None = None
    outcome: Outcome | None = None
    until: date | None = None  # or the day to which a request is redated
    operator: Operator | None = None
    stations: tuple[str, ...] = ()
    files: tuple[StoredFile, ...] = ()  # to send with the letter
    no_conditions: bool = False  # what follows their agreement is only a signature or the like
    version: int | None = None  # the form that staff had in front of them, if known
    draft: DraftReason | None = None  # why it is to be shown to staff first
    agree_rest: bool = False  # an opposition is to `stations` alone, and agrees to the others
    rectifies: tuple[Rectified, ...] = ()


Event = (
    FormReceived
    | Adoption
    | Studied
    | ProposalStudied
    | Reply
    | Order
    | LetterSent
    | LetterBounced
    | Release
    | LetterRejected
    | Noted
    | Sweep
)


class Refused(Exception):
    """The case's state does not allow an order. `reason` is a key of the refusals catalogue."""

    def __init__(self, reason: str, **values: object) -> None:
        super().__init__(reason)
        self.reason = reason
        self.values = values
