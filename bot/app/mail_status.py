"""Keep the list of held mail in step with what a case's history says of each mail."""

from collections.abc import Sequence

from sqlmodel import Session

from bot.procedure import Case, Entry, Word, facts
from bot.procedure.held_mail import Hold
from bot.store import clues, inbox
from bot.store.tables import MailRow, MailState


def follow_history(session: Session, case: Case, entries: Sequence[Entry]) -> None:
    for entry in entries:
        match entry.fact:
            case facts.ReplyHeld(mail=facts.QueriedMail(id=mail_id), words=excerpt):
                _list_again(session.get_one(MailRow, mail_id), excerpt)
            case facts.ReplySettled(entry=number, word=word) if entry.actor != facts.DESK:
                query = next(each.fact for each in case.entries if each.number == number)
                if isinstance(query, facts.ReplyHeld) and query.mail and word is not Word.UNRELATED:
                    row = session.get_one(MailRow, query.mail.id)
                    if not (row.state == MailState.HELD and row.case_ref):
                        _file(session, row, row.case_ref or case.ref)
            case facts.RequestConfirmed():
                for row in inbox.held(session, case_ref=case.ref):
                    _file(session, row, case.ref)


def _list_again(row: MailRow, excerpt: str) -> None:
    """Hold a mail that was filed with no case. Staff are being asked about it already."""
    if row.state == MailState.DONE and not row.case_ref:
        row.state, row.hold, row.told, row.excerpt = MailState.HELD, Hold.UNPLACED, 1, excerpt


def _file(session: Session, row: MailRow, ref: str) -> None:
    shown = clues.get(session, row.id)
    row.state, row.hold, row.case_ref = MailState.DONE, None, ref
    row.is_external = not (shown and shown.is_confidential)
