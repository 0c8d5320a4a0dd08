"""Send what the outbox holds, and put on record what the mail server said."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork, writing
from bot.mail import MailUnavailable, Sender, SendResult
from bot.procedure import Origin, Release
from bot.procedure.facts import LetterBounced, LetterSent, Noted
from bot.procedure.terms import Audience
from bot.store import blobs, correspondence, outbox
from bot.store.tables import LetterRow, LetterState
from bot.worker.attempts import RETRY_AFTER, Attempts, SetAside
from bot.worker.retries import Backoffs


@dataclass(frozen=True)
class _Sending:
    letter: int
    outcome: SendResult
    at: datetime


class Delivery:
    def __init__(self, desk: Desk, attempts: Attempts, sender: Sender) -> None:
        self._desk, self._attempts, self.sender = desk, attempts, sender
        self._backoffs = Backoffs()
        # While the database cannot take the result, the letter must not be sent again and again.
        self._unrecorded: _Sending | None = None

    def send_next(self) -> bool:
        """Send one mail, if any may leave. Raises `MailUnavailable` when the server is away."""
        self._record()
        desk = self._desk
        with desk.database.read() as session:
            review, skip = desk.settings.policy.review, self._backoffs.waiting()
            row = outbox.next_to_send(session, review=review, skip=skip)
            if not row or not row.raw or self.sender.seconds_until_ready():
                return False
        if _bears_an_old_date(row, desk.today()):
            self._date_today(row.id)
            return True
        try:
            with self._attempts.counting(f"send:{row.id}", RETRY_AFTER):
                self._send(row, row.raw)
        except SetAside as error:
            self._backoffs.failed(row.id)
            self._report(row.id, f"It could not be sent: {error}")
        return True

    def _date_today(self, letter: int) -> None:
        """Have a letter written again, unless its case finds that it need not be."""
        with writing(self._desk) as work:
            row = work.session.get_one(LetterRow, letter)
            row.dated_on = work.desk.today()
            if row.case_ref and row.entry:
                work.apply(row.case_ref, Release(row.entry))
            elif row.content:
                row.raw = None
            row.is_announced = True

    def _send(self, row: LetterRow, sha256: str) -> None:
        desk = self._desk
        with desk.database.read() as session:
            raw = blobs.get(session, sha256)
        try:
            outcome = self.sender.send(raw, desk.settings.desk.address, row.pending)
        except MailUnavailable as error:
            with desk.database.write() as session:
                session.get_one(LetterRow, row.id).error = str(error)
            raise
        (self._backoffs.failed if outcome.deferred else self._backoffs.succeeded)(row.id)
        self._unrecorded = _Sending(row.id, outcome, desk.now())
        self._record()

    def _report(self, letter: int, error: str) -> None:
        with writing(self._desk) as work:
            row = work.session.get_one(LetterRow, letter)
            if row.error != error and row.audience != Audience.STAFF:
                direct_mail.alert_staff(work, "undeliverable", f"{row.kind}: {error}")
            row.error = error

    def _record(self) -> None:
        if sending := self._unrecorded:
            with writing(self._desk) as work:
                row = work.session.get_one(LetterRow, sending.letter)
                _note_outcome(work, row, sending.outcome, sending.at)
            self._unrecorded = None


def _bears_an_old_date(row: LetterRow, today: date) -> bool:
    was_reviewed = row.is_released or row.is_announced
    return was_reviewed and not row.sent_at and row.dated_on != today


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
        origin = Origin(work.desk.day_of(at), evidence=outcome.reply or None)
        for entry in (row.entry, *(each.entry for each in outbox.carried_by(work.session, row))):
            work.apply(row.case_ref, sent.model_copy(update={"entry": entry}), origin)
    if is_first and row.number and not row.entry:
        _note_answer(work, row)
    if outcome.refused:
        origin = Origin(work.desk.day_of(at))
        note_bounce(work, row, tuple(outcome.refused), _reasons(outcome.refused), origin)


def _note_answer(work: UnitOfWork, row: LetterRow) -> None:
    correspondence.follow_answer(work.session, row)
    if row.case_ref:
        work.apply(row.case_ref, Noted(what="to-administration", words=row.number or ""))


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


def _reasons(by_address: Mapping[str, str]) -> str:
    return "; ".join(f"{address}: {reason}" for address, reason in by_address.items())
