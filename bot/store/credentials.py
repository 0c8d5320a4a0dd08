"""The hashes of sign-in codes, sessions, calendar keys and API tokens."""

from collections.abc import Sequence
from datetime import datetime

from sqlmodel import Session, col, delete, select

from bot.store.tables import CredentialRow


def having(session: Session, **values: object) -> Sequence[CredentialRow]:
    query = select(CredentialRow).filter_by(**values)
    return session.exec(query.order_by(col(CredentialRow.name))).all()


def remove(session: Session, **values: object) -> int:
    return session.exec(delete(CredentialRow).filter_by(**values)).rowcount


def remove_expired(session: Session, now: datetime) -> None:
    session.exec(delete(CredentialRow).where(col(CredentialRow.expires_at) <= now))
