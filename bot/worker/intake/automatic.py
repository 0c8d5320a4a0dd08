"""Mail that no person wrote: bounces, delay notices and out-of-office notes. None is answered."""

from datetime import timedelta

from bot.mail import MailKind, Report
from bot.procedure.facts import Noted
from bot.procedure.terms import Audience
from bot.store import outbox
from bot.store.tables import LetterRow
from bot.worker.delivery import note_bounce
from bot.worker.intake.received import Received

# Mail servers give up within about five days.
_BOUNCES_WITHIN = timedelta(days=7)


def filed(_: Received) -> None:
    """Do nothing with a mail. It stays in the database."""


def automatic_reply(received: Received) -> None:
    if received.party and received.is_verified:
        received.tell_case(Noted(what="automatic-reply", words=received.mail.subject))


def delivery_report(received: Received) -> None:
    report = received.mail.report or Report((), "", ())
    for letter in _letters(received, report):
        # A report that encloses a letter to staff encloses its token, and stays out of dossiers.
        if letter.case_ref and letter.audience != Audience.STAFF:
            received.belongs_to(letter.case_ref, None)
        if received.mail.kind is MailKind.BOUNCE:
            failed = tuple(address for address in report.recipients if address in letter.recipients)
            note_bounce(received.work, letter, failed, report.reason, received.origin)
        elif letter.case_ref:
            received.work.apply(
                letter.case_ref, Noted(what="delay", words=report.reason), received.origin
            )


def _letters(received: Received, report: Report) -> list[LetterRow]:
    """The letter that it names. If it names none, any recent one to that address may be meant."""
    session = received.work.session
    for message_id in (*report.message_ids, *received.mail.references):
        if letter := outbox.with_id(session, message_id):
            return [letter]
    if report.message_ids:
        return []  # people send mail from this mailbox too
    recent = outbox.sent_since(session, received.row.received_at - _BOUNCES_WITHIN)
    return [
        letter
        for letter in recent
        if not letter.bounced_at and set(letter.recipients) & set(report.recipients)
    ]
