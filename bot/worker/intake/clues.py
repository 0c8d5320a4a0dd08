"""Note what a mail shows of itself, for the guard that proves silences.

This does not depend on how the mail is classified, so a mail that is filed wrongly still counts.
"""

from bot.app import keys
from bot.app.desk import Desk
from bot.app.unit_of_work import UnitOfWork, reading
from bot.letters.parts.commands import read_command
from bot.letters.parts.timeline import shorten
from bot.mail import Keyword, KeywordReply, Mail, MailKind
from bot.mail.addresses import addresses_in_text
from bot.mail.replies import objections
from bot.mail.replies.signatures import without_legal_footer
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
    keyword, letter = mail.keyword, mail.coordination
    is_desk_letter = letter is not None and letter.kind in set(Kind)
    try:
        documents = "" if is_desk_letter else text_of_documents(enclosed.files)
    except Overwhelmed:
        documents = None
    text = without_legal_footer(mail.text)
    said = "\n".join((text, mail.enclosed_text, documents or ""))
    subject_objects = objections.subject_objects(mail.subject)
    objects = subject_objects or objections.objects(said) or objections.speaks_of_harm(text)
    brings_more = _brings_more(mail, enclosed, keyword)
    names = (file.name for file in mail.documents)
    with reading(desk) as work:
        is_from_our_side = _is_from_our_side(work, mail)
        addresses = _addresses(mail, is_from_our_side)
        is_plain = not (objects or brings_more or work.directory.behind(addresses))
        return Clues(
            addresses=addresses,
            references=(*mail.references, *(mail.report.message_ids if mail.report else ())),
            words=searchable("\n".join((mail.sender_name, mail.subject, said, *names))),
            quoted=searchable(mail.whole_text) if mail.whole_text.strip() != mail.text else "",
            excerpt=shorten(mail.text or mail.enclosed_text or documents or "", _EXCERPT_LENGTH),
            is_unreadable=documents is None or _is_unreadable(mail),
            is_automatic=_is_automatic(work, mail) and not brings_more,
            is_internal=_is_our_letter(work, mail)
            or _is_staffs_own(desk, mail, enclosed, is_plain),
            is_from_our_side=is_from_our_side,
            has_key=keys.holds_a_case_key(work, mail.subject + mail.whole_text),
            is_desk_letter=is_desk_letter,
            is_enquiry=keyword is not None and keyword.keyword in _ENQUIRIES and not brings_more,
            says_more=not keyword or keyword.says_more or brings_more or subject_objects,
            objects=objects,
            speaks_of_several=objections.speaks_of_several_requests(f"{mail.subject}.{said}"),
        )


def _brings_more(mail: Mail, enclosed: Enclosed, keyword: KeywordReply | None) -> bool:
    """Say whether it has a document or another mail, other than a form sent for checking."""
    is_for_checking = enclosed.has_sectors and keyword and keyword.keyword is Keyword.VERIFY
    return mail.is_forward or (enclosed.submission is not None and not is_for_checking)


def _addresses(mail: Mail, is_from_our_side: bool) -> tuple[str, ...]:
    """List the senders and the other readers. A colleague may pass on anybody's words."""
    found = [*mail.possible_senders, *mail.forwarded_from, *mail.recipients]
    found += mail.report.recipients if mail.report else ()
    found += addresses_in_text(mail.whole_text) if is_from_our_side else ()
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
        return bool(outbox.with_ids(work.session, named))
    return mail.is_surely_automatic


def _is_our_letter(work: UnitOfWork, mail: Mail) -> bool:
    letter = mail.coordination
    if not letter or mail.sender != work.desk.settings.desk.address:
        return False
    is_our_case = not letter.case or work.session.get(CaseRow, letter.case) is not None
    is_in_outbox = bool(outbox.with_ids(work.session, [mail.message_id or ""]))
    return is_in_outbox or (is_our_case and _is_from_our_side(work, mail))


def _is_staffs_own(desk: Desk, mail: Mail, enclosed: Enclosed, is_plain: bool) -> bool:
    """Say whether it is an order, our own form, or talk that involves nobody outside."""
    if mail.sender not in desk.settings.desk.staff:
        return False
    is_decision = mail.keyword is not None and mail.keyword.keyword in _DECISIONS
    is_our_form = enclosed.stated("ADM") == desk.settings.desk.country
    is_own = not mail.is_forward and (is_decision or is_our_form or is_plain)
    return is_own or read_command(mail.subject) is not None
