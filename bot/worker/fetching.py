"""Bring mail from the mailbox into the database, before anything reads it."""

from collections.abc import Callable
from dataclasses import replace

from bot.app.desk import Desk
from bot.app.logs import log
from bot.mail import Arrival, Mailbox, MailUnavailable, fingerprint
from bot.store import blobs, inbox, key_values
from bot.store.key_values import Key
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
        position = key_values.get(session, Key.MAILBOX_POSITION)
    if position is None:
        position = mailbox.starting_position()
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
    received_at = now = desk.now()
    if arrival.received_at and not desk.clock.is_set_by_hand:
        received_at = min(arrival.received_at, now)
    print_ = blobs.sha256(arrival.raw) if is_set_aside else fingerprint(arrival.raw)
    with desk.database.write() as session:
        row = inbox.keep(session, arrival.raw, print_, received_at, oversize=arrival.oversize)
        if not row:
            log.info("a mail came again, and was passed over")
        elif is_set_aside:
            hold_as_unreadable(row, arrival.raw)
        key_values.put(session, Key.MAILBOX_POSITION, arrival.position)
