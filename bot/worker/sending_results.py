"""Put on record what mail servers say of our letters, as they leave or in a later bounce."""

from collections.abc import Mapping
from datetime import datetime

from bot.app import direct_mail
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork
from bot.mail import AccountFault, SendResult
from bot.procedure import Origin
from bot.procedure.delivery_status import is_worth_trying_again
from bot.procedure.facts import LetterBounced, LetterSent, Noted
from bot.procedure.terms import Audience
from bot.store import correspondence, key_values, outbox
from bot.store.key_values import Key
from bot.store.tables import LetterRow, LetterState


def note_outcome(work: UnitOfWork, row: LetterRow, outcome: SendResult, at: datetime) -> None:
    origin = Origin(work.desk.day_of(at))
    if row.is_refused and not outcome.accepted:
        row.error = _reasons({**outcome.refused, **outcome.deferred})
        return
    if outcome.accepted:
        _note_acceptance(work, row, outcome, at)
    row.pending = [address for address in row.pending if address in outcome.deferred]
    row.error = _reasons(outcome.deferred) or (row.error if row.bounced_at else None)
    if outcome.deferred:
        log.warning("the %s must wait: %s", row.kind, row.error, extra=about(row.case_ref))
    if not row.pending:
        row.state = LetterState.SENT if row.sent_at else LetterState.BOUNCED
    if outcome.refused:
        note_bounce(work, row, tuple(outcome.refused), _reasons(outcome.refused), origin)
    if row.state == LetterState.BOUNCED and not row.sent_at and is_tried_again(work, row):
        row.state, row.pending = LetterState.QUEUED, row.recipients


def is_tried_again(work: UnitOfWork, row: LetterRow) -> bool:
    """Say whether a letter that the server refused stays in the outbox."""
    if not (row.case_ref and row.entry):
        return False
    return is_worth_trying_again(work.case(row.case_ref), row.entry, work.desk.today())


def note_bounce(
    work: UnitOfWork, row: LetterRow, addresses: tuple[str, ...], reason: str, origin: Origin
) -> None:
    """Record that a mail bounced. No `addresses` means that it reached nobody."""
    log.warning("the %s bounced: %s", row.kind, reason, extra=about(row.case_ref))
    row.error, row.bounced_at = reason, work.desk.now()
    if not addresses or set(row.recipients) <= set(addresses):
        row.state, row.pending = LetterState.BOUNCED, []
    if row.case_ref and row.entry:
        bounce = LetterBounced(entry=row.entry, addresses=addresses, reason=reason)
        work.apply(row.case_ref, bounce, origin)
    elif row.audience != Audience.STAFF:
        correspondence.follow_answer(work.session, row)
        direct_mail.alert_staff(work, "undeliverable", f"{row.kind}: {reason}")


def note_account_fault(work: UnitOfWork, row: LetterRow, fault: AccountFault) -> None:
    """Alert staff, at most once a day. The server may still take mail for our own domain."""
    today = work.desk.today().isoformat()
    is_told = key_values.get(work.session, Key.ACCOUNT_FAULT_ON) == today
    if not is_told and row.audience != Audience.STAFF:
        key_values.put(work.session, Key.ACCOUNT_FAULT_ON, today)
        direct_mail.alert_staff(work, "account-fault", str(fault))


def describe(row: LetterRow) -> str:
    """Name a letter in the detail of an alert."""
    return " ".join(filter(None, (row.case_ref, row.number or row.kind)))


def _note_acceptance(work: UnitOfWork, row: LetterRow, outcome: SendResult, at: datetime) -> None:
    accepted = ", ".join(outcome.accepted)
    log.info("%s sent to %s", row.kind, accepted, extra=about(row.case_ref))
    if row.sent_at:
        return
    if row.is_refused:
        row.bounced_at = None
        direct_mail.alert_staff(work, "sent-after-all", f"{describe(row)}: {accepted}")
    row.sent_at = at
    if row.case_ref and row.entry:
        sent = LetterSent(
            entry=row.entry,
            number=row.number,
            message_id=row.message_id,
            recipients=tuple(row.recipients),
        )
        origin = Origin(work.desk.day_of(at), evidence=outcome.reply or None)
        for entry in (row.entry, *(each.entry for each in outbox.carried_by(work.session, row))):
            work.apply(row.case_ref, sent.model_copy(update={"entry": entry}), origin)
    elif row.number:
        correspondence.follow_answer(work.session, row)
        if row.case_ref:
            work.apply(row.case_ref, Noted(what="to-administration", words=row.number))


def _reasons(by_address: Mapping[str, str]) -> str:
    return "; ".join(f"{address}: {reason}" for address, reason in by_address.items())
