"""What a case's history is made of. Its JSON is a stored format: add fields with defaults only.

`party` is always the other operator's name in the directory.
"""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from bot.procedure.sector_changes import Changed
from bot.procedure.submission import StoredFile, Submission
from bot.procedure.terms import (
    Account,
    Audience,
    Direction,
    Doubt,
    DraftReason,
    Kind,
    Outcome,
    Topic,
    Touch,
    Verdict,
    Word,
)
from config.countries import Country
from config.model import Frozen
from config.operators import Operator
from config.rulebook import Days, Rulebook

DESK = "desk"


class Opened(Frozen):
    type: Literal["opened"] = "opened"
    ref: str
    direction: Direction
    rules: Rulebook
    requester: Operator | None = None  # of an incoming case
    follows: str | None = None  # the concluded case whose conditions this one changes (3.7)


class FormReceived(Frozen):
    type: Literal["form-received"] = "form-received"
    submission: Submission
    # The register shows every station coordinated and in service (4.4.7).
    established: bool = False
    # What the requester's desk says, if it has one.
    their_ref: str | None = None
    round: int | None = None
    clock_round: int | None = None  # the round from which it counts the periods
    is_notice: bool = False
    # Staff typed in a form that came as a picture.
    is_transcript: bool = False
    # Its mail is held, since nothing shows that it is really theirs.
    is_held: bool = False
    # It reached the company some other way, so our period counts from its own date.
    is_forwarded: bool = False
    # What a person wrote with it, unless that only hands it over.
    words: str = ""


class Adopted(Frozen):
    """The desk takes over a case that began elsewhere. What was due before is taken as done."""

    type: Literal["adopted"] = "adopted"


class RequestConfirmed(Frozen):
    """What came as a picture, or in held mail, is a request of theirs."""

    type: Literal["request-confirmed"] = "request-confirmed"


class Studied(Frozen):
    type: Literal["studied"] = "studied"
    version: int
    verdict: Verdict
    raised: bool | None = None  # the level or the frequencies, against what was there before
    below_first: bool = False  # raised, but not over the form from which the period runs
    report: str | None = None  # SHA-256 of the stored study
    error: str = ""
    harms_only_the_request: bool = False
    is_position_in_doubt: bool = False  # another reading of its coordinates changes the result
    cure: tuple[Changed, ...] = ()  # the best that clears every conflict in a form of theirs
    # The screening of our own form.
    screening: str | None = None
    required: bool = False
    affected: tuple[Operator, ...] = ()
    unrepresented: tuple[Country, ...] = ()  # must be coordinated with, but nobody can be asked


class StudyRequested(Frozen):
    type: Literal["study-requested"] = "study-requested"
    confirms_position: bool = False  # staff say that the coordinates are decimal degrees


class Acknowledged(Frozen):
    """We acknowledged a version of their form."""

    type: Literal["acknowledged"] = "acknowledged"
    version: int


class ClockStarted(Frozen):
    """Our period to oppose runs from this version's acknowledgement.

    When that is not certain we still hold ourselves to the earlier date.
    """

    type: Literal["clock-started"] = "clock-started"
    version: int
    certain: bool = True


class Consulted(Frozen):
    """We sent a version of our form. With a `period` to oppose, every clock starts anew."""

    type: Literal["consulted"] = "consulted"
    operator: Operator
    version: int
    period: Days | None


class Heard(Frozen):
    """A word from the other operator. What it brings about is in the entries that follow."""

    type: Literal["heard"] = "heard"
    party: str
    word: Word
    words: str = ""
    their_ref: str | None = None
    number: str | None = None  # of their letter
    acknowledged_on: date | None = None  # set when it counts as acknowledging the current round


class QueriedMail(Frozen):
    """A mail that the guard could not account for."""

    id: int
    sender: str
    subject: str
    touch: Touch
    is_theirs: bool  # it seems to come from the operator, so its words may be quoted as theirs
    filed_in: str | None = None  # a case that has it already


