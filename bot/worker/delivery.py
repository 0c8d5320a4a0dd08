"""Send what the outbox holds, and put on record what the mail server said."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork
from bot.mail import MailUnavailable, Sender, SendResult
from bot.procedure import Origin
from bot.procedure.facts import LetterBounced, LetterSent
from bot.procedure.terms import Audience
from bot.store import blobs, outbox
from bot.store.tables import LetterRow, LetterState
from bot.worker.retries import SetAside


@dataclass(frozen=True)
class _Attempt:
    letter: int
    outcome: SendResult
    at: datetime


class Delivery:
    def __init__(self, desk: Desk, sender: Sender) -> None:
        self._desk, self.sender = desk, sender
        self._set_aside = SetAside()
        # While the database cannot take the result, the letter must not be sent again and again.
        self._unrecorded: _Attempt | None = None

    def send_next(self) -> bool:
        """False when nothing may leave now. Raises `MailUnavailable` when the server is away."""
        self._record()
        desk = self._desk
        with desk.database.read() as session:
            review, skip = desk.settings.policy.review, self._set_aside.waiting()
            row = outbox.next_to_send(session, review=review, skip=skip)
            if not row or not row.raw or self.sender.seconds_until_ready():
                return False
            raw = blobs.get(session, row.raw)
        try:
            outcome = self.sender.send(raw, desk.settings.desk.address, row.pending)
        except MailUnavailable as error:
            with desk.database.write() as session:
                session.get_one(LetterRow, row.id).error = str(error)
            raise
        (self._set_aside.failed if outcome.deferred else self._set_aside.succeeded)(row.id)
        self._unrecorded = _Attempt(row.id, outcome, desk.now())
        self._record()
        return True

    def _record(self) -> None:
        if attempt := self._unrecorded:
            with self._desk.database.write() as session:
                row = session.get_one(LetterRow, attempt.letter)
                _note_outcome(UnitOfWork(self._desk, session), row, attempt.outcome, attempt.at)
            self._unrecorded = None


def _note_outcome(work: UnitOfWork, row: LetterRow, outcome: SendResult, at: datetime) -> None:
    is_first = bool(outcome.accepted) and row.sent_at is None
    row.pending = [address for address in row.pending if address in outcome.deferred]
    row.error = _reasons(outcome.deferred) or (row.error if row.bounced_at else None)
    if outcome.deferred:
        log.warning("the %s must wait: %s", row.kind, row.error, extra=about(row.case_ref))
    if outcome.accepted:
        row.sent_at = row.sent_at or at
        log.info("%s sent to %s", row.kind, ", ".join(outcome.accepted), extra=about(row.case_ref))
    if not row.pending:
        row.state = LetterState.SENT if row.sent_at else LetterState.BOUNCED
    if is_first and row.case_ref and row.entry:
        sent = LetterSent(
            entry=row.entry,
            number=row.number,
            message_id=row.message_id,
            recipients=tuple(row.recipients),
        )
        work.apply(row.case_ref, sent, Origin(work.desk.day_of(at), evidence=outcome.reply or None))
    if outcome.refused:
        origin = Origin(work.desk.day_of(at))
        note_bounce(work, row, tuple(outcome.refused), _reasons(outcome.refused), origin)


def note_bounce(
    work: UnitOfWork, row: LetterRow, addresses: tuple[str, ...], reason: str, origin: Origin
) -> None:
    """No `addresses` means that it reached nobody."""
    log.warning("the %s bounced: %s", row.kind, reason, extra=about(row.case_ref))
    row.error, row.bounced_at = reason, work.desk.now()
    if not addresses or set(row.recipients) <= set(addresses):
        row.state, row.pending = LetterState.BOUNCED, []
    if row.case_ref and row.entry:
        bounce = LetterBounced(entry=row.entry, addresses=addresses, reason=reason)
        work.apply(row.case_ref, bounce, origin)
    elif row.audience != Audience.STAFF:
        direct_mail.alert_staff(work, "undeliverable", f"{row.kind}: {reason}")


def _reasons(by_address: Mapping[str, str]) -> str:
    return "; ".join(f"{address}: {reason}" for address, reason in by_address.items())
