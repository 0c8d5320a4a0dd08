"""The count of deaths over each piece of work."""

from datetime import datetime

from sqlalchemy import delete, insert
from sqlmodel import Session, col

from bot.store.tables import AttemptRow


def get(session: Session, task: str) -> AttemptRow | None:
    return session.get(AttemptRow, task)


def put(session: Session, task: str, deaths: int, now: datetime) -> None:
    """Store the count. A count of 0 takes no row."""
    session.exec(delete(AttemptRow).where(col(AttemptRow.task) == task))
    if deaths:
        session.exec(insert(AttemptRow).values(task=task, deaths=deaths, tried_at=now))
