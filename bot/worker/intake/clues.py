"""Note what a mail shows of itself, for the guard that proves silences.

This does not depend on how the mail is classified, so a mail that is filed wrongly still counts.
"""

from bot.app import keys
from bot.app.desk import Desk
from bot.app.unit_of_work import UnitOfWork, reading
from bot.letters.parts.commands import read_command
from bot.letters.parts.timeline import shorten
from bot.mail import Keyword, Mail, MailKind
from bot.mail.addresses import addresses_in_text
from bot.mail.replies import objections
from bot.procedure.silence.evidence import Clues, searchable
from bot.procedure.terms import Kind
from bot.store import outbox
from bot.store.tables import CaseRow
from bot.worker.intake.document_text import text_of_documents
from bot.worker.intake.enclosed import Enclosed
from config.processes import Overwhelmed

_EXCERPT_LENGTH = 600
_ENQUIRIES = (Keyword.HELP, Keyword.STATUS, Keyword.VERIFY)
_DECISIONS = (Keyword.AGREE, Keyword.OPPOSE)
_ANSWERS_TO_ENQUIRIES = ("help", "status", "verification")


def clues_of(desk: Desk, mail: Mail, enclosed: Enclosed) -> Clues:
    """Gather them, outside any write lock: reading a PDF takes time."""
    said, brings_more = _what_it_says(mail, enclosed), _brings_more(mail, enclosed)
    with reading(desk) as work:
        is_from_our_side = _is_from_our_side(work, mail)
        addresses = _addresses(mail, is_from_our_side)
        has_key = keys.holds_a_case_key(work, mail.subject + mail.whole_text)
        is_plain = not (said.objects or brings_more or work.directory.behind(addresses))
        is_staffs_own = _is_staffs_own(desk, mail, enclosed, is_plain=is_plain, has_key=has_key)
        who_sent_it = {
            "addresses": addresses,
            "is_automatic": _is_automatic(work, mail) and not (brings_more or mail.has_additions),
            "is_internal": is_staffs_own or _is_our_letter(work, mail),
            "is_from_our_side": is_from_our_side,
            "is_bulk": mail.kind is MailKind.BULK and not work.is_our_address(mail.sender),
            "has_key": has_key,
        }
    return said.model_copy(update=who_sent_it)


def _what_it_says(mail: Mail, enclosed: Enclosed) -> Clues:
    """Gather the clues that are in its text and files."""
    is_desk_letter = mail.coordination is not None and mail.coordination.kind in set(Kind)
    is_unreadable = _is_unreadable(mail)
    try:
        documents = "" if is_desk_letter else text_of_documents(enclosed.files)
    except Overwhelmed:
        documents, is_unreadable = "", True
    text = f"{mail.text}\n{mail.added_text}".strip()
    said = "\n".join((text, mail.enclosed_text, documents))
    objects = objections.subject_objects(mail.subject) or objections.objects(said)
    objects = objects or objections.speaks_of_harm(text)
    says_more = _says_more(mail, enclosed)
    asks = mail.keyword is not None and mail.keyword.keyword in _ENQUIRIES
    is_a_check = enclosed.has_sectors and not (objects or _brings_more(mail, enclosed))
    is_a_scan = enclosed.submission is not None and not (enclosed.has_sectors or documents.strip())
    names = (file.name for file in mail.documents)
    return Clues(
        references=(*mail.references, *(mail.report.message_ids if mail.report else ())),
        words=searchable("\n".join((mail.sender_name, mail.subject, said, *names))),
        quoted=searchable(mail.whole_text) if mail.whole_text.strip() != mail.text else "",
        excerpt=shorten(text or mail.enclosed_text or documents, _EXCERPT_LENGTH),
        is_unreadable=is_unreadable,
        is_desk_letter=is_desk_letter,
        is_enquiry=asks and (is_a_check or not says_more),
        says_more=says_more,
        objects=objects,
        speaks_of_several=is_a_scan
        or objections.speaks_of_several_requests(f"{mail.subject}.{said}"),
    )


def _says_more(mail: Mail, enclosed: Enclosed) -> bool:
    """Say whether it holds anything but a keyword and courtesy."""
    if not mail.keyword or mail.keyword.says_more or objections.subject_objects(mail.subject):
        return True
    return _brings_more(mail, enclosed) or any(f.may_be_a_screenshot for f in mail.attachments)


def _brings_more(mail: Mail, enclosed: Enclosed) -> bool:
    """Say whether it has a document or another mail, other than a form sent for checking."""
    keyword = mail.keyword
    is_for_checking = enclosed.has_sectors and keyword and keyword.keyword is Keyword.VERIFY
    return mail.is_forward or (enclosed.submission is not None and not is_for_checking)


def _addresses(mail: Mail, is_from_our_side: bool) -> tuple[str, ...]:
    """List the senders and the other readers. A relay or a colleague names them in the text."""
    found = [*mail.possible_senders, *mail.forwarded_from, *mail.recipients]
    found += mail.report.recipients if mail.report else ()
    found += addresses_in_text(mail.whole_text if is_from_our_side else mail.text)
    return tuple(dict.fromkeys(found))


def _is_from_our_side(work: UnitOfWork, mail: Mail) -> bool:
    """Say whether a colleague wrote it. A group of ours may only have put its name on it."""
    return bool(mail.sender) and all(map(work.is_our_address, mail.possible_senders))


def _is_unreadable(mail: Mail) -> bool:
    is_nameless = not mail.sender and not mail.report
    return is_nameless or bool(mail.excess) or any(file.locked for file in mail.attachments)


def _is_automatic(work: UnitOfWork, mail: Mail) -> bool:
    if mail.coordination:
        return mail.coordination.kind in _ANSWERS_TO_ENQUIRIES
    if mail.kind is MailKind.BOUNCE:  # of a letter that we cannot tell, it may be of the request
        named = (*(mail.report.message_ids if mail.report else ()), *mail.references)
        number = mail.report and mail.report.letter and mail.report.letter.number
        is_numbered = number and outbox.with_number(work.session, number)
        return bool(is_numbered or outbox.with_ids(work.session, named))
    return mail.is_surely_automatic


def _is_our_letter(work: UnitOfWork, mail: Mail) -> bool:
    letter = mail.coordination
    if not letter or mail.sender != work.desk.settings.desk.address:
        return False
    is_our_case = not letter.case or work.session.get(CaseRow, letter.case) is not None
    is_in_outbox = bool(outbox.with_ids(work.session, [mail.message_id or ""]))
    return is_in_outbox or (is_our_case and _is_from_our_side(work, mail))


def _is_staffs_own(
    desk: Desk, mail: Mail, enclosed: Enclosed, *, is_plain: bool, has_key: bool
) -> bool:
    """Say whether it is an order, our own form, or talk that involves nobody outside."""
    if mail.sender not in desk.settings.desk.staff:
        return False
    is_decision = mail.keyword is not None and mail.keyword.keyword in _DECISIONS
    is_our_form = enclosed.stated("ADM") == desk.settings.desk.country
    is_own = not mail.is_forward and (is_our_form or is_plain)
    is_order = read_command(mail.subject) or (is_decision and has_key and not mail.is_forward)
    return is_own or (bool(is_order) and desk.settings.desk.address in mail.to)
