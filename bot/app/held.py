"""Mail that the desk could not place: staff hear of it, and admit, assign or discard it."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import timedelta

from bot import letters, mail
from bot.app import direct_mail, directory
from bot.app.desk import Desk
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import HeldMail
from bot.procedure import Refused
from bot.procedure.held_mail import HeldForm, Hold, reminders_due
from bot.procedure.orders.checks import consultation_named
from bot.procedure.terms import Kind
from bot.store import blobs, cases, inbox, key_values
from bot.store.key_values import Key
from bot.store.tables import TOKEN, MailRow, MailState
from config.countries import Country
from config.operators import Operator

# After one summary, more mail waits this long for the next, so that a flood makes few.
_QUIET_WITH_A_FORM = timedelta(hours=1)
_QUIET_OTHERWISE = timedelta(hours=20)


def describe(desk: Desk, row: MailRow) -> HeldMail:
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


def tell_staff(work: UnitOfWork) -> None:
    desk, session = work.desk, work.session
    forms = inbox.held(session, may_be_form=True)
    told_at = key_values.get_time(session, Key.HELD_TOLD_AT)
    quiet = _QUIET_OTHERWISE if all(row.told for row in forms) else _QUIET_WITH_A_FORM
    is_quiet = told_at and told_at <= desk.now() < told_at + quiet
    if not is_quiet and (untold := inbox.held(session, told=0)):
        _summarise(work, untold, Kind.STAFF_DECISION)
        key_values.put(session, Key.HELD_TOLD_AT, desk.now())
    if overdue := [row for row in forms if 0 < row.told < _times_to_tell(desk, row)]:
        _summarise(work, overdue, Kind.STAFF_REMINDER)


def admit(
    work: UnitOfWork, mail_id: int, name: str | None = None, country: Country | None = None
) -> None:
    """Vouch for a mail, and have it read again. A stranger joins the directory."""
    row = _held(work, mail_id)
    if row.hold == Hold.STRANGER:
        operator = _operator(work, row, name, country)
        added = work.directory.added(operator.name)
        email = (*(added.email if added else ()), row.sender)
        directory.add(work, operator.model_dump() | {"email": email}, f"Mail {mail_id}")
        for other in inbox.held(work.session, sender=row.sender):
            _read_again(other)
    elif row.hold == Hold.UNKNOWN_OPERATOR:
        known = work.directory.named(name or "")
        if not known:
            raise Refused("unknown-operator", mail=mail_id)
        row.party = known.name
    row.is_admitted = True
    _read_again(row)


def assign(work: UnitOfWork, mail_id: int, ref: str, party: str | None = None) -> None:
    """Have it read as that operator's mail on that case, with its own date of receipt."""
    row, case = _held(work, mail_id), work.case(ref)
    parsed = mail.parse(blobs.get(work.session, row.raw), oversize=row.oversize)
    # It would become part of the case's dossier, which others may see.
    if any(
        cases.with_token(work.session, key)
        for key in TOKEN.findall(parsed.subject + parsed.whole_text)
    ):
        raise Refused("internal-mail", mail=mail_id)
    senders = [o.name for o in work.directory.at(row.sender) if o.name in case.consultations]
    consultation = consultation_named(case, party or next(iter(senders), None))
    row.case_ref, row.party, row.is_admitted = ref, consultation.party, True
    _read_again(row)


def reread(work: UnitOfWork, mail_id: int) -> None:
    _read_again(_held(work, mail_id))


def discard(work: UnitOfWork, mail_id: int) -> None:
    """It stays in the database, and holds back no clock any more."""
    _held(work, mail_id).state = MailState.DISCARDED


def _summarise(work: UnitOfWork, rows: Sequence[MailRow], kind: Kind) -> None:
    desk = work.desk
    mails = [describe(desk, row) for row in rows]
    summary = letters.write_held_mail(desk.office, mails, is_reminder=kind is Kind.STAFF_REMINDER)
    direct_mail.tell_staff(work, kind, summary)
    for row in rows:
        row.told = _times_to_tell(desk, row)


def _times_to_tell(desk: Desk, row: MailRow) -> int:
    return 1 + reminders_due(desk.day_of(row.received_at), desk.today(), desk.rules)


def _held(work: UnitOfWork, mail_id: int) -> MailRow:
    row = work.session.get(MailRow, mail_id)
    if not row or row.state not in (MailState.HELD, MailState.DISCARDED):
        raise Refused("not-held", mail=mail_id)
    return row


def _read_again(row: MailRow) -> None:
    row.state, row.attempts, row.told = MailState.NEW, 0, 0


def _operator(
    work: UnitOfWork, row: MailRow, name: str | None, country: Country | None
) -> Operator:
    """The one that staff name, or else the one that the summary showed them."""
    name, country = name or row.party, country or (Country(row.country) if row.country else None)
    if known := work.directory.named(name or ""):
        return known
    if not (name and country and row.sender):
        raise Refused("unknown-operator", mail=row.id)
    return Operator(name=name, country=country, email=(row.sender,))
