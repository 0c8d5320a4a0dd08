"""Render the next queued mail. This follows its commit, so that a fault here loses none."""

from collections.abc import Iterable, Sequence

from bot import letters
from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.letters.contents import Rendered
from bot.procedure.terms import Audience, Kind
from bot.store import blobs, outbox
from bot.store.database import StoreUnavailable
from bot.store.tables import LetterRow, LetterState
from bot.worker import envelopes
from bot.worker.attempts import RETRY_AFTER, Attempts
from bot.worker.rendering.case_letters import case_letter_source
from bot.worker.rendering.direct_mail import direct_mail_source
from bot.worker.rendering.source import Source
from bot.worker.retries import Backoffs


class Rendering:
    """The step that renders queued mail.

    A worker has two: one for slow mail, so that no map delays an acknowledgement.
    """

    def __init__(self, desk: Desk, attempts: Attempts, *, is_slow: bool) -> None:
        self._desk, self._attempts, self._is_slow = desk, attempts, is_slow
        self._backoffs = Backoffs()
        self._known_faults: set[str] = set()

    def render_next(self) -> bool:
        with reading(self._desk) as work:
            skip = self._backoffs.waiting()
            row = outbox.next_unwritten(work.session, is_slow=self._is_slow, skip=skip)
        if not row:
            return False
        try:
            with self._attempts.counting(f"render:{row.id}", RETRY_AFTER) as deaths:
                self._render(row, has_killed=deaths > 0)
        except StoreUnavailable:
            raise
        except Exception as error:
            log.exception("the %s could not be written", row.kind, extra=about(row.case_ref))
            self._backoffs.failed(row.id)
            with writing(self._desk) as work:
                row = work.session.get_one(LetterRow, row.id)
                row.error = f"It could not be written: {error}"
                self._report(work, row, [row.error])
        return True

    def _render(self, row: LetterRow, *, has_killed: bool) -> None:
        desk = self._desk
        with reading(desk) as work:
            source = case_letter_source(work, row) if row.entry else direct_mail_source(work, row)
        if not source:
            with writing(desk) as work:
                work.session.get_one(LetterRow, row.id).state = LetterState.CANCELLED
            return
        rendered = desk.jobs(source.write) if has_killed else self._write(source, row)
        raw = envelopes.compose(
            desk,
            rendered,
            source.envelope,
            row.message_id,
            source.to,
            source.thread,
            is_answer=source.is_answer,
        )
        with writing(desk) as work:
            row = work.session.get_one(LetterRow, row.id)
            if not row.raw and row.state == LetterState.QUEUED:
                _seal(work, row, raw, rendered, source.to)
                self._report(work, row, rendered.faults)
        self._backoffs.succeeded(row.id)

    def _write(self, source: Source, row: LetterRow) -> Rendered:
        if self._is_slow:
            try:
                return self._desk.jobs(source.write)
            except Exception:
                log.exception("writing it in a child process failed", extra=about(row.case_ref))
        return source.write()

    def _report(self, work: UnitOfWork, row: LetterRow, faults: Iterable[str]) -> None:
        """Alert staff to each fault once, since a broken template shows in every letter."""
        # An alert about an alert would have the same fault.
        is_alert = row.kind == Kind.STAFF_ALERT and not row.entry
        for fault in set(faults) - self._known_faults:
            log.warning("%s", fault, extra=about(row.case_ref))
            if not is_alert:
                self._known_faults.add(fault)
                letter = ", ".join(filter(None, (row.case_ref, row.kind)))
                direct_mail.alert_staff(work, "letter-fault", f"{letter}: {fault}")


def warm_up(desk: Desk) -> None:
    """Print a blank page, so that no acknowledgement waits for the PDF library to load."""
    letters.Renderer(desk.office, desk.settings.desk.language).pdf("<p>")


def _seal(
    work: UnitOfWork, row: LetterRow, raw: bytes, rendered: Rendered, to: Sequence[str]
) -> None:
    """Fix the mail as these bytes for these addresses."""
    row.raw = blobs.put(work.session, raw)
    if row.audience == Audience.STAFF:  # another may wait for review, and be written again
        row.content = None
    row.recipients = row.pending = list(to)
    row.error = None
    for enclosure in rendered.enclosures:
        # Not an antenna pattern, which another operator may well have a copy of.
        is_made_here = enclosure is rendered.enclosures[0] or enclosure.name.endswith(".xlsx")
        if is_made_here or row.audience == Audience.STAFF:
            blobs.remember_as_ours(work.session, enclosure.content)
