"""Mail that came in."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from sqlmodel import Session, col, func, or_, select

from bot.procedure import Word
from bot.store import blobs
from bot.store.tables import MailRow, MailState
from config.model import Frozen


class MailAssignment(Frozen):
    """Staff's word that a mail is an operator's, on a case. Its JSON is a stored format."""

    ref: str
    party: str
    word: Word | None = None  # what it amounts to, if staff said that too
    is_read: bool = False


def assignments_of(row: MailRow) -> list[MailAssignment]:
    return [MailAssignment.model_validate_json(text) for text in row.assignments]


def set_assignments(row: MailRow, assignments: Iterable[MailAssignment]) -> None:
    row.assignments = [assignment.model_dump_json() for assignment in assignments]


def keep(session: Session, row: MailRow, raw: bytes) -> None:
    row.raw = blobs.put(session, raw)
    session.add(row)


def with_fingerprint(session: Session, fingerprint: str) -> MailRow | None:
    return session.exec(select(MailRow).where(MailRow.fingerprint == fingerprint)).first()


def stand_ins(session: Session) -> Sequence[MailRow]:
    """Return what stands in for mail that the server has yet to hand over."""
    return session.exec(select(MailRow).where(col(MailRow.stand_in) > "")).all()


def stand_ins_for(session: Session, mail: MailRow) -> list[MailRow]:
    """Return those at the same place as a mail, or with its sender and Message-ID."""
    return [
        row
        for row in stand_ins(session)
        if (mail.place and row.place == mail.place)
        or (mail.message_id and (row.message_id, row.sender) == (mail.message_id, mail.sender))
    ]


def next_unread(session: Session) -> MailRow | None:
    query = select(MailRow).where(MailRow.state == MailState.NEW)
    return session.exec(query.order_by(col(MailRow.id)).limit(1)).first()


def unread(session: Session) -> set[int]:
    return set(session.exec(select(MailRow.id).where(MailRow.state == MailState.NEW)))


def earliest_unread(session: Session) -> datetime | None:
    query = select(MailRow.received_at).where(MailRow.state == MailState.NEW)
    return session.exec(query.order_by(col(MailRow.received_at)).limit(1)).first()


def held(session: Session, **having: object) -> Sequence[MailRow]:
    """Return the held mail: all of it, or what has these values in these columns."""
    query = select(MailRow).filter_by(state=MailState.HELD, **having)
    return session.exec(query.order_by(col(MailRow.id))).all()


def received_since(session: Session, since: datetime) -> Sequence[MailRow]:
    query = select(MailRow).where(MailRow.received_at >= since)
    return session.exec(query.order_by(col(MailRow.id))).all()


def newest_id(session: Session) -> int | None:
    return session.exec(select(func.max(MailRow.id))).one()


def latest(session: Session, count: int | None, text: str = "") -> Sequence[MailRow]:
    """Return the last so many mails that have this text in their sender, subject or Message-ID."""
    columns = (col(MailRow.sender), col(MailRow.subject), col(MailRow.message_id))
    query = select(MailRow).where(or_(*(c.icontains(text, autoescape=True) for c in columns)))
    return session.exec(query.order_by(col(MailRow.id).desc()).limit(count)).all()[::-1]


def of_case(session: Session, ref: str) -> Sequence[MailRow]:
    query = select(MailRow).where(MailRow.case_ref == ref, MailRow.state == MailState.DONE)
    return session.exec(query.order_by(col(MailRow.id))).all()


def placed_as(session: Session, message_id: str) -> Sequence[MailRow]:
    """Return the mails with this Message-ID that were placed in a case.

    There may be several, since some senders reuse one.
    """
    is_placed = col(MailRow.case_ref).is_not(None)
    return session.exec(select(MailRow).where(MailRow.message_id == message_id, is_placed)).all()


def answers_since(session: Session, sender: str, since: datetime) -> int:
    query = select(func.sum(MailRow.answers)).where(MailRow.sender == sender)
    return session.exec(query.where(MailRow.received_at > since)).one() or 0
