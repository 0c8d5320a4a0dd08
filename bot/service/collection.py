"""Bring mail from the mailbox into the database, before anything reads it."""

from collections.abc import Callable

from bot.mail import Arrival, Mailbox, MailUnavailable, fingerprint
from bot.service.desk import Desk
from bot.service.logs import log
from bot.store import inbox, marks
from bot.store.marks import Name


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
            marks.put(session, Name.MAILBOX_ERROR, str(error))
        raise
    with desk.database.write() as session:
        marks.put(session, Name.MAILBOX_READ_AT, started)
        marks.put(session, Name.MAILBOX_ERROR, None)


def _position(desk: Desk, mailbox: Mailbox) -> str:
    with desk.database.read() as session:
        position = marks.get(session, Name.MAILBOX_POSITION)
    if position is None:
        position = mailbox.starting_position()
        with desk.database.write() as session:
            marks.put(session, Name.MAILBOX_POSITION, position)
    return position


def _keep(desk: Desk, arrival: Arrival) -> None:
    received_at = now = desk.now()
    if arrival.received_at and not desk.clock.is_set_by_hand:
        received_at = min(arrival.received_at, now)
    with desk.database.write() as session:
        print_ = fingerprint(arrival.raw)
        if not inbox.keep(session, arrival.raw, print_, received_at, oversize=arrival.oversize):
            log.info("a mail came again, and was passed over")
        marks.put(session, Name.MAILBOX_POSITION, arrival.position)
