"""Bring mail from the mailbox into the database, before anything reads it."""

from collections.abc import Callable
from dataclasses import replace

from sqlmodel import Session

from bot import mail
from bot.app.desk import Desk
from bot.app.logs import log
from bot.mail import Arrival, Mailbox, MailUnavailable, StandIn
from bot.mail.parsing.parser import identity
from bot.procedure.held_mail import Filed
from bot.store import blobs, inbox, key_values
from bot.store.key_values import Key
from bot.store.tables import MailRow, MailState
from bot.worker.attempts import Attempts, SetAside
from bot.worker.intake.step import hold_as_unreadable

_START_BYTES = 64 * 1024  # the whole mail stays in the mailbox


def fetch_mail(
    desk: Desk, attempts: Attempts, mailbox: Mailbox, carry_on: Callable[[], bool] = lambda: True
) -> None:
    """Store new mail for as long as `carry_on`. The mailbox counts as read only if all was."""
    started = desk.now()
    try:
        for arrival in mailbox.fetch(_position(desk, mailbox)):
            _keep_or_set_aside(desk, attempts, arrival)
            mailbox.done(arrival)
            if not carry_on():
                return
    except MailUnavailable as error:
        with desk.database.write() as session:
            key_values.put(session, Key.MAILBOX_ERROR, str(error))
        raise
    with desk.database.write() as session:
        key_values.put(session, Key.MAILBOX_READ_AT, started)
        key_values.put(session, Key.MAILBOX_ERROR, None)


def _position(desk: Desk, mailbox: Mailbox) -> str:
    with desk.database.read() as session:
        stored = key_values.get(session, Key.MAILBOX_POSITION)
    if (position := mailbox.starting_position(stored)) != stored:
        with desk.database.write() as session:
            key_values.put(session, Key.MAILBOX_POSITION, position)
    return position


def _keep_or_set_aside(desk: Desk, attempts: Attempts, arrival: Arrival) -> None:
    task = f"fetch:{blobs.sha256(arrival.raw)}"
    try:
        with attempts.counting(task):
            _keep(desk, arrival)
    except SetAside as error:
        log.error("only the start of a mail is stored, and held for staff: %s", error)
        _keep(desk, replace(arrival, raw=arrival.raw[:_START_BYTES]), is_set_aside=True)
        attempts.forget(task)


def _keep(desk: Desk, arrival: Arrival, *, is_set_aside: bool = False) -> None:
    row = _row_for(desk, arrival, is_set_aside=is_set_aside)
    with desk.database.write() as session:
        if known := inbox.with_fingerprint(session, row.fingerprint):
            _note_return(known, arrival)
        else:
            _take_over_from_stand_ins(session, row)
            inbox.keep(session, row, arrival.raw)
            if is_set_aside:
                hold_as_unreadable(row, arrival.raw)
        key_values.put(session, Key.MAILBOX_POSITION, arrival.position)


def _row_for(desk: Desk, arrival: Arrival, *, is_set_aside: bool) -> MailRow:
    raw, received_at = arrival.raw, desk.now()
    if arrival.received_at and not desk.clock.is_set_by_hand:
        received_at = min(arrival.received_at, received_at)
    row = MailRow(
        fingerprint=blobs.sha256(raw),
        raw=blobs.sha256(raw),
        received_at=received_at,
        oversize=arrival.oversize,
        folder=arrival.folder,
        place=arrival.place,
        is_junk=arrival.is_junk,
        is_old=arrival.is_old,
    )
    if not is_set_aside:
        row.sender, row.message_id = identity(raw)
        row.stand_in = StandIn.WITHHELD if arrival.is_withheld else mail.stand_in_for(raw)
        # The stand-ins of two mails can be alike, and that of one can differ each time.
        known_by = f"{row.stand_in} {row.place}".encode() if row.stand_in and row.place else None
        row.fingerprint = blobs.sha256(known_by) if known_by else mail.fingerprint(raw)
    return row


def _note_return(row: MailRow, arrival: Arrival) -> None:
    """Pass over a mail that came again, unless it was ignored in Junk and is now out of it."""
    if row.filed_as == Filed.JUNK and not arrival.is_junk:
        row.folder, row.is_junk, row.state = arrival.folder, False, MailState.NEW
    elif not row.stand_in:
        log.info("a mail came again, and was passed over")


def _take_over_from_stand_ins(session: Session, row: MailRow) -> None:
    """Give a mail the date of what stood in for it, which then no longer waits for staff."""
    for earlier in inbox.stand_ins_for(session, row):
        row.received_at = min(row.received_at, earlier.received_at)
        row.is_old |= earlier.is_old
        earlier.stand_in = None
        if not earlier.case_ref:
            earlier.state, earlier.hold, earlier.filed_as = MailState.DONE, None, Filed.REPLACED
