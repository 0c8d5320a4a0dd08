"""Show the mail that came in."""

from dataclasses import asdict
from datetime import date

from bot.app.desk import Desk
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import HeldMail
from bot.procedure.held_mail import HeldForm, Hold
from bot.store import inbox
from bot.store.tables import MailRow
from config.model import Frozen


class MailListing(Frozen):
    id: int
    received: date
    state: str
    reason: str | None  # why it is held
    case: str | None
    sender: str
    subject: str


def mail_list(work: UnitOfWork, last: int | None = None) -> list[MailListing]:
    """List the mail that waits for staff, or else the `last` so many, held or not."""
    return [
        MailListing(
            id=row.id,
            received=work.desk.day_of(row.received_at),
            state=row.state,
            reason=row.hold,
            case=row.case_ref,
            sender=row.sender,
            subject=row.subject,
        )
        for row in (inbox.latest(work.session, last) if last else inbox.held(work.session))
    ]


def raw_mail(work: UnitOfWork, mail_id: int) -> bytes:
    return work.load(work.mail(mail_id).raw)


def held_mail(desk: Desk, row: MailRow) -> HeldMail:
    """Describe a held mail for staff's summary and the digest."""
    received_on = desk.day_of(row.received_at)
    days = asdict(HeldForm.received(received_on, desk.rules)) if row.may_be_form else {}
    return HeldMail(
        id=row.id,
        sender=row.sender,
        subject=row.subject,
        received_on=received_on,
        reason=Hold(row.hold or Hold.UNREADABLE),
        token=row.token,
        may_be_form=row.may_be_form,
        operator=row.party,
        excerpt=row.excerpt,
        **days,
    )
