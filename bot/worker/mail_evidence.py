"""Gather for the guard all the mail since a day, with what became of each."""

from collections.abc import Collection, Sequence
from datetime import date, datetime, time

from bot.app.unit_of_work import UnitOfWork
from bot.procedure import Clues, MailEvidence
from bot.procedure.held_mail import Filed
from bot.procedure.silence.evidence import Reading
from bot.procedure.silence.readings import readings_of
from bot.store import clues, inbox, outbox
from bot.store.tables import MailRow, MailState


class MailLog:
    """The mail as one sweep sees it. It is loaded once, for all the cases that need it."""

    def __init__(self) -> None:
        self._since = date.max
        self._mails: list[MailEvidence] | None = None
        self._newest: int | None = None

    def since(self, work: UnitOfWork, day: date) -> list[MailEvidence] | None:
        """Return None while some of it has yet to be read."""
        if day < self._since or not self.is_current(work):
            start = datetime.combine(day, time.min, work.desk.settings.desk.zone)
            self._since, self._newest = day, inbox.newest_id(work.session)
            self._mails = _evidence(work, inbox.received_since(work.session, start))
        return self._mails

    def is_current(self, work: UnitOfWork) -> bool:
        """Say whether no mail has come since it was loaded, and none is to be read again."""
        session = work.session
        return inbox.newest_id(session) == self._newest and not inbox.earliest_unread(session)


def evidence_of(work: UnitOfWork, mail_ids: Collection[int]) -> list[MailEvidence] | None:
    return _evidence(work, [work.mail(mail_id) for mail_id in mail_ids])


def _evidence(work: UnitOfWork, rows: Sequence[MailRow]) -> list[MailEvidence] | None:
    session, unindexed = work.session, clues.unindexed_through(work.session)
    if any(row.state == MailState.NEW for row in rows):
        return None
    readings: dict[str, dict[int, list[Reading]]] = {}
    found = []
    for row in rows:
        shown = clues.get(session, row.id)
        if not shown and row.id <= unindexed:
            return None
        shown = shown or Clues(addresses=(row.sender,), is_unreadable=True)
        if row.case_ref and row.case_ref not in readings:
            readings[row.case_ref] = readings_of(work.case(row.case_ref))
        letters = outbox.with_ids(session, shown.references)
        evidence = MailEvidence(
            id=row.id,
            received_on=work.desk.day_of(row.received_at),
            sender=row.sender,
            subject=row.subject,
            clues=shown,
            operators=tuple(each.name for each in work.directory.behind(shown.addresses)),
            threads_to=tuple(letter.case_ref for letter in letters if letter.case_ref),
            readings=tuple(readings.get(row.case_ref or "", {}).get(row.id, ())),
            is_assigned=bool(row.assignments),
            is_discarded=row.state == MailState.DISCARDED,
            is_replaced=row.filed_as == Filed.REPLACED,
        )
        found.append(evidence)
    return found
