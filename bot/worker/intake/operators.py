"""Mail from other operators, by a person or by their desk."""

from dataclasses import replace

from bot.app import filing
from bot.mail import Keyword, MailKind, without_signature
from bot.mail.replies.cover_notes import only_hands_over
from bot.procedure import Reply
from bot.procedure.facts import FormReceived, Noted
from bot.procedure.held_mail import Filed, Hold
from bot.procedure.protocol import CARRY_A_FORM, as_form, as_reply
from bot.procedure.terms import Audience, Kind, Word
from bot.worker import envelopes
from bot.worker.intake.enclosed import NO_FORM
from bot.worker.intake.received import Received
from bot.worker.intake.separate_forms import each_form

_WORDS = {
    Keyword.ACKNOWLEDGE: Word.ACKNOWLEDGEMENT,
    Keyword.AGREE: Word.AGREEMENT,
    Keyword.OPPOSE: Word.OPPOSITION,
    Keyword.INCOMPLETE: Word.RETURN,
    Keyword.WITHDRAW: Word.WITHDRAWAL,
}
_ACT_ONLY_WHEN_BARE = (Word.ACKNOWLEDGEMENT, Word.AGREEMENT, Word.WITHDRAWAL)
_END_THE_CASE = (Word.AGREEMENT, Word.WITHDRAWAL)
_STAFFS_OWN_WORDS = (Kind.INFORMATION_REQUEST, Kind.INFORMATION, Kind.EXTENSION, Kind.RECTIFICATION)
_MOST_WORDS = 4000  # characters kept in the history; staff get the whole mail
_MAILS_FOR_A_RETURN = 2  # the acknowledgement, and the return itself


def letter_of_a_desk(received: Received) -> None:
    """Act on another desk's letter. It counts by its kind, and not by what it encloses."""
    assert received.mail.coordination
    envelope = envelopes.read_envelope(received.mail.coordination)
    if envelope.kind in CARRY_A_FORM:
        _file(received, as_form(envelope, received.enclosed.submission or NO_FORM))
    elif not received.party:
        if envelope.case:
            received.hold(Hold.NOT_A_PARTY if received.case else Hold.UNPLACED)
        else:
            received.file_as(Filed.ANSWER_TO_ENQUIRY)
    elif word := as_reply(envelope, received.party):
        received.tell_case(replace(word, forms=received.enclosed.with_opposition))
    elif envelope.kind == Kind.INFORMATION:
        received.tell_case(Noted(what="mail", words=envelope.words))
    elif received.clues.is_desk_letter:
        received.tell_case(Noted(what="letter", words=received.mail.subject))
    else:  # a kind that we do not know may be anything
        received.tell_case(Reply(received.party, Word.OTHER, _text_of(received), envelope.round))


def brings_a_form(received: Received) -> bool:
    """Say whether a mail brings a form to file.

    In a reply, a file that is not clearly a form of theirs is only an attachment.
    """
    enclosed, case = received.enclosed, received.case
    if enclosed.has_sectors:
        is_ours_again = enclosed.stated("ADM") == received.work.desk.settings.desk.country
        # With an opposition, their own stations are its grounds and not a request.
        are_grounds = received.keyword is not None and received.keyword.keyword is Keyword.OPPOSE
        return not ((is_ours_again or are_grounds) and case and not case.is_incoming)
    if case is None or not received.party:
        return enclosed.submission is not None
    awaits_a_form = case.is_incoming and not (case.outcome or case.requester.clock_version)
    # Under a new subject, the thread of a concluded case is only what was at hand.
    is_new_matter = case.outcome is not None and case.ref not in received.mail.subject.upper()
    is_answer = received.keyword is not None or received.assignment is not None
    return enclosed.submission is not None and (awaits_a_form or (is_new_matter and not is_answer))


