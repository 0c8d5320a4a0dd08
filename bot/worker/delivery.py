"""Send what the outbox holds. A letter that fails waits by itself, and the others go on."""

import threading
import time
from dataclasses import dataclass
from datetime import date, datetime

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import reading, writing
from bot.mail import AccountFault, LetterHeldUp, MailUnavailable, Sender, SendResult
from bot.procedure import Release
from bot.procedure.terms import Audience
from bot.store import blobs, outbox
from bot.store.tables import LetterRow, LetterState
from bot.worker.attempts import RETRY_AFTER, Attempts, SetAside
from bot.worker.sending_results import is_tried_again, note_account_fault, note_outcome
from config.retries import Backoffs

STALLED_SECONDS = 5.0
_LONGEST_AFTER_A_REFUSAL = 3600.0  # seconds


@dataclass(frozen=True)
class _Sending:
    letter: int
    outcome: SendResult
    at: datetime


class Delivery:
    def __init__(
        self, desk: Desk, attempts: Attempts, sender: Sender, *, tries_again: bool = True
    ) -> None:
        self._desk, self._attempts, self.sender = desk, attempts, sender
        self._backoffs = Backoffs[int](tries_again=tries_again)
        self._lock = threading.Lock()
        self._under_way: dict[int, float] = {}  # by letter, since when
        # While the database cannot take the result, the letter must not be sent again and again.
        self._unrecorded: list[_Sending] = []
        self.held_up: LetterHeldUp | None = None  # the latest

    def send_next(self) -> bool:
        """Send one mail, if any may leave. Raises `MailUnavailable` when the server is away."""
        return self._send_next(self.sender)

    def overtake(self, spare: Sender) -> bool:
        """Send one mail over another connection, while the server dwells on an earlier one."""
        if any(time.monotonic() - at > STALLED_SECONDS for at in list(self._under_way.values())):
            return self._send_next(spare)
        spare.close()
        return False

    def _send_next(self, sender: Sender) -> bool:
        desk = self._desk
        self._record()
        with self._lock, desk.database.read() as session:
            skip = [*self._backoffs.waiting(), *self._under_way]
            skip += [sending.letter for sending in self._unrecorded]
            row = outbox.next_to_send(session, review=desk.settings.policy.review, skip=skip)
            if not row or not row.raw or sender.seconds_until_ready():
                return False
            self._under_way[row.id] = time.monotonic()
        try:
            self._attend_to(row, row.raw, sender)
        finally:
            with self._lock:
                del self._under_way[row.id]
        return True

    def _attend_to(self, row: LetterRow, sha256: str, sender: Sender) -> None:
        if row.is_refused and not self._still_matters(row):
            with self._desk.database.write() as session:
                refused = session.get_one(LetterRow, row.id)
                refused.state, refused.pending = LetterState.BOUNCED, []
        elif _bears_an_old_date(row, self._desk.today()):
            self._date_today(row.id)
        else:
            try:
                with self._attempts.counting(f"send:{row.id}", RETRY_AFTER):
                    self._send(row, sha256, sender)
            except SetAside as error:
                self._backoffs.failed(row.id)
                self._report(row.id, f"It could not be sent: {error}")

    def _still_matters(self, row: LetterRow) -> bool:
        with reading(self._desk) as work:
            return is_tried_again(work, row)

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

    def _send(self, row: LetterRow, sha256: str, sender: Sender) -> None:
        desk = self._desk
        with desk.database.read() as session:
            raw = blobs.get(session, sha256)
        try:
            outcome = sender.send(raw, desk.settings.desk.address, row.pending)
        except MailUnavailable as error:
            with writing(desk) as work:
                work.session.get_one(LetterRow, row.id).error = str(error)
                if isinstance(error, AccountFault):
                    note_account_fault(work, row, error)
            if not isinstance(error, LetterHeldUp):
                raise
            log.warning("the %s must wait. %s", row.kind, error, extra=about(row.case_ref))
            self._backoffs.failed(row.id)
            self.held_up = error
            return
        if outcome.deferred:
            self._backoffs.failed(row.id)
        elif outcome.accepted or not row.entry:
            self._backoffs.succeeded(row.id)
        else:
            self._backoffs.failed(row.id, _LONGEST_AFTER_A_REFUSAL)
        self._unrecorded.append(_Sending(row.id, outcome, desk.now()))
        self._record()

    def _report(self, letter: int, error: str) -> None:
        with writing(self._desk) as work:
            row = work.session.get_one(LetterRow, letter)
            if row.error != error and row.audience != Audience.STAFF:
                direct_mail.alert_staff(work, "undeliverable", f"{row.kind}: {error}")
            row.error = error

    def _record(self) -> None:
        with self._lock:
            while self._unrecorded:
                sending = self._unrecorded[0]
                with writing(self._desk) as work:
                    row = work.session.get_one(LetterRow, sending.letter)
                    note_outcome(work, row, sending.outcome, sending.at)
                del self._unrecorded[0]


def _bears_an_old_date(row: LetterRow, today: date) -> bool:
    was_reviewed = row.is_released or row.is_announced
    return was_reviewed and not (row.sent_at or row.is_refused) and row.dated_on != today
