"""Single values by key: counters, the place in the mailbox, and the times of last things."""

from datetime import datetime
from enum import StrEnum

from sqlmodel import Session

from bot.store.tables import KeyValueRow


class Key(StrEnum):
    MAILBOX_POSITION = "mailbox-position"
    MAILBOX_READ_AT = "mailbox-read-at"
    MAILBOX_ERROR = "mailbox-error"
    DIGEST_DUE_AT = "digest-due-at"  # of the latest digest that was queued
    DIGEST_SENT_AT = "digest-sent-at"
    HELD_TOLD_AT = "held-told-at"
    ACCOUNT_FAULT_ON = "account-fault-on"
    CLOCK_DOUBT = "clock-doubt"
    SWEEP_FAULT_ON = "sweep-fault-on"  # followed by the case
    UNINDEXED_THROUGH = "unindexed-through"
    BACKUP_AT = "backup-at"


def get(session: Session, name: str) -> str | None:
    row = session.get(KeyValueRow, name)
    return row.value or None if row else None


def get_time(session: Session, name: Key) -> datetime | None:
    value = get(session, name)
    return datetime.fromisoformat(value) if value else None


def put(session: Session, name: str, value: str | datetime | None) -> None:
    text = value.isoformat() if isinstance(value, datetime) else value or ""
    session.merge(KeyValueRow(name=name, value=text))


def count(session: Session, series: str) -> int:
    """The next number of a series, from 1. It is never given again."""
    number = int(get(session, f"count:{series}") or 0) + 1
    put(session, f"count:{series}", str(number))
    return number
