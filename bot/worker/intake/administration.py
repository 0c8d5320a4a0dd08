"""Mail from our administration. Staff get it at once, and a form that it relays opens a case."""

from dataclasses import replace

from bot.app import direct_mail, filing
from bot.procedure import FormReceived, Noted, Order, Verb
from bot.procedure.held_mail import Filed
from bot.procedure.protocol import LETTER_NUMBER
from bot.procedure.terms import Audience
from bot.store import correspondence, outbox
from bot.store.tables import CaseRow, CorrespondenceRow
from bot.worker.intake import enquiries
from bot.worker.intake.file_numbers import file_numbers
from bot.worker.intake.placing import REFERENCE
from bot.worker.intake.received import Received
from bot.worker.intake.requesters import requester_of
from bot.worker.intake.separate_forms import each_form

_MOST_WORDS = 4000  # characters kept in the history; staff get the whole mail


def from_the_administration(received: Received) -> None:
    work, mail, row = received.work, received.mail, received.row
    is_receipt = received.clues.is_automatic
    if enquiries.asks_something(received) and not is_receipt:
        enquiries.enquiry(received)
        if received.clues.is_enquiry or row.hold:
            return
    text = "\n".join((mail.subject, mail.text, *(file.name for file in mail.documents)))
    numbers = file_numbers(text)
    number = numbers[0] if len(numbers) == 1 else None
    refs = _file_relayed_forms(received) or _cases_named(received, text, numbers)
    for ref in refs:
        received.belongs_to(ref, None)
        words = (mail.text or mail.subject)[:_MOST_WORDS]
        work.apply(ref, Noted(what="from-administration", words=words), received.origin)
        if number and not work.case(ref).file_number:
            work.apply(ref, Order(Verb.FILE_NUMBER, number), received.origin)
    row.is_external, row.filed_as = True, Filed.CORRESPONDENCE
    work.session.merge(
        CorrespondenceRow(mail_id=row.id, file_number=number, is_open=not is_receipt)
    )
    if not is_receipt:
        direct_mail.tell_staff(work, direct_mail.AdministrationWrote(mail=row.id, ref=row.case_ref))


def _file_relayed_forms(received: Received) -> list[str]:
    """File each form of a foreign operator. With an objection to ours, it is only the grounds."""
    are_grounds = received.case and not received.case.is_incoming and received.clues.objects
    refs = []
    for part in () if are_grounds else each_form(received, requester_of):
        submission, case = part.enclosed.submission, part.case
        requester = requester_of(part) if part.enclosed.has_sectors else None
        if submission and requester:
            named = (
                case.ref
                if case and requester.name in case.consultations and case.is_incoming
                else None
            )
            origin = replace(part.origin, on=part.first_arrived_on)
            form = FormReceived(submission=submission, is_forwarded=origin != part.origin)
            files = part.enclosed.files
            refs.append(filing.file_form(part.work, requester, form, files, origin, named))
    return refs


def _cases_named(received: Received, text: str, numbers: list[str]) -> list[str]:
    """Find its case: by its thread or subject, or else by the one thing that its text cites."""
    if received.case:
        return [received.case.ref]
    session = received.work.session
    letters = (outbox.with_number(session, found[0]) for found in LETTER_NUMBER.finditer(text))
    refs = {each.case_ref for each in letters if each and each.audience == Audience.ADMINISTRATION}
    refs |= {ref for ref in REFERENCE.findall(text.upper()) if session.get(CaseRow, ref)}
    found = set(filter(None, refs)) or correspondence.cases_under(session, numbers)
    return list(found) if len(found) == 1 else []
