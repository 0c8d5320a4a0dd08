"""Queue mail that is no entry of a case's history: answers, summaries, alerts and the digest.

Only what the mail is to say is stored here. The worker renders it after the commit, as it does a
case's letters. This JSON is a stored format: add fields with defaults only.
"""

from collections.abc import Sequence
from datetime import date, datetime
from typing import Annotated, Literal

from pydantic import Field, Strict, StrictInt

from bot import mail
from bot.app.unit_of_work import UnitOfWork
from bot.letters.direct.staff_notices import DeskTopic
from bot.procedure.submission import StoredFile, Submission
from bot.procedure.terms import Audience, Kind
from bot.store.tables import LetterRow, MailRow
from config.countries import Language
from config.model import Frozen
from forms.sector import Sector

_Value = Annotated[
    StrictInt | Annotated[date, Strict()] | str | None, Field(union_mode="left_to_right")
]


class Help(Frozen):
    type: Literal["help"] = "help"
    language: Language
    is_for_staff: bool = False


class Status(Frozen):
    type: Literal["status"] = "status"
    language: Language
    operator: str | None  # whose cases; None for staff and for the administration
    is_for_administration: bool = False
    search: str = ""  # a site, a town, an operator or a reference


class Verification(Frozen):
    type: Literal["verification"] = "verification"
    language: Language
    submission: Submission


class HeldSummary(Frozen):
    type: Literal["held-summary"] = "held-summary"
    mails: tuple[int, ...]
    is_reminder: bool


class ReviewRequest(Frozen):
    type: Literal["review-request"] = "review-request"
    letters: tuple[int, ...]


class CommandResult(Frozen):
    type: Literal["command-result"] = "command-result"
    ref: str | None
    verb: str | None
    entries: tuple[int, ...] = ()  # that it added to the case
    refusal: str | None = None
    values: dict[str, _Value] = Field(default_factory=dict)  # of the refusal


class DeskAlert(Frozen):
    type: Literal["desk-alert"] = "desk-alert"
    topic: DeskTopic
    detail: str


class RatificationRequest(Frozen):
    type: Literal["ratification-request"] = "ratification-request"
    sectors: tuple[Sector, ...]


class AdministrationWrote(Frozen):
    type: Literal["administration-wrote"] = "administration-wrote"
    mail: int
    ref: str | None
    is_reminder: bool = False


class AdministrationAnswer(Frozen):
    type: Literal["answer"] = "answer"
    mail: int
    ref: str | None
    words: str
    files: tuple[StoredFile, ...] = ()


class SignInCode(Frozen):
    type: Literal["sign-in"] = "sign-in"
    code: str
    language: Language


class Digest(Frozen):
    type: Literal["digest"] = "digest"
    since: datetime


Content = (
    Help
    | Status
    | Verification
    | HeldSummary
    | ReviewRequest
    | CommandResult
    | DeskAlert
    | RatificationRequest
    | AdministrationWrote
    | AdministrationAnswer
    | SignInCode
    | Digest
)


class DirectMail(Frozen):
    """What the outbox keeps of such a mail until it is rendered."""

    content: Content = Field(discriminator="type")
    is_answer: bool = False
    in_reply_to: str | None = None


def queue(
    work: UnitOfWork,
    content: Content,
    audience: Audience,
    to: Sequence[str],
    *,
    answering: mail.Mail | MailRow | None = None,
) -> LetterRow:
    in_reply_to = answering.message_id if answering else None
    is_numbered = isinstance(content, RatificationRequest | AdministrationAnswer)
    direct = DirectMail(content=content, is_answer=answering is not None, in_reply_to=in_reply_to)
    row = LetterRow(
        kind=_kind(content),
        audience=audience,
        case_ref=getattr(content, "ref", None),
        number=work.letter_number() if is_numbered else None,
        message_id=mail.new_message_id(work.desk.settings.desk.address),
        content=direct.model_dump_json(),
        is_slow=isinstance(content, Digest | RatificationRequest),
        recipients=list(to),
        pending=list(to),
        queued_at=work.desk.now(),
        dated_on=work.desk.today(),
    )
    work.session.add(row)
    return row


def tell_staff(work: UnitOfWork, content: Content) -> None:
    queue(work, content, Audience.STAFF, work.desk.settings.desk.staff)


def alert_staff(work: UnitOfWork, topic: DeskTopic, detail: str) -> None:
    tell_staff(work, DeskAlert(topic=topic, detail=detail))


def _kind(content: Content) -> str:
    """Return the mail's X-Coordination-Letter."""
    match content:
        case HeldSummary(is_reminder=True) | AdministrationWrote(is_reminder=True):
            return Kind.STAFF_REMINDER
        case HeldSummary() | ReviewRequest() | AdministrationWrote():
            return Kind.STAFF_DECISION
        case CommandResult() | DeskAlert():
            return Kind.STAFF_ALERT
    return content.type
