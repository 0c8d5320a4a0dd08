"""Show the mail from our administration that waits for staff."""

from datetime import date

from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import Correspondence
from bot.store import correspondence
from bot.store.tables import CorrespondenceRow
from config.model import Frozen


class CorrespondenceListing(Frozen):
    id: int
    received: date
    due: date | None
    case: str | None
    file_number: str | None
    sender: str
    subject: str


def correspondence_list(work: UnitOfWork) -> list[CorrespondenceListing]:
    return [
        CorrespondenceListing(
            id=each.id,
            received=each.received_on,
            due=each.due_on,
            case=each.ref,
            file_number=each.file_number,
            sender=each.sender,
            subject=each.subject,
        )
        for each in waiting_correspondence(work)
    ]


def waiting_correspondence(work: UnitOfWork) -> list[Correspondence]:
    return [one_correspondence(work, row.mail_id) for row in correspondence.waiting(work.session)]


def correspondence_of(work: UnitOfWork, mail_id: int) -> Correspondence | None:
    is_theirs = work.session.get(CorrespondenceRow, mail_id) is not None
    return one_correspondence(work, mail_id) if is_theirs else None


def one_correspondence(work: UnitOfWork, mail_id: int) -> Correspondence:
    row, mail = work.session.get_one(CorrespondenceRow, mail_id), work.mail(mail_id)
    of_its_case = work.case(mail.case_ref).file_number if mail.case_ref else None
    return Correspondence(
        id=mail.id,
        sender=mail.sender,
        subject=mail.subject,
        received_on=work.desk.day_of(mail.received_at),
        token=mail.token,
        ref=mail.case_ref,
        file_number=of_its_case or row.file_number,
        due_on=row.due_on,
    )
