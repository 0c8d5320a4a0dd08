"""Read stored mail, one at a time. One bad mail is set aside, and never stops the rest."""

from bot import mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork
from bot.procedure.held_mail import Hold
from bot.store import blobs, inbox
from bot.store.database import StoreUnavailable
from bot.store.tables import MailRow, MailState
from bot.worker.intake.classification import route
from bot.worker.intake.enclosed import read_enclosed
from bot.worker.intake.received import Received

_MOST_ATTEMPTS = 3


def read_next(desk: Desk) -> bool:
    with desk.database.read() as session:
        row = inbox.next_unread(session)
        if not row:
            return False
        raw = blobs.get(session, row.raw)
    try:
        if row.attempts >= _MOST_ATTEMPTS:
            raise RuntimeError(f"the desk died each of the {row.attempts} times that it read this")
        _read(desk, row.id, _parse(desk, row, raw))
    except StoreUnavailable:
        raise
    except Exception:
        log.exception("mail %d could not be read, and is set aside for staff", row.id)
        _set_aside(desk, row.id, raw)
    return True


def _parse(desk: Desk, row: MailRow, raw: bytes) -> mail.Mail:
    """The attempt is counted first, so that a mail that kills the process cannot do so for ever."""
    _count_attempts(desk, row.id, row.attempts + 1)
    parsed = mail.parse(raw, oversize=row.oversize)
    _count_attempts(desk, row.id, 0)
    return parsed


def _count_attempts(desk: Desk, mail_id: int, attempts: int) -> None:
    with desk.database.write() as session:
        session.get_one(MailRow, mail_id).attempts = attempts


def _read(desk: Desk, mail_id: int, parsed: mail.Mail) -> None:
    enclosed = read_enclosed(desk, parsed)
    with desk.database.write() as session:
        row = session.get_one(MailRow, mail_id)
        if row.state != MailState.NEW:
            return
        row.sender, row.subject, row.message_id = parsed.sender, parsed.subject, parsed.message_id
        row.state, row.hold = MailState.DONE, None
        received = Received(UnitOfWork(desk, session), row, parsed, enclosed)
        handle = route(received)
        handle(received)
    result = f"held ({row.hold})" if row.hold else handle.__name__.replace("_", " ")
    log.info(
        "mail %d from %s: %s", row.id, row.sender or "nobody", result, extra=about(row.case_ref)
    )


def _set_aside(desk: Desk, mail_id: int, raw: bytes) -> None:
    """Its sender is kept if at all possible, since held mail from a party stops their clock."""
    sender, subject = mail.glance(raw)
    with desk.database.write() as session:
        row = session.get_one(MailRow, mail_id)
        row.sender, row.subject = sender, subject
        row.state, row.hold, row.may_be_form = MailState.HELD, Hold.UNREADABLE, True
