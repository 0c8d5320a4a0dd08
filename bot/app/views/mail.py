"""Show the mail that came in."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from bot.app.desk import Desk
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import HeldMail
from bot.procedure import Clues, Direction, Summary
from bot.procedure.held_mail import HeldForm, Hold
from bot.procedure.silence.evidence import searchable
from bot.store import clues, inbox, outbox
from bot.store.tables import MailRow, MailState
from config.model import Frozen

_MOST_LIKELY = 2  # each gets its buttons


class MailListing(Frozen):
    id: int
    received: date
    state: str
    reason: str | None  # why it is held
    case: str | None
    sender: str
    subject: str
    filed_as: str | None  # why it needs nothing more, if it has no case
    folder: str


def mail_list(work: UnitOfWork, last: int | None = None, find: str = "") -> list[MailListing]:
    """List the mail that waits for staff, or else any: the `last` so many that match `find`."""
    session = work.session
    rows = inbox.latest(session, last, find) if last or find else inbox.held(session)
    return [_listing(work, row) for row in rows]


def _listing(work: UnitOfWork, row: MailRow) -> MailListing:
    return MailListing(
        id=row.id,
        received=work.desk.day_of(row.received_at),
        state=row.state,
        reason=row.hold,
        case=row.case_ref,
        sender=row.sender,
        subject=row.subject,
        filed_as=row.filed_as if row.state == MailState.DONE and not row.case_ref else None,
        folder=row.folder,
    )


def one_mail(work: UnitOfWork, mail_id: int) -> MailListing:
    return _listing(work, work.mail(mail_id))


def all_held(work: UnitOfWork) -> list[HeldMail]:
    """Describe the held mail. What may be a request comes first."""
    held = (held_mail(work.desk, row) for row in inbox.held(work.session))
    return sorted(held, key=lambda each: not each.may_be_form)


def raw_mail(work: UnitOfWork, mail_id: int) -> bytes:
    return work.load(work.mail(mail_id).raw)


def likely_cases(work: UnitOfWork, row: MailRow, among: Sequence[Summary]) -> list[Summary]:
    """Return the few cases that a mail may answer: those that it names, or else its operator's."""
    shown = clues.get(work.session, row.id) or Clues()
    others = [case for case in among if case.ref != row.case_ref and case.parties]
    threads = {letter.case_ref for letter in outbox.with_ids(work.session, shown.references)}
    named = [case for case in others if case.ref in threads or searchable(case.ref) in shown.words]
    senders = {operator.name for operator in work.directory.behind(shown.addresses)}
    ours = (case for case in others if case.direction is Direction.OUTGOING)
    found = named or [case for case in ours if senders.intersection(case.parties)]
    return found if len(found) <= _MOST_LIKELY else []


def held_mail(desk: Desk, row: MailRow) -> HeldMail:
    """Describe a held mail for staff's summary and the digest."""
    received_on = desk.day_of(row.received_at)
    days = (
        asdict(HeldForm.received(row.counts_from or received_on, desk.rules))
        if row.may_be_form
        else {}
    )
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
