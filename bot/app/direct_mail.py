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
from bot.procedure.submission import Submission
from bot.procedure.terms import Audience, Kind
from bot.store.tables import LetterRow
from config.countries import Language
from config.model import Frozen
from forms.sector import Sector

_Value = Annotated[
    StrictInt | Annotated[date, Strict()] | str | None, Field(union_mode="left_to_right")
]


class Help(Frozen):
    type: Literal["help"] = "help"
    language: Language


class Status(Frozen):
    type: Literal["status"] = "status"
    language: Language
    operator: str | None  # whose cases; None for staff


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
    answering: mail.Mail | None = None,
) -> None:
    in_reply_to = answering.message_id if answering else None
    direct = DirectMail(content=content, is_answer=answering is not None, in_reply_to=in_reply_to)
    row = LetterRow(
        kind=_kind(content),
        audience=audience,
        case_ref=content.ref if isinstance(content, CommandResult) else None,
        number=work.letter_number() if audience is Audience.ADMINISTRATION else None,
        message_id=mail.new_message_id(work.desk.settings.desk.address),
        content=direct.model_dump_json(),
        is_slow=isinstance(content, Digest | RatificationRequest),
        recipients=list(to),
        pending=list(to),
        queued_at=work.desk.now(),
        dated_on=work.desk.today(),
    )
    work.session.add(row)


def tell_staff(work: UnitOfWork, content: Content) -> None:
    queue(work, content, Audience.STAFF, work.desk.settings.desk.staff)


def alert_staff(work: UnitOfWork, topic: DeskTopic, detail: str) -> None:
    tell_staff(work, DeskAlert(topic=topic, detail=detail))


def _kind(content: Content) -> str:
    """Return the mail's X-Coordination-Letter."""
    match content:
        case HeldSummary(is_reminder=True):
            return Kind.STAFF_REMINDER
        case HeldSummary() | ReviewRequest():
            return Kind.STAFF_DECISION
        case CommandResult() | DeskAlert():
            return Kind.STAFF_ALERT
    return content.type
