"""Render the next queued mail. This follows its commit, so that a fault here loses none."""

from collections.abc import Iterable, Sequence
from datetime import timedelta
from typing import Literal

from bot import letters
from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.letters.contents import Rendered
from bot.procedure.terms import Audience, Kind
from bot.store import blobs, inbox, outbox
from bot.store.database import StoreUnavailable
from bot.store.tables import LetterRow, LetterState
from bot.worker import envelopes
from bot.worker.attempts import RETRY_AFTER, Attempts
from bot.worker.rendering.case_letters import case_letter_source
from bot.worker.rendering.direct_mail import direct_mail_source
from bot.worker.rendering.source import Source
from config.retries import Backoffs

Lane = Literal["quick", "slow", "news"]

_NEWS_WAITS = timedelta(minutes=2)  # at most, for a study or for other mail
_MOST_IN_ONE_MAIL = 8


class Rendering:
    """The step that renders queued mail.

    A worker has one for each lane, so that no map delays an acknowledgement. The lane of news puts
    all that has just happened in a case into one mail to staff.
    """

    def __init__(self, desk: Desk, attempts: Attempts, lane: Lane) -> None:
        self._desk, self._attempts, self._lane = desk, attempts, lane
        self._backoffs = Backoffs[int]()
        self._known_faults: set[str] = set()

    def render_next(self) -> bool:
        with reading(self._desk) as work:
            rows = self._next(work)
        if not rows:
            return False
        row = rows[0]
        try:
            with self._attempts.counting(f"render:{row.id}", RETRY_AFTER) as deaths:
                self._render(rows, has_killed=deaths > 0)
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

    def _next(self, work: UnitOfWork) -> Sequence[LetterRow]:
        """Return the letters of the next mail. One that has failed goes alone."""
        session, skip = work.session, self._backoffs.waiting()
        if self._lane != "news":
            row = outbox.next_unwritten(session, is_slow=self._lane == "slow", skip=skip)
            return [row] if row else []
        settled_by, is_busy = work.desk.now() - _NEWS_WAITS, bool(inbox.earliest_unread(session))
        found = outbox.unwritten_news(session, skip=skip, settled_by=settled_by, is_busy=is_busy)
        rows = [row for row in found if row.id not in skip]
        return [row for row in rows if not row.error][:_MOST_IN_ONE_MAIL] or rows[:1]

    def _render(self, rows: Sequence[LetterRow], *, has_killed: bool) -> None:
        desk, row = self._desk, rows[0]
        with reading(desk) as work:
            source = case_letter_source(work, rows) if row.entry else direct_mail_source(work, row)
        if not source:
            with writing(desk) as work:
                work.session.get_one(LetterRow, row.id).state = LetterState.CANCELLED
            return
        row = next((each for each in rows if each.id == source.letter), row)
        rendered = desk.jobs(source.write) if has_killed else self._write(source, rows)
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
            now = {each.id: work.session.get_one(LetterRow, each.id) for each in rows}
            if all(not each.raw and each.state == LetterState.QUEUED for each in now.values()):
                row = now.pop(row.id)
                _seal(work, row, raw, rendered, source.to)
                for other in now.values():
                    other.state, other.carried_by = LetterState.CARRIED, row.id
                self._report(work, row, rendered.faults)
        self._backoffs.succeeded(rows[0].id)

    def _write(self, source: Source, rows: Sequence[LetterRow]) -> Rendered:
        if any(row.is_slow for row in rows):
            try:
                return self._desk.jobs(source.write)
            except Exception:
                log.exception("writing it in a child process failed", extra=about(rows[0].case_ref))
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
        may_return = enclosure is rendered.enclosures[0] or enclosure.name.endswith(".xlsx")
        if may_return or row.audience == Audience.STAFF:
            blobs.remember_as_sent(work.session, enclosure.content, is_given=enclosure.is_given)
