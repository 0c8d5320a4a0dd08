"""Mail from our own staff: commands, our forms, and forms of others that they forward."""

import hmac
from contextlib import suppress

from bot import letters
from bot.letters.commands import Command, own_words, read_command
from bot.mail import Keyword
from bot.procedure import Order, Origin, Refused, Verb
from bot.procedure.facts import Noted
from bot.procedure.holding import Hold
from bot.procedure.terms import Kind, Word
from bot.service import filing, held, orders, review
from bot.service.intake.received import Received
from bot.store import cases
from bot.store.tables import CaseRow, LetterRow, MailRow
from config.operators import Operator

_DECISIONS = {Keyword.AGREE: Verb.AGREE, Keyword.OPPOSE: Verb.OPPOSE}
# Subjects that name a mail or a letter, and no case.
_ON_HELD_MAIL = {"admit": held.admit, "discard": held.discard}
_RELEASE = "release"


def decision_by_reply(received: Received) -> Command | None:
    """A plain DE ACUERDO or OPOSICIÓN, in a reply that quotes the case's token."""
    keyword, case = received.keyword, received.case
    if not (keyword and keyword.keyword in _DECISIONS and case):
        return None
    token = received.work.session.get_one(CaseRow, case.ref).token
    letter = received.answered_letter
    posting = case.postings.get(letter.entry or 0) if letter else None
    version = posting.letter.version if posting else None
    key = token if token in received.mail.whole_text else ""
    return Command(_DECISIONS[keyword.keyword], key, version=version)


def command(received: Received) -> None:
    pressed, keyword = read_command(received.mail.subject), received.keyword
    given = pressed or decision_by_reply(received)
    assert given
    words = (
        own_words(received.mail.text)
        if pressed
        else keyword.words
        if keyword and keyword.says_more
        else ""
    )
    row = cases.with_token(received.work.session, given.key)
    try:
        _carry_out(received, given, row, words)
    except Refused as refusal:
        if refusal.reason != "bad-key" or received.may_draw(1):
            _report(received, row.ref if row else None, given.verb, refusal)
    else:
        _report(received, row.ref if row else None, given.verb, None)


def no_command(received: Received) -> None:
    """Staff must never believe that a mail of theirs has decided something when it has not."""
    if received.case:
        received.tell_case(Noted(what="note", words=received.mail.text))
    if received.may_draw(1):
        ref = received.case.ref if received.case else None
        _report(received, ref, Verb.NOTE, Refused("unknown-command"))


def brings_a_form(received: Received) -> bool:
    submission = received.enclosed.submission
    if received.enclosed.has_sectors or not submission:
        return submission is not None
    return bool(received.mail.forwarded_from) if submission.is_picture else not received.case


def form_from_staff(received: Received) -> None:
    work, case, submission = received.work, received.case, received.enclosed.submission
    assert submission
    requester = None
    if _is_foreign(received):
        requester = _requester(received)
        if not requester:
            received.hold(Hold.UNKNOWN_OPERATOR)
            return
    named = case if case and case.is_incoming == (requester is not None) else None
    files, origin = received.enclosed.files, received.origin
    ref = filing.file_for_staff(work, requester, submission, files, origin, named)
    received.belongs_to(ref, None)


def _carry_out(received: Received, given: Command, row: CaseRow | None, words: str) -> None:
    work = received.work
    if given.verb in _ON_HELD_MAIL:
        _check_key(work.session.get(MailRow, given.mail or 0), given)
        _ON_HELD_MAIL[given.verb](work, given.mail or 0)
    elif given.verb == _RELEASE:
        _check_key(work.session.get(LetterRow, given.letter or 0), given)
        review.release(work, [given.letter or 0])
    elif not row or (received.case and received.case.ref != row.ref):
        raise Refused("bad-key")
    else:
        received.belongs_to(row.ref, None)
        # What the desk writes on this order bears today's date, whenever the mail was sent.
        origin = Origin(work.desk.today(), received.origin.actor, received.origin.evidence)
        orders.give(work, row.ref, _as_order(received, row.ref, given, words), origin)


def _check_key(row: MailRow | LetterRow | None, given: Command) -> None:
    if not (row and hmac.compare_digest(row.token.encode(), given.key.encode())):
        raise Refused("bad-key")


def _as_order(received: Received, ref: str, given: Command, words: str) -> Order:
    parties = dict(enumerate(received.work.case(ref).consultations, 1))
    try:
        verb, word = Verb(given.verb), Word(given.word) if given.word else None
    except ValueError:
        raise Refused("unknown-command") from None
    return Order(
        verb, words, parties.get(given.party or 0), given.entry, word, version=given.version
    )


def _report(received: Received, ref: str | None, verb: str, refusal: Refused | None) -> None:
    result = letters.write_command_result(received.work.desk.office, ref, verb, refusal)
    received.answer(Kind.STAFF_ALERT, result, ref)


def _is_foreign(received: Received) -> bool:
    desk, stated = received.work.desk.settings.desk, received.enclosed.stated
    if (stated("EM") or "").lower() in (desk.address, *desk.staff) or stated("ADM") == desk.country:
        return False
    is_forwarded = any(address not in desk.staff for address in received.mail.forwarded_from)
    return bool(stated("ADM")) or is_forwarded


def _requester(received: Received) -> Operator | None:
    directory, stated, case = received.work.directory, received.enclosed.stated, received.case
    if case and case.is_incoming:
        return case.requester.operator
    addresses = (*received.mail.forwarded_from, (stated("EM") or "").lower())
    listed = [operator for address in addresses for operator in directory.at(address)]
    chosen = received.row.party if received.row.is_admitted else None
    if (
        known := directory.named(chosen or "")
        or next(iter(listed), None)
        or directory.named(stated("PS") or "")
    ):
        return known
    # Staff vouch for it, so the form's own contact joins the directory.
    with suppress(ValueError):
        return directory.put(
            Operator.model_validate(
                {"name": stated("PS"), "country": stated("ADM"), "email": stated("EM")}
            )
        )
    return None
