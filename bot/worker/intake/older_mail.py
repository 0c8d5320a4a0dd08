"""Note the clues of mail that a release without them stored, the latest first."""

from bot import mail
from bot.app.desk import Desk
from bot.app.logs import log
from bot.app.unit_of_work import reading, writing
from bot.procedure.deadlines.days import Period
from bot.store import clues, key_values
from bot.store.database import StoreUnavailable
from bot.store.key_values import Key
from bot.store.tables import MailRow, MailState
from bot.worker.attempts import Attempts
from bot.worker.intake.holding import guard_held_form
from bot.worker.intake.received import Received
from bot.worker.intake.step import examine


def index_next(desk: Desk, attempts: Attempts) -> bool:
    """Index one mail. One that cannot be read gets no clues, and so counts as unreadable."""
    with reading(desk) as work:
        if not (mail_id := clues.unindexed_through(work.session)):
            return False
        row = work.session.get(MailRow, mail_id)
        is_due = row and row.state != MailState.NEW and not clues.get(work.session, mail_id)
        raw = work.load(row.raw) if row and is_due else None
    try:
        if row and raw is not None:
            with attempts.counting(f"read:{mail_id}"):
                _index(desk, mail_id, mail.parse(raw, oversize=row.oversize))
    except StoreUnavailable:
        raise
    except Exception:
        log.exception("mail %d could not be read again", mail_id)
    with writing(desk) as work:
        key_values.put(work.session, Key.UNINDEXED_THROUGH, str(mail_id - 1))
    return True


def _index(desk: Desk, mail_id: int, parsed: mail.Mail) -> None:
    parsed, enclosed, found = examine(desk, parsed)
    with writing(desk) as work:
        row = work.mail(mail_id)
        clues.put(work.session, mail_id, found)
        longest = Period.of(desk.rules.periods.oppose_many, desk.day_of(row.received_at))
        if row.state == MailState.HELD and desk.today() <= longest.last_day:
            guard_held_form(Received(work, row, parsed, enclosed, found))
