"""The count of deaths over each piece of work."""

from datetime import datetime

from sqlalchemy import bindparam, delete, insert, select
from sqlmodel import Session, col

from bot.store.tables import AttemptRow

# Built once, since every piece of work runs them.
_IS_THE_TASK = col(AttemptRow.task) == bindparam("name")
_COUNT = select(col(AttemptRow.deaths)).where(_IS_THE_TASK)
_DELETE, _INSERT = delete(AttemptRow).where(_IS_THE_TASK), insert(AttemptRow)


def deaths(session: Session, task: str) -> int:
    return session.connection().scalar(_COUNT, {"name": task}) or 0


def last_tried_at(session: Session, task: str) -> datetime | None:
    row = session.get(AttemptRow, task)
    return row.tried_at if row else None


def put(session: Session, task: str, count: int, now: datetime) -> None:
    """Store the count. A count of 0 takes no row."""
    connection = session.connection()
    connection.execute(_DELETE, {"name": task})
    if count:
        connection.execute(_INSERT, {"task": task, "deaths": count, "tried_at": now})