class ReplyHeld(Frozen):
    type: Literal["reply-held"] = "reply-held"
    party: str
    doubt: Doubt
    words: str = ""
    mail: QueriedMail | None = None
    until: date | None = None  # the day that they ask for
    takes_back: tuple[str, ...] = ()  # the numbers of letters of theirs


class ReplySettled(Frozen):
    type: Literal["reply-settled"] = "reply-settled"
    entry: int
    word: Word


class Returned(Frozen):
    type: Literal["returned"] = "returned"
    party: str
    words: str = ""


class Opposed(Frozen):
    type: Literal["opposed"] = "opposed"
    party: str
    words: str = ""
    late: bool = False
    number: str | None = None  # of their letter


class Proposed(Frozen):
    """Their opposition came with this version of our form, in which these sectors are changed."""

    type: Literal["proposed"] = "proposed"
    party: str
    version: int
    changes: tuple[Changed, ...]


class ProposalStudied(Frozen):
    type: Literal["proposal-studied"] = "proposal-studied"
    entry: int
    verdict: Verdict
    submission: Submission | None = None  # ready to be our revision, unless the study failed
    raised: bool = False  # so that sending it would start the periods anew
    report: str | None = None  # SHA-256 of the stored study
    served_km2: dict[str, tuple[float, float]] = Field(default_factory=dict)  # before and after
    error: str = ""


class PartlyAgreed(Frozen):
    """These stations are agreed as that version has them, while the others are opposed."""

    type: Literal["partly-agreed"] = "partly-agreed"
    party: str
    version: int
    stations: tuple[str, ...]


class StationsConcluded(Frozen):
    """These stations are coordinated with everyone, while the case goes on for the others."""

    type: Literal["stations-concluded"] = "stations-concluded"
    version: int
    stations: tuple[str, ...]


class Ended(Frozen):
    type: Literal["ended"] = "ended"
    party: str
    outcome: Outcome
    words: str = ""  # the conditions (3.7), or how it was resolved
    last_day: date | None = None  # of the period that lapsed
    round: int | None = None  # that their desk withdrew
    number: str | None = None  # of their letter


class TimeGiven(Frozen):
    """The requester gives the consulted operator until this day, or we do so to settle."""

    type: Literal["time-given"] = "time-given"
    party: str
    until: date
    is_to_settle: bool = False
    words: str = ""


class SetAsideMail(Frozen):
    touch: Touch
    account: Account
    ids: tuple[int, ...]


class SilenceProved(Frozen):
    """These mails touched a consultation when its period lapsed, and each was accounted for."""

    type: Literal["silence-proved"] = "silence-proved"
    party: str
    mails: tuple[SetAsideMail, ...]


class Rectified(Frozen):
    """A letter that has left, and is no longer true."""

    entry: int
    is_void: bool  # or else it stands, with corrections


class Drafted(Frozen):
    """An order that waits for staff to confirm it. The fields after `reason` are the order's."""

    type: Literal["drafted"] = "drafted"
    verb: str
    reason: DraftReason
    words: str = ""
    party: str | None = None
    entry: int | None = None
    word: Word | None = None
    outcome: Outcome | None = None
    files: tuple[StoredFile, ...] = ()
    no_conditions: bool = False
    version: int
    stations: tuple[str, ...] = ()
    agree_rest: bool = False
    until: date | None = None
    rectifies: tuple[Rectified, ...] = ()


class DraftSettled(Frozen):
    type: Literal["draft-settled"] = "draft-settled"
    entry: int
    is_confirmed: bool


class Reopened(Frozen):
    type: Literal["reopened"] = "reopened"
    party: str


class Concluded(Frozen):
    type: Literal["concluded"] = "concluded"
    outcome: Outcome
    words: str = ""


class FileNumbered(Frozen):
    """Our administration keeps the case under this number of its own."""

    type: Literal["file-numbered"] = "file-numbered"
    number: str


class Ratified(Frozen):
    type: Literal["ratified"] = "ratified"


class EnteredService(Frozen):
    type: Literal["entered-service"] = "entered-service"
    stations: tuple[str, ...]


class Extended(Frozen):
    type: Literal["extended"] = "extended"
    until: date
    words: str = ""


