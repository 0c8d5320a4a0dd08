"""Whether the desk is doing its job."""

import urllib.request
from datetime import datetime, timedelta
from typing import Literal

from sqlmodel import Session

from bot.app.desk import Desk
from bot.app.logs import log
from bot.letters.contents import Health, Undelivered
from bot.store import inbox, key_values, outbox, stations
from bot.store.key_values import Key
from bot.store.tables import LetterRow

_HEARTBEAT_TIMEOUT_SECONDS = 10


def health(desk: Desk, session: Session) -> Health:
    read_at = key_values.get_time(session, Key.MAILBOX_READ_AT)
    error = key_values.get(session, Key.MAILBOX_ERROR)
    queued = outbox.queued(session)
    read_up_to = read_at and min(read_at, inbox.earliest_unread(session) or read_at)
    return Health(
        mailbox_read_at=read_at,
        is_mailbox_stale=bool(error) or not read_up_to or _is_old(desk, read_up_to),
        mailbox_error=error,
        waiting_to_send=len(queued),
        is_outbox_stuck=any(_is_stuck(desk, row) for row in queued),
        is_clock_in_doubt=bool(key_values.get(session, Key.CLOCK_DOUBT)),
        our_sectors=sum(1 for _ in stations.register(session, desk.rules, ours=True)),
        last_backup_at=key_values.get_time(session, Key.BACKUP_AT),
    )


def undelivered(desk: Desk, session: Session, since: datetime) -> list[Undelivered]:
    queued = outbox.queued(session)
    found = [_describe(desk, row, "stuck") for row in queued if _is_stuck(desk, row)]
    found += [_describe(desk, row, "bounced") for row in outbox.bounced_since(session, since)]
    return found + [_describe(desk, row, "review") for row in queued if _is_in_review(desk, row)]


def send_heartbeat(desk: Desk) -> None:
    """Only a desk that is well calls in, so that a monitor notices a sick one like a dead one."""
    url = desk.settings.monitor.heartbeat_url
    if not url:
        return
    with desk.database.read() as session:
        is_well = health(desk, session).is_well
    try:
        if is_well:
            urllib.request.urlopen(url, timeout=_HEARTBEAT_TIMEOUT_SECONDS).close()
    except (OSError, ValueError) as error:
        # Such a URL is a secret of its own, and an error's text can quote it.
        log.warning("the heartbeat did not get through (%s)", type(error).__name__)


def _is_in_review(desk: Desk, row: LetterRow) -> bool:
    return desk.settings.policy.review and outbox.awaits_review(row)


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
