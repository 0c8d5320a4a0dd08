"""Gather a case for export. Only mail with operators and the administration goes in."""

from collections.abc import Iterator, Sequence

from bot import mail
from bot.app import evidence
from bot.app.unit_of_work import UnitOfWork
from bot.letters.dossier import ExchangedMail, write_dossier
from bot.procedure import Entry
from bot.procedure.terms import Audience
from bot.store import blobs, inbox, outbox
from bot.store.tables import MailRow
from config.countries import Language


def case_dossier(work: UnitOfWork, ref: str, language: Language) -> dict[str, bytes]:
    """Return the files of a case's dossier, by their relative paths."""
    desk, history = work.desk, work.history(ref)
    mails = [*_received(work, ref, history), *_sent(work, ref)]
    return write_dossier(
        desk.office,
        history,
        mails,
        work.load,
        desk.today(),
        language,
    )


def _received(work: UnitOfWork, ref: str, history: Sequence[Entry]) -> Iterator[ExchangedMail]:
    entries: dict[int, list[int]] = {row.id: [] for row in inbox.of_case(work.session, ref)}
    for entry in history:
        if mail_id := evidence.mail_id(entry.evidence):
            entries.setdefault(mail_id, []).append(entry.number)
    for mail_id, numbers in entries.items():
        row = work.session.get_one(MailRow, mail_id)
        if row.is_external:
            raw = blobs.get(work.session, row.raw)
            yield ExchangedMail("received", row.received_at, raw, numbers, _attachments(raw))


def _sent(work: UnitOfWork, ref: str) -> Iterator[ExchangedMail]:
    for row in outbox.of_case(work.session, ref):
        if row.audience != Audience.STAFF and row.raw and row.sent_at and row.entry:
            raw = blobs.get(work.session, row.raw)
            yield ExchangedMail("sent", row.sent_at, raw, [row.entry], _attachments(raw))


def _attachments(raw: bytes) -> list[tuple[str, bytes]]:
    return [(file.name, file.content) for file in mail.parse(raw).documents]
