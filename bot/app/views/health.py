"""Show whether the desk is doing its job."""

from dataclasses import asdict, dataclass
from datetime import datetime, timedelta
from typing import Literal

from bot.app.desk import Desk
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import Health, Undelivered
from bot.store import inbox, key_values, outbox, stations
from bot.store.key_values import Key
from bot.store.tables import LetterRow


@dataclass(frozen=True)
class DeskStatus(Health):
    """The desk's health, with what waits for staff."""

    ok: bool
    held_mail: int


def status(work: UnitOfWork) -> DeskStatus:
    found = health(work)
    return DeskStatus(**asdict(found), ok=found.is_well, held_mail=len(inbox.held(work.session)))


def health(work: UnitOfWork, without_letter: int | None = None) -> Health:
    """Check the mailbox, the outbox and the clock. A digest leaves its own letter out."""
    desk, session = work.desk, work.session
    read_at = key_values.get_time(session, Key.MAILBOX_READ_AT)
    error = key_values.get(session, Key.MAILBOX_ERROR)
    queued = [row for row in outbox.queued(session) if row.id != without_letter]
    read_up_to = read_at and min(read_at, inbox.earliest_unread(session) or read_at)
    return Health(
        mailbox_read_at=read_at,
        is_mailbox_stale=bool(error) or not read_up_to or _is_old(desk, read_up_to),
        mailbox_error=error,
        waiting_to_send=len(queued),
        is_outbox_stuck=any(_is_stuck(desk, row) for row in queued),
        is_clock_in_doubt=bool(key_values.get(session, Key.CLOCK_DOUBT)),
        our_sectors=stations.count_ours(session, desk.rules),
        last_backup_at=key_values.get_time(session, Key.BACKUP_AT),
    )


def undelivered(work: UnitOfWork, since: datetime, without_letter: int | None) -> list[Undelivered]:
    desk, session = work.desk, work.session
    queued = [row for row in outbox.queued(session) if row.id != without_letter]
    found = [_describe(desk, row, "stuck") for row in queued if _is_stuck(desk, row)]
    found += [_describe(desk, row, "bounced") for row in outbox.bounced_since(session, since)]
    return found + [_describe(desk, row, "review") for row in queued if _is_in_review(desk, row)]


def _is_in_review(desk: Desk, row: LetterRow) -> bool:
    return outbox.awaits_review(row, review=desk.settings.policy.review)


def _is_stuck(desk: Desk, row: LetterRow) -> bool:
    return bool(row.error) or (_is_old(desk, row.queued_at) and not _is_in_review(desk, row))


def _is_old(desk: Desk, moment: datetime) -> bool:
    return desk.now() - moment > timedelta(minutes=desk.settings.monitor.stale_minutes)


def _describe(
    desk: Desk, row: LetterRow, state: Literal["stuck", "bounced", "review"]
) -> Undelivered:
    queued_on = desk.day_of(row.queued_at)
    return Undelivered(
        row.id, row.kind, row.case_ref, tuple(row.recipients), queued_on, state, row.error or ""
    )
