"""Bring mail from the mailbox into the database, before anything reads it."""

from collections.abc import Callable

from bot.app.desk import Desk
from bot.app.logs import log
from bot.mail import Arrival, Mailbox, MailUnavailable, fingerprint
from bot.store import inbox, key_values
from bot.store.key_values import Key


def collect(desk: Desk, mailbox: Mailbox, carry_on: Callable[[], bool] = lambda: True) -> None:
    """`carry_on` is asked after each mail. The mailbox counts as read only if all of it was."""
    started = desk.now()
    try:
        for arrival in mailbox.fetch(_position(desk, mailbox)):
            _keep(desk, arrival)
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


def _keep(desk: Desk, arrival: Arrival) -> None:
    received_at = now = desk.now()
    if arrival.received_at and not desk.clock.is_set_by_hand:
        received_at = min(arrival.received_at, now)
    with desk.database.write() as session:
        print_ = fingerprint(arrival.raw)
        if not inbox.keep(session, arrival.raw, print_, received_at, oversize=arrival.oversize):
            log.info("a mail came again, and was passed over")
        key_values.put(session, Key.MAILBOX_POSITION, arrival.position)
