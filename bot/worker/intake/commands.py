"""Staff's commands, by a button or by a plain reply. Each is answered with what it did."""

import hmac
from collections.abc import Sequence

from bot import letters
from bot.app import held, orders, review
from bot.letters.parts.commands import RULE, ButtonCommand, around_the_hint, read_command
from bot.mail import Keyword, is_only_courtesy, reads_like_a_condition, without_signature
from bot.procedure import Entry, Order, Origin, Refused, Verb
from bot.procedure.facts import Noted
from bot.procedure.terms import Kind, Word
from bot.store import blobs, cases
from bot.store.tables import CaseRow, LetterRow, MailRow
from bot.worker.intake.received import Received

_DECISIONS = {Keyword.AGREE: Verb.AGREE, Keyword.OPPOSE: Verb.OPPOSE}
# Subjects that name a mail or a letter, and no case.
_ON_HELD_MAIL = {"admit": held.admit, "discard": held.discard}
_RELEASE = "release"


def decision_by_reply(received: Received) -> ButtonCommand | None:
    """A plain DE ACUERDO or OPOSICIÓN, in a reply that quotes the case's token."""
    keyword, case = received.keyword, received.case
    if not (keyword and keyword.keyword in _DECISIONS and case):
        return None
    token = received.work.session.get_one(CaseRow, case.ref).token
    letter = received.answered_letter
    posting = case.postings.get(letter.entry or 0) if letter else None
    version = posting.letter.version if posting else None
    key = token if token in received.mail.whole_text else ""
    return ButtonCommand(_DECISIONS[keyword.keyword], key, version=version)


def command(received: Received) -> None:
    given = read_command(received.mail.subject) or decision_by_reply(received)
    assert given
    row = cases.with_token(received.work.session, given.key)
    try:
        entries = _carry_out(received, given, row)
    except Refused as refusal:
        if refusal.reason != "bad-key" or received.may_draw(1):
            _report(received, row.ref if row else None, given.verb, refusal)
    else:
        _report(received, row.ref if row else None, given.verb, None, entries)


def no_command(received: Received) -> None:
    """Staff must never believe that a mail of theirs has decided something when it has not."""
    if received.case:
        received.tell_case(Noted(what="note", words=received.mail.text))
    if received.may_draw(1):
        ref = received.case.ref if received.case else None
        _report(received, ref, None, Refused("unknown-command"))


def _carry_out(received: Received, given: ButtonCommand, row: CaseRow | None) -> list[Entry]:
    work = received.work
    if given.verb in _ON_HELD_MAIL:
        _check_key(work.session.get(MailRow, given.mail or 0), given)
        _ON_HELD_MAIL[given.verb](work, given.mail or 0)
        return []
    if given.verb == _RELEASE:
        _check_key(work.session.get(LetterRow, given.letter or 0), given)
        review.release(work, [given.letter or 0])
        return []
    if not row or (received.case and received.case.ref != row.ref):
        raise Refused("bad-key")
    received.belongs_to(row.ref, None)
    # What the desk writes on this order bears today's date, whenever the mail was sent.
    origin = Origin(work.desk.today(), received.origin.actor, received.origin.evidence)
    # A forward carries back what we sent to staff, which is not for others.
    documents = () if received.mail.forwarded_from else received.mail.documents
    files = [(d.name, d.content) for d in documents if not blobs.is_ours(work.session, d.content)]
    return orders.give(work, row.ref, _as_order(received, row.ref, given), origin, files)


def _check_key(row: MailRow | LetterRow | None, given: ButtonCommand) -> None:
    if not (row and hmac.compare_digest(row.token.encode(), given.key.encode())):
        raise Refused("bad-key")


def _as_order(received: Received, ref: str, given: ButtonCommand) -> Order:
    try:
        verb, word = Verb(given.verb), Word(given.word) if given.word else None
    except ValueError:
        raise Refused("unknown-command") from None
    parties = dict(enumerate(received.work.case(ref).consultations, 1))
    words, is_in_doubt = _own_words(received)
    # An agreement cannot be taken back, so its conditions must be beyond doubt.
    if is_in_doubt and verb is Verb.AGREE:
        raise Refused("unclear-conditions")
    return Order(
        verb,
        words,
        party=parties.get(given.party or 0),
        entry=given.entry,
        word=word,
        no_conditions=bool(given.bare),
        version=given.version,
    )


def _own_words(received: Received) -> tuple[str, bool]:
    """And whether there may be more or less to them than that."""
    if read_command(received.mail.subject):
        above, below = around_the_hint(received.mail.text)
        # Above the rule every word is meant. Without one, a signature may follow them.
        words = above if RULE in received.mail.text else without_signature(above)
        return words, reads_like_a_condition(without_signature(below))
    words = received.keyword.words if received.keyword else ""
    return words, bool(words) and is_only_courtesy(words.splitlines()[0])


def _report(
    received: Received,
    ref: str | None,
    verb: str | None,
    refusal: Refused | None,
    entries: Sequence[Entry] = (),
) -> None:
    done = (received.work.case(ref), entries) if ref and entries else None
    result = letters.write_command_result(received.work.desk.office, ref, verb, refusal, done)
    received.answer(Kind.STAFF_ALERT, result, ref)
