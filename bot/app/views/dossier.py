"""Gather a case for export. Only mail with operators and the administration goes in."""

from collections.abc import Iterator, Sequence

from bot import mail
from bot.app.unit_of_work import UnitOfWork
from bot.letters.dossier import ConsideredMail, ExchangedMail, write_dossier
from bot.procedure import Entry, Word, facts
from bot.procedure.citations import cited_mail
from bot.procedure.terms import Audience
from bot.store import blobs, clues, inbox, outbox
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
        dict(_considered(work, history)),
    )


def _considered(work: UnitOfWork, history: Sequence[Entry]) -> Iterator[tuple[int, ConsideredMail]]:
    """Describe each mail that was set aside to prove a silence. A colleague's is not named."""
    proofs = (entry.fact for entry in history if isinstance(entry.fact, facts.SilenceProved))
    for mail_id in {each for proof in proofs for group in proof.mails for each in group.ids}:
        row, shown = work.mail(mail_id), clues.get(work.session, mail_id)
        is_ours = shown is not None and (shown.is_confidential or shown.is_internal)
        day = work.desk.day_of(row.received_at)
        yield mail_id, ConsideredMail(day, *((None, "") if is_ours else (row.sender, row.subject)))


def _received(work: UnitOfWork, ref: str, history: Sequence[Entry]) -> Iterator[ExchangedMail]:
    entries: dict[int, list[int]] = {row.id: [] for row in inbox.of_case(work.session, ref)}
    answers = (entry.fact for entry in history if entry.actor != facts.DESK)
    settled = (fact for fact in answers if isinstance(fact, facts.ReplySettled))
    related = {fact.entry for fact in settled if fact.word is not Word.UNRELATED}
    for entry in history:
        # A mail that the guard only asked about is none of the case's, unless staff said so.
        is_query = isinstance(entry.fact, facts.ReplyHeld) and entry.fact.mail
        if (mail_id := cited_mail(entry.evidence)) and (not is_query or entry.number in related):
            entries.setdefault(mail_id, []).append(entry.number)
    for mail_id, numbers in entries.items():
        row = work.session.get_one(MailRow, mail_id)
        if row.is_external:
            raw = blobs.get(work.session, row.raw)
            yield ExchangedMail("received", row.received_at, raw, numbers, _attachments(raw))


def _sent(work: UnitOfWork, ref: str) -> Iterator[ExchangedMail]:
    for row in outbox.of_case(work.session, ref):
        if row.audience != Audience.STAFF and row.raw and row.sent_at and row.number:
            raw = blobs.get(work.session, row.raw)
            yield ExchangedMail(
                "sent", row.sent_at, raw, [row.entry] if row.entry else [], _attachments(raw)
            )


def _attachments(raw: bytes) -> list[tuple[str, bytes]]:
    return [(file.name, file.content) for file in mail.parse(raw).documents]
