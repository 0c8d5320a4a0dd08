"""Match a mail server's report to our letters. What it leaves in doubt is a question for staff."""

from collections.abc import Sequence
from datetime import timedelta

from bot.app import direct_mail
from bot.mail import MailKind, Report
from bot.procedure.facts import Noted
from bot.procedure.held_mail import Filed, Hold
from bot.procedure.terms import Audience
from bot.store import clues, outbox
from bot.store.tables import LetterRow
from bot.worker.intake.received import Received
from bot.worker.sending_results import describe, note_bounce

# Mail servers give up within about five days.
_BOUNCES_WITHIN = timedelta(days=7)
_CLOCKS_DIFFER = timedelta(hours=1)  # ours and the server's, at most
_NO_REPORT = Report((), "", ())


def may_be_a_bounce(received: Received) -> bool:
    """Say whether a system that is no listed operator names a letter's recent recipient."""
    report = received.mail.possible_report
    if not report or received.assignment or received.operators:
        return False
    is_ours = report.letter and _letter_named(received, report)
    return bool(is_ours or _recent_letters(received, report))


def possible_bounce(received: Received) -> None:
    report = received.mail.possible_report or _NO_REPORT
    named = _letter_named(received, report)
    _ask_or_believe(received, report, [named] if named else _recent_letters(received, report))


def delivery_report(received: Received) -> None:
    report = received.mail.report or _NO_REPORT
    is_bounce = received.mail.kind is MailKind.BOUNCE
    named = _letter_named(received, report)
    letters = [named] if named else _recent_letters(received, report)
    received.file_as(Filed.DELIVERY_REPORT if letters else Filed.REPORT_ON_OTHER_MAIL)
    # People send mail from this mailbox too, but a gateway may also have renamed ours.
    is_unsure = not named and bool(report.message_ids)
    if not is_bounce:
        for letter in () if is_unsure else letters:
            _file_with(received, letter)
            if letter.case_ref:
                delay = Noted(what="delay", words=report.reason)
                received.work.apply(letter.case_ref, delay, received.origin)
    elif named and report.is_stated and not _among(named, report.recipients):
        _note_members_bounce(received, report, named)
    elif letters and (is_unsure or not all(_is_plain(report, letter) for letter in letters)):
        _ask_or_believe(received, report, letters)
    else:
        _note_bounces(received, report, letters)


def _is_plain(report: Report, letter: LetterRow) -> bool:
    """Say whether what failed is an address that we wrote to, and not one behind it."""
    failed = report.final_recipients or report.recipients
    return not failed or bool(_among(letter, failed))


def _ask_or_believe(received: Received, report: Report, letters: Sequence[LetterRow]) -> None:
    if received.row.is_admitted:
        received.file_as(Filed.DELIVERY_REPORT)
        _note_bounces(received, report, letters)
        return
    received.hold(Hold.POSSIBLE_BOUNCE)
    addresses = (*received.clues.addresses, *(a for each in letters for a in each.recipients))
    changes = {"addresses": tuple(dict.fromkeys(addresses)), "is_automatic": False}
    clues.put(received.work.session, received.row.id, received.clues.model_copy(update=changes))
    received.row.excerpt = received.row.excerpt or report.reason


def _note_bounces(received: Received, report: Report, letters: Sequence[LetterRow]) -> None:
    for letter in letters:
        _file_with(received, letter)
        failed = _among(letter, report.recipients) or _among(letter, report.named)
        note_bounce(received.work, letter, failed, report.reason, received.origin)


def _note_members_bounce(received: Received, report: Report, letter: LetterRow) -> None:
    """Tell staff that someone behind a list did not get a letter, which still counts as sent."""
    _file_with(received, letter)
    words = f"{', '.join(report.recipients)}: {report.reason}"
    if letter.case_ref:
        noted = Noted(what="member-bounced", words=words)
        received.work.apply(letter.case_ref, noted, received.origin)
    if letter.audience != Audience.STAFF:
        direct_mail.alert_staff(received.work, "member-bounced", f"{describe(letter)}, {words}")


def _file_with(received: Received, letter: LetterRow) -> None:
    # A report that encloses a letter to staff encloses its token, and stays out of dossiers.
    if letter.case_ref and letter.audience != Audience.STAFF:
        received.belongs_to(letter.case_ref, None)


def _letter_named(received: Received, report: Report) -> LetterRow | None:
    """Find the letter by its Message-ID, or else by the headers of ours that come back with it."""
    session, headers = received.work.session, report.letter
    for message_id in (*report.message_ids, *received.mail.references):
        if letter := outbox.with_id(session, message_id):
            return letter
    if headers and headers.number:
        return outbox.with_number(session, headers.number)
    alike = outbox.of_case(session, headers.case) if headers and headers.case else ()
    sent = [each for each in alike if headers and each.kind == headers.kind and each.sent_at]
    return sent[-1] if sent else None


def _recent_letters(received: Received, report: Report) -> list[LetterRow]:
    """Return the recent letters to any address that it names."""
    at, addresses = received.row.received_at, (*report.recipients, *report.named)
    recent = outbox.sent_since(received.work.session, at - _BOUNCES_WITHIN)
    earlier = (each for each in recent if each.sent_at and each.sent_at <= at + _CLOCKS_DIFFER)
    return [each for each in earlier if not each.bounced_at and _among(each, addresses)]


def _among(letter: LetterRow, addresses: Sequence[str]) -> tuple[str, ...]:
    return tuple(address for address in letter.recipients if address in addresses)
