"""Mail from our administration, and what staff have done about it."""

from collections.abc import Collection, Sequence

from sqlmodel import Session, col, select

from bot.store.tables import CorrespondenceRow, LetterRow, LetterState, MailRow


def waiting(session: Session) -> Sequence[CorrespondenceRow]:
    """Return what has been neither answered nor closed, the nearest deadline first."""
    query = select(CorrespondenceRow).where(col(CorrespondenceRow.is_open))
    order = (col(CorrespondenceRow.due_on).nulls_last(), col(CorrespondenceRow.mail_id))
    return session.exec(query.order_by(*order)).all()


def cases_under(session: Session, file_numbers: Collection[str]) -> set[str]:
    """Return the cases in which the administration has used any of these file numbers."""
    query = select(MailRow.case_ref).join(CorrespondenceRow)
    found = session.exec(query.where(col(CorrespondenceRow.file_number).in_(file_numbers)))
    return set(filter(None, found))


def follow_answer(session: Session, letter: LetterRow) -> None:
    """Close a mail once its answer has left, and open it again if that bounces."""
    query = select(CorrespondenceRow).where(CorrespondenceRow.answer_id == letter.id)
    for row in session.exec(query):
        row.is_open = not letter.sent_at or letter.state == LetterState.BOUNCED
