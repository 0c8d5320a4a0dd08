"""Mail that goes out."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cache

from sqlalchemy import bindparam, case, exists
from sqlalchemy.orm import aliased
from sqlmodel import Session, col, func, or_, select
from sqlmodel.sql.expression import SelectOfScalar

from bot.procedure.terms import Audience, Kind
from bot.store.tables import CaseRow, LetterRow, LetterState

# Other operators first: it is their letters that keep a deadline.
_URGENCY = case((col(LetterRow.audience) == Audience.OPERATOR, 0), else_=1)
# Under review, a letter that reports another does not leave before it.
_REPORTS = (Kind.START_NOTICE, Kind.DISPUTE_NOTICE, Kind.RESULT_NOTICE, Kind.CLOSING)
_REPORTED = (Kind.REQUEST, Kind.OPPOSITION, Kind.AGREEMENT, Kind.WITHDRAWAL)
_IS_NEWS = (col(LetterRow.audience) == Audience.STAFF) & col(LetterRow.entry).is_not(None)
_IS_UNWRITTEN = (col(LetterRow.state) == LetterState.QUEUED, col(LetterRow.raw).is_(None))
_IS_WRITTEN = col(LetterRow.raw) > ""  # SQLite uses no index for "is not null"
_IS_NOT_SKIPPED = col(LetterRow.id).not_in(bindparam("skip", expanding=True))


def queued(session: Session) -> Sequence[LetterRow]:
    return session.exec(_queued()).all()


def next_unwritten(session: Session, *, is_slow: bool, skip: Iterable[int]) -> LetterRow | None:
    """Return the next letter to write. Asking for each audience apart spares sorting the queue."""
    values = {"skip": list(skip)}
    firsts = session.exec(_first_unwritten(is_slow=is_slow), params=values).all()
    return min(firsts, key=lambda row: (row.audience != Audience.OPERATOR, row.id), default=None)


def unwritten_news(
    session: Session, *, skip: Iterable[int], settled_by: datetime, is_busy: bool
) -> Sequence[LetterRow]:
    """Return all the unwritten letters to staff of one case, in their order.

    A case waits while more may follow: while the desk `is_busy`, or its study is due. One whose
    first letter was queued before `settled_by` waits no longer.
    """
    values = {"skip": list(skip), "settled_by": settled_by}
    first = session.exec(_first_news(is_busy=is_busy), params=values).first()
    return session.exec(_news().where(LetterRow.case_ref == first.case_ref)).all() if first else ()


def carried_by(session: Session, letter: LetterRow) -> Sequence[LetterRow]:
    query = select(LetterRow).where(LetterRow.carried_by == letter.id)
    return session.exec(query).all() if letter.audience == Audience.STAFF else ()


def next_to_send(session: Session, *, review: bool, skip: Iterable[int]) -> LetterRow | None:
    return session.exec(_first_to_send(review=review), params={"skip": list(skip)}).first()


# The worker asks these all the time, and building a query takes longer than running it.
@cache
def _first_unwritten(*, is_slow: bool) -> SelectOfScalar[LetterRow]:
    ids = select(LetterRow.id).where(*_IS_UNWRITTEN, LetterRow.is_slow == is_slow)
    first = (
        ids.where(~_IS_NEWS, _IS_NOT_SKIPPED).order_by(col(LetterRow.id)).limit(1).correlate(None)
    )
    firsts = [first.where(LetterRow.audience == each).scalar_subquery() for each in Audience]
    return select(LetterRow).where(col(LetterRow.id).in_(firsts))


@cache
def _news() -> SelectOfScalar[LetterRow]:
    return _queued().where(col(LetterRow.raw).is_(None), _IS_NEWS)


@cache
def _first_news(*, is_busy: bool) -> SelectOfScalar[LetterRow]:
    is_ready = col(LetterRow.queued_at) < bindparam("settled_by")
    if not is_busy:
        is_ready |= ~col(CaseRow.study_is_due)
    return _news().join(CaseRow).where(is_ready, _IS_NOT_SKIPPED).limit(1)


@cache
def _first_to_send(*, review: bool) -> SelectOfScalar[LetterRow]:
    query = _queued().where(_IS_WRITTEN, _IS_NOT_SKIPPED)
    if not review:
        return query.where(or_(~col(LetterRow.needs_review), col(LetterRow.is_released))).limit(1)
    query = query.where(or_(LetterRow.audience == Audience.STAFF, col(LetterRow.is_released)))
    earlier = aliased(LetterRow)
    waits = exists().where(
        col(earlier.case_ref) == LetterRow.case_ref,
        col(earlier.id) < LetterRow.id,
        col(earlier.state) == LetterState.QUEUED,
        col(earlier.sent_at).is_(None),
        col(earlier.kind).in_(_REPORTED),
    )
    return query.where(or_(col(LetterRow.kind).not_in(_REPORTS), ~waits)).limit(1)


def acknowledgements_to_write(session: Session, *, up_to: int) -> int:
    """Count the acknowledgements that wait to be rendered.

    Those that have failed are not counted, since they may wait for long.
    """
    query = select(LetterRow.id).where(*_IS_UNWRITTEN, col(LetterRow.error).is_(None))
    query = query.where(LetterRow.audience == Audience.OPERATOR)
    return len(session.exec(query.where(LetterRow.kind == Kind.ACKNOWLEDGEMENT).limit(up_to)).all())


def awaits_review(letter: LetterRow, *, review: bool) -> bool:
    """Say whether a letter waits for staff to release it. `review` is the policy."""
    is_reviewed = letter.needs_review or (review and letter.audience != Audience.STAFF)
    return letter.state == LetterState.QUEUED and is_reviewed and not letter.is_released


def in_review(session: Session, *, review: bool) -> list[LetterRow]:
    query = _queued() if review else _queued().where(col(LetterRow.needs_review))
    return [row for row in session.exec(query) if awaits_review(row, review=review)]


def last_id(session: Session) -> int:
    return session.exec(select(func.max(LetterRow.id))).one() or 0


def after(session: Session, letter: int) -> Sequence[LetterRow]:
    return session.exec(_queued().where(LetterRow.id > letter)).all()


def of_case(session: Session, ref: str) -> Sequence[LetterRow]:
    query = select(LetterRow).where(LetterRow.case_ref == ref)
    return session.exec(query.order_by(col(LetterRow.id))).all()


def with_id(session: Session, message_id: str) -> LetterRow | None:
    return session.exec(select(LetterRow).where(LetterRow.message_id == message_id)).first()


def with_ids(session: Session, message_ids: Sequence[str]) -> Sequence[LetterRow]:
    query = select(LetterRow).where(col(LetterRow.message_id).in_(message_ids))
    return session.exec(query).all() if message_ids else ()


def with_number(session: Session, number: str) -> LetterRow | None:
    return session.exec(select(LetterRow).where(LetterRow.number == number)).first()


def sent_since(session: Session, since: datetime) -> Sequence[LetterRow]:
    """Return the letters that were sent since a moment, the latest first."""
    query = select(LetterRow).where(col(LetterRow.sent_at) >= since)
    return session.exec(query.order_by(col(LetterRow.id).desc())).all()


def bounced_since(session: Session, since: datetime) -> Sequence[LetterRow]:
    return session.exec(select(LetterRow).where(col(LetterRow.bounced_at) >= since)).all()


def _queued() -> SelectOfScalar[LetterRow]:
    query = select(LetterRow).where(LetterRow.state == LetterState.QUEUED)
    return query.order_by(_URGENCY, col(LetterRow.id))
