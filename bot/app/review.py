"""Review mode: letters to the outside wait until staff release them."""

from collections.abc import Sequence

from bot import letters, mail
from bot.app import direct_mail
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import Enclosure, ForReview
from bot.procedure import Refused
from bot.procedure.terms import Kind
from bot.store import blobs, outbox
from bot.store.tables import LetterRow

_MOST_IN_ONE_MAIL = 20


def waiting(work: UnitOfWork) -> list[LetterRow]:
    if not work.desk.settings.policy.review:
        return []
    return [row for row in outbox.queued(work.session) if outbox.awaits_review(row)]


def tell_staff(work: UnitOfWork) -> None:
    fresh = [row for row in waiting(work) if row.raw and not row.is_announced]
    for start in range(0, len(fresh), _MOST_IN_ONE_MAIL):
        batch = [_for_review(work, row) for row in fresh[start : start + _MOST_IN_ONE_MAIL]]
        direct_mail.tell_staff(
            work, Kind.STAFF_DECISION, letters.write_review(work.desk.office, batch)
        )
    for row in fresh:
        row.is_announced = True


def release(work: UnitOfWork, ids: Sequence[int]) -> None:
    held = {row.id: row for row in waiting(work)}
    for letter in ids:
        if letter not in held:
            raise Refused("not-in-review", letter=letter)
        held[letter].is_released, held[letter].queued_at = True, work.desk.now()


def _for_review(work: UnitOfWork, row: LetterRow) -> ForReview:
    written = mail.parse(blobs.get(work.session, row.raw or ""))
    case = work.case(row.case_ref) if row.case_ref and row.entry else None
    posting = case.postings.get(row.entry or 0) if case else None
    pdfs = [file for file in written.documents if row.number and file.name.endswith(".pdf")]
    return ForReview(
        id=row.id,
        subject=written.subject,
        recipients=tuple(row.recipients),
        send_by=posting.letter.send_by if posting else None,
        token=row.token,
        pdf=Enclosure(pdfs[0].name, pdfs[0].content, pdfs[0].content_type) if pdfs else None,
    )