class Expired(Frozen):
    type: Literal["expired"] = "expired"
    stations: tuple[str, ...] = ()  # none means all


class Letter(Frozen):
    """A letter is due. It says what the history holds up to the end of this decision."""

    type: Literal["letter"] = "letter"
    kind: Kind
    to: Audience
    topic: Topic | None = None
    party: str | None = None  # the addressee, or else the operator that it is about
    version: int
    round: int = 1
    last_day: date | None = None  # the date that it cites
    send_by: date | None = None  # our own last day to send it
    words: str = ""  # a person's own
    files: tuple[StoredFile, ...] = ()  # that staff send with it
    about: int | None = None  # the entry that it is about
    replaces: int | None = None  # the bounced letter that it stands in for
    stations: tuple[str, ...] = ()  # when it is about only some
    rectifies: tuple[Rectified, ...] = ()
    key: str | None = None  # of a step that must happen only once


class LetterSent(Frozen):
    type: Literal["letter-sent"] = "letter-sent"
    entry: int
    number: str | None = None
    message_id: str | None = None
    recipients: tuple[str, ...] = ()


class LetterBounced(Frozen):
    type: Literal["letter-bounced"] = "letter-bounced"
    entry: int
    addresses: tuple[str, ...] = ()  # none when the report names none that we wrote to
    reason: str = ""


class LetterCancelled(Frozen):
    """A letter was cancelled: it had not left yet, and is no longer true."""

    type: Literal["letter-cancelled"] = "letter-cancelled"
    entry: int


class LetterReissued(Frozen):
    """A letter that has not left is written again, with this date and what follows from it."""

    type: Literal["letter-reissued"] = "letter-reissued"
    entry: int
    topic: Topic | None
    last_day: date | None
    send_by: date | None
    stations: tuple[str, ...] = ()  # that it is now about, if those are not all


class LetterRejected(Frozen):
    """Staff dropped a letter that waited for their review."""

    type: Literal["letter-rejected"] = "letter-rejected"
    entry: int


class LetterRepeated(Frozen):
    """The very same mail is sent once more, since they seem not to have it."""

    type: Literal["letter-repeated"] = "letter-repeated"
    entry: int


class Noted(Frozen):
    """Something that was filed, with no effect on any clock."""

    type: Literal["noted"] = "noted"
    what: Literal[
        "note",
        "mail",
        "letter",
        "automatic-reply",
        "delay",
        "member-bounced",
        "repeated-form",
        "earlier-round",
        "from-administration",
        "to-administration",
    ]
    words: str = ""


class Corrected(Frozen):
    """A correction. The entries in `voids` stay in the history, and count no more."""

    type: Literal["corrected"] = "corrected"
    voids: tuple[int, ...]
    words: str = ""


class Redated(Frozen):
    """These entries count as of another day than the one that they bear."""

    type: Literal["redated"] = "redated"
    entries: tuple[int, ...]
    day: date


Fact = Annotated[
    Opened
    | FormReceived
    | Adopted
    | RequestConfirmed
    | Studied
    | StudyRequested
    | Acknowledged
    | ClockStarted
    | Consulted
    | Heard
    | ReplyHeld
    | ReplySettled
    | Returned
    | Opposed
    | Proposed
    | ProposalStudied
    | PartlyAgreed
    | StationsConcluded
    | Ended
    | TimeGiven
    | SilenceProved
    | Drafted
    | DraftSettled
    | Reopened
    | Concluded
    | FileNumbered
    | Ratified
    | EnteredService
    | Extended
    | Expired
    | Letter
    | LetterSent
    | LetterBounced
    | LetterCancelled
    | LetterReissued
    | LetterRejected
    | LetterRepeated
    | Noted
    | Corrected
    | Redated,
    Field(discriminator="type"),
]


class Entry(Frozen):
    number: int  # from 1
    decision: int  # the number of the first entry that was written together with this one
    on: date  # when it happened, which may be before it was recorded
    actor: str  # DESK, or a mail address or user name
    clause: str | None
    evidence: str | None  # "mail:<id>", or what staff said
    fact: Fact
