"""Read the next stored mail. One bad mail is set aside, and never stops the rest."""

from bot import mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import reading, writing
from bot.procedure.held_mail import Hold
from bot.store import inbox
from bot.store.database import StoreUnavailable
from bot.store.tables import MailRow, MailState
from bot.worker.attempts import Attempts
from bot.worker.intake.classification import classify
from bot.worker.intake.enclosed import read_enclosed
from bot.worker.intake.received import Received


def read_next(desk: Desk, attempts: Attempts) -> bool:
    with reading(desk) as work:
        row = inbox.next_unread(work.session)
        if not row:
            return False
        raw = work.load(row.raw)
    task = f"read:{row.id}"
    try:
        with attempts.counting(task):
            _read(desk, row.id, mail.parse(raw, oversize=row.oversize))
    except StoreUnavailable:
        raise
    except Exception:
        log.exception("mail %d could not be read, and is set aside for staff", row.id)
        with writing(desk) as work:
            hold_as_unreadable(work.mail(row.id), raw)
        attempts.forget(task)
    return True


def hold_as_unreadable(row: MailRow, raw: bytes) -> None:
    """Hold a mail for staff. Its sender is kept, since held mail from a party stops their clock."""
    row.sender, row.subject = mail.glance(raw)
    row.state, row.hold, row.may_be_form = MailState.HELD, Hold.UNREADABLE, True


def _read(desk: Desk, mail_id: int, parsed: mail.Mail) -> None:
    enclosed = read_enclosed(desk, parsed)
    with writing(desk) as work:
        row = work.mail(mail_id)
        if row.state != MailState.NEW:
            return
        row.sender, row.subject, row.message_id = parsed.sender, parsed.subject, parsed.message_id
        row.state, row.hold = MailState.DONE, None
        received = Received(work, row, parsed, enclosed)
        handle = classify(received)
        handle(received)
    result = f"held ({row.hold})" if row.hold else handle.__name__.replace("_", " ")
    log.info(
        "mail %d from %s: %s", row.id, row.sender or "nobody", result, extra=about(row.case_ref)
    )
