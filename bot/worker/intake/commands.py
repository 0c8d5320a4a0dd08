"""Parse staff's commands, from a button or a plain reply, and answer each with what it did."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bot.app import keys
from bot.app.commands import cases
from bot.app.commands.base import Actor
from bot.app.commands.held_mail import AdmitMail, DiscardMail
from bot.app.commands.outbox import ReleaseLetters
from bot.app.direct_mail import CommandResult
from bot.app.errors import AppError, InvalidInput, NotAllowed
from bot.letters.parts.commands import RULE, ButtonCommand, around_the_hint, read_command
from bot.mail import Keyword, is_only_courtesy, reads_like_a_condition, without_signature
from bot.procedure import Entry, Noted, Verb, Word
from bot.worker.intake.received import Received
from forms.form import File


@dataclass(frozen=True)
class _Given:
    """What a mail gives for an order on a case."""

    ref: str
    button: ButtonCommand
    words: str
    files: Sequence[File]
    operator: str | None
    word: Word | None


_DECISIONS = {Keyword.AGREE: Verb.AGREE, Keyword.OPPOSE: Verb.OPPOSE}
_ON_A_CASE: dict[str, Callable[[_Given], cases.CaseCommand]] = {
    Verb.AGREE: lambda g: cases.Agree(g.ref, g.words, g.files, g.button.version),
    Verb.OPPOSE: lambda g: cases.Oppose(g.ref, g.words, g.files),
    Verb.ASK: lambda g: cases.Ask(g.ref, g.words, g.operator, g.files),
    Verb.INFORM: lambda g: cases.Inform(g.ref, g.words, g.operator, g.files),
    Verb.CLASSIFY: lambda g: cases.Classify(
        g.ref, g.word, g.button.entry, g.words, bool(g.button.bare)
    ),
    Verb.RECORD: lambda g: cases.Record(g.ref, g.word, g.operator, g.words),
    Verb.NOTE: lambda g: cases.Note(g.ref, g.words),
    Verb.DELIVERED: lambda g: cases.RecordDelivery(g.ref, g.button.entry or 0),
    Verb.CORRECT: lambda g: cases.Correct(g.ref, g.button.entry or 0, g.words),
    Verb.RESEND: lambda g: cases.Resend(g.ref),
    Verb.RESTUDY: lambda g: cases.Restudy(g.ref),
    Verb.WITHDRAW: lambda g: cases.Withdraw(g.ref, g.words),
    Verb.DISMISS: lambda g: cases.Dismiss(g.ref, g.words),
    Verb.REOPEN: lambda g: cases.Reopen(g.ref, g.operator, g.words),
    Verb.ESCALATE: lambda g: cases.Escalate(g.ref, g.operator, g.words),
    Verb.RESOLVE: lambda g: cases.Resolve(g.ref, operator=g.operator, words=g.words),
    Verb.RATIFIED: lambda g: cases.RecordRatification(g.ref),
    Verb.IN_SERVICE: lambda g: cases.RecordInService(g.ref),
    Verb.EXPIRE: lambda g: cases.Expire(g.ref),
}


def decision_by_reply(received: Received) -> ButtonCommand | None:
    """Read a plain DE ACUERDO or OPOSICIÓN, in a reply that quotes the case's key."""
    keyword, case = received.keyword, received.case
    if not (keyword and keyword.keyword in _DECISIONS and case):
        return None
    token = keys.key_of_case(received.work, case.ref)
    letter = received.answered_letter
    posting = case.postings.get(letter.entry or 0) if letter else None
    version = posting.letter.version if posting else None
    key = token if token in received.mail.whole_text else ""
    return ButtonCommand(_DECISIONS[keyword.keyword], key, version=version)


def command(received: Received) -> None:
    button = read_command(received.mail.subject) or decision_by_reply(received)
    assert button
    ref = keys.case_with_key(received.work, button.key)
    try:
        entries = _carry_out(received, button, ref)
    except AppError as error:
        if error.reason != "bad-key" or received.may_draw(1):
            _refuse(received, ref, button.verb, error)
    else:
        numbers = tuple(entry.number for entry in entries)
        received.answer(CommandResult(ref=ref, verb=button.verb, entries=numbers))


def no_command(received: Received) -> None:
    """Tell staff that their mail decided nothing, so that they never believe it did."""
    if received.case:
        received.tell_case(Noted(what="note", words=received.mail.text))
    if received.may_draw(1):
        ref = received.case.ref if received.case else None
        _refuse(received, ref, None, InvalidInput("unknown-command"))


def _carry_out(received: Received, button: ButtonCommand, ref: str | None) -> Sequence[Entry]:
    work, actor = received.work, Actor(received.origin.actor, received.origin.evidence)
    mail, letter = button.mail or 0, button.letter or 0
    match button.verb:
        case "admit":
            keys.check_mail_key(work, mail, button.key)
            AdmitMail(mail).run_within(work, actor)
        case "discard":
            keys.check_mail_key(work, mail, button.key)
            DiscardMail([mail]).run_within(work, actor)
        case "release":
            keys.check_letter_key(work, letter, button.key)
            ReleaseLetters([letter]).run_within(work, actor)
        case _ if ref and (not received.case or received.case.ref == ref):
            received.belongs_to(ref, None)
            return _case_command(received, button, ref).run_within(work, actor).entries
        case _:
            raise NotAllowed("bad-key")
    return []


def _case_command(received: Received, button: ButtonCommand, ref: str) -> cases.CaseCommand:
    work = received.work
    if button.verb not in _ON_A_CASE or button.word not in (None, *Word):
        raise InvalidInput("unknown-command")
    words, is_in_doubt = _own_words(received)
    # An agreement cannot be taken back, so its conditions must be beyond doubt.
    if is_in_doubt and button.verb == Verb.AGREE:
        raise InvalidInput("unclear-conditions")
    # A forward carries back what we sent to staff, which is not for others.
    documents = () if received.mail.forwarded_from else received.mail.documents
    files = [(d.name, d.content) for d in documents if not work.is_our_file(d.content)]
    operator = dict(enumerate(work.case(ref).consultations, 1)).get(button.party or 0)
    word = Word(button.word) if button.word else None
    return _ON_A_CASE[button.verb](_Given(ref, button, words, files, operator, word))


def _own_words(received: Received) -> tuple[str, bool]:
    """Return staff's words, and whether there may be more or less to them than that."""
    if read_command(received.mail.subject):
        above, below = around_the_hint(received.mail.text)
        # Above the rule every word is meant. Without one, a signature may follow them.
        words = above if RULE in received.mail.text else without_signature(above)
        return words, reads_like_a_condition(without_signature(below))
    words = received.keyword.words if received.keyword else ""
    return words, bool(words) and is_only_courtesy(words.splitlines()[0])


def _refuse(received: Received, ref: str | None, verb: str | None, error: AppError) -> None:
    result = {"ref": ref, "verb": verb, "refusal": error.reason, "values": error.values}
    received.answer(CommandResult.model_validate(result))