def form(received: Received) -> None:
    submission = received.enclosed.submission
    assert submission
    mails = 1 if submission.is_picture else _MAILS_FOR_A_RETURN
    if not (received.enclosed.has_sectors or received.may_draw(mails)):
        received.hold(Hold.TOO_MANY)
        return
    # With their own stations, they may be answering our request as well as making theirs.
    if received.party and received.case and not received.case.is_incoming:
        reply(received)
    for part in each_form(received, lambda part: part.requester_among(part.operators)):
        whole = part.enclosed.submission or submission
        _file(part, FormReceived(submission=whole, words=_words_with_form(received)))


def _words_with_form(received: Received) -> str:
    mail, clues = received.mail, received.clues
    text = f"{mail.text}\n{mail.added_text}".strip()
    if clues.is_confidential:
        return "…"
    if clues.is_desk_letter or (only_hands_over(text, mail.signer) and not clues.objects):
        return ""
    return (text or mail.subject or "…")[:_MOST_WORDS]


def reply(received: Received) -> None:
    """Put an operator's reply to its case.

    Only a keyword says what a reply means. Anything else is a word for staff to classify.
    """
    assert received.party
    keyword, letter = received.keyword, received.answered_letter
    word, words = Word.OTHER, _text_of(received)
    if keyword and keyword.keyword in _WORDS:
        word, words = _WORDS[keyword.keyword], keyword.words if keyword.says_more else ""
    # Conditions, or an opposition, may be in a file, in an enclosed mail or in the subject.
    if word in _ACT_ONLY_WHEN_BARE and received.clues.says_more:
        files = ", ".join(name for name, _ in received.enclosed.files)
        words = (
            f"{words}\n{received.mail.added_text}".strip() or files or received.mail.subject or "…"
        )
    if word in _END_THE_CASE and _may_answer_something_else(received):
        word, words = Word.OTHER, _text_of(received)
    if received.clues.is_confidential:
        word, words = Word.OTHER, ""
    # A system's receipt starts no clock, and a person's words through one are no silence.
    kind = received.mail.kind
    is_relayed = word is not Word.OTHER and kind in (MailKind.GENERATED, MailKind.BULK)
    is_a_persons = kind is MailKind.PERSON or (kind is MailKind.BULK and received.mail.is_relayed)
    if not (is_a_persons or is_relayed or received.row.is_admitted):
        received.hold(Hold.AUTOMATIC)
        return
    round_ = letter.round if letter and letter.audience == Audience.OPERATOR else None
    forms = received.enclosed.with_opposition
    received.tell_case(Reply(received.party, word, words[:_MOST_WORDS], round_, forms=forms))


def _may_answer_something_else(received: Received) -> bool:
    """Say whether a keyword may be meant for a colleague, or for a question that we asked."""
    letter = received.answered_letter
    return received.is_only_copied or (letter is not None and letter.kind in _STAFFS_OWN_WORDS)


def as_staff_said(received: Received) -> None:
    """Put a mail to its case with the meaning that staff gave it."""
    assignment = received.assignment
    assert assignment
    assert assignment.word
    words = "" if assignment.word is Word.AGREEMENT else _text_of(received)
    received.tell_case(Reply(assignment.party, assignment.word, words, is_certain=True))


def _text_of(received: Received) -> str:
    """Return a mail's words for the history. A colleague's stay out, since letters quote these."""
    mail = received.mail
    text = f"{without_signature(mail.text, mail.signer) or mail.text}\n{mail.added_text}".strip()
    return "" if received.clues.is_confidential else text[:_MOST_WORDS]


def _file(received: Received, form: FormReceived) -> None:
    case = received.case
    is_theirs = case is not None and case.is_incoming and received.party is not None
    requester = (
        case.requester.operator
        if case and is_theirs
        else received.requester_among(received.operators)
    )
    named = case.ref if case and is_theirs else None
    ref = filing.file_form(
        received.work, requester, form, received.enclosed.files, received.origin, named
    )
    received.belongs_to(ref, requester.name)
