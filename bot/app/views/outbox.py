"""Show the letters that have not left."""

from datetime import date

from bot.app.errors import NotFound
from bot.app.unit_of_work import UnitOfWork
from bot.store import outbox
from bot.store.tables import LetterRow
from config.model import Frozen


class LetterListing(Frozen):
    id: int
    queued: date
    case: str | None
    kind: str
    to: str
    waits_for: str


def outbox_list(work: UnitOfWork) -> list[LetterListing]:
    reviewed = {row.id for row in in_review(work)}
    return [
        LetterListing(
            id=row.id,
            queued=work.desk.day_of(row.queued_at),
            case=row.case_ref,
            kind=row.kind,
            to=", ".join(row.pending) or row.audience,
            waits_for="review" if row.id in reviewed else row.error or "the next pass",
        )
        for row in outbox.queued(work.session)
    ]


def last_day_to_send(work: UnitOfWork, letter_id: int) -> date | None:
    row = work.session.get_one(LetterRow, letter_id)
    posting = work.case(row.case_ref).postings.get(row.entry or 0) if row.case_ref else None
    return posting.letter.send_by if posting else None


def raw_letter(work: UnitOfWork, letter_id: int) -> bytes:
    row = work.session.get(LetterRow, letter_id)
    # With a colleague's code, one could sign in under their name.
    if not row or not row.raw or row.kind == "sign-in":
        raise NotFound("no-such-letter", letter=letter_id)
    return work.load(row.raw)


def case_of_letter(work: UnitOfWork, letter_id: int) -> str | None:
    return work.session.get_one(LetterRow, letter_id).case_ref


def in_review(work: UnitOfWork) -> list[LetterRow]:
    """Return the letters that wait for staff to release them."""
    return outbox.in_review(work.session, review=work.desk.settings.policy.review)
