"""Parse staff's commands, from a button or a plain reply, and answer each with what it did."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from bot.app import keys
from bot.app.commands import cases
from bot.app.commands.base import Actor, QuickCommand
from bot.app.commands.outbox import RejectLetters, ReleaseLetters
from bot.app.direct_mail import CommandResult
from bot.app.errors import AppError, InvalidInput, NotAllowed
from bot.letters.parts.commands import ButtonCommand, read_command
from bot.mail import Keyword
from bot.mail.dates import read_date
from bot.procedure import Case, Entry, Noted, Verb, Verdict, Word
from bot.procedure.actions import ASK_TO_DECIDE, NEED_A_DAY
from bot.procedure.facts import Drafted
from bot.procedure.held_mail import Filed, Hold
from bot.procedure.terms import DraftReason, Kind, Topic
from bot.worker.intake import mail_commands
from bot.worker.intake.received import Received
from bot.worker.intake.staff_words import files_for_letter, is_passed_on, names_in, words_of_button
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
    day: date | None


_DECISIONS = {Keyword.AGREE: Verb.AGREE, Keyword.OPPOSE: Verb.OPPOSE}
_ON_A_CASE: dict[str, Callable[[_Given], cases.CaseCommand]] = {
    Verb.AGREE: lambda g: cases.Agree(g.ref, g.words, g.files, g.button.version),
    Verb.OPPOSE: lambda g: cases.Oppose(g.ref, g.words, g.files, g.button.version),
    Verb.ASK: lambda g: cases.Ask(g.ref, g.words, g.operator, g.files),
    Verb.INFORM: lambda g: cases.Inform(g.ref, g.words, g.operator, g.files),
    Verb.CLASSIFY: lambda g: cases.Classify(
        g.ref, g.word, g.button.entry, g.words, bool(g.button.bare), g.day
    ),
    Verb.RECORD: lambda g: cases.Record(g.ref, g.word, g.operator, g.words),
    Verb.NOTE: lambda g: cases.Note(g.ref, g.words),
    Verb.DELIVERED: lambda g: cases.RecordDelivery(g.ref, g.button.entry or 0),
    Verb.CORRECT: lambda g: cases.Correct(g.ref, g.button.entry or 0, g.words),
    Verb.RESEND: lambda g: cases.Resend(g.ref),
    Verb.RESTUDY: lambda g: cases.Restudy(g.ref),
    Verb.CONFIRM_POSITION: lambda g: cases.ConfirmPosition(g.ref),
    Verb.TAKE_PROPOSAL: lambda g: cases.TakeProposal(g.ref, g.button.entry),
    Verb.WITHDRAW: lambda g: cases.Withdraw(g.ref, g.words),
    Verb.DISMISS: lambda g: cases.Dismiss(g.ref, g.words),
    Verb.REOPEN: lambda g: cases.Reopen(g.ref, g.operator, g.words),
    Verb.ESCALATE: lambda g: cases.Escalate(g.ref, g.operator, g.words),
    Verb.RESOLVE: lambda g: cases.Resolve(g.ref, operator=g.operator, words=g.words),
    Verb.RATIFIED: lambda g: cases.RecordRatification(g.ref),
    Verb.IN_SERVICE: lambda g: cases.RecordInService(g.ref),
    Verb.EXTEND: lambda g: cases.Extend(g.ref, g.day, g.words, g.operator),
    Verb.ASK_TIME: lambda g: cases.AskForTime(g.ref, g.day, g.words),
    Verb.REDATE: lambda g: cases.Redate(g.ref, g.day),
    Verb.EXPIRE: lambda g: cases.Expire(g.ref),
    Verb.ACCEPT: lambda g: cases.AcceptAsRequest(g.ref),
    Verb.CONFIRM: lambda g: cases.ConfirmDraft(g.ref, g.button.entry, bool(g.button.bare)),
    Verb.DISCARD_DRAFT: lambda g: cases.DiscardDraft(g.ref, g.button.entry),
}
_ON_A_LETTER: dict[str, Callable[[list[int]], QuickCommand[int]]] = {
    "release": ReleaseLetters,
    "reject": RejectLetters,
}
_NEVER_DRAFTED = (Verb.CONFIRM, Verb.DISCARD_DRAFT, Verb.NOTE)  # a note never leaves
# Their refusals count against the loop guard.
_MAY_BE_NOISE = ("bad-key", "only-a-copy")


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
    received.file_as(Filed.FROM_STAFF)
    ref = keys.case_with_key(received.work, button.key)
    try:
        if not received.is_for_the_desk:
            raise NotAllowed("only-a-copy")
        with received.work.all_or_nothing():
            entries = _carry_out(received, button, ref)
    except AppError as error:
        if error.reason not in _MAY_BE_NOISE or received.may_draw(1):
            _refuse(received, ref, button.verb, error)
    else:
        # A draft is answered by the mail that shows it.
        if not any(isinstance(entry.fact, Drafted) for entry in entries):
            numbers = tuple(entry.number for entry in entries)
            received.answer(CommandResult(ref=ref, verb=button.verb, entries=numbers))


def no_command(received: Received) -> None:
    """Tell staff that their mail decided nothing, so that they never believe it did."""
    received.file_as(Filed.FROM_STAFF)
    if received.mail.is_forward:  # it may be another operator's answer
        received.hold(Hold.UNPLACED)
    elif received.case:
        received.tell_case(Noted(what="note", words=received.mail.text))
    if received.may_draw(1):
        ref = received.case.ref if received.case else None
        reason = "only-forwarded" if received.mail.is_forward else "unknown-command"
        _refuse(received, ref, None, InvalidInput(reason))


def _carry_out(received: Received, button: ButtonCommand, ref: str | None) -> Sequence[Entry]:
    work, actor = received.work, Actor(received.origin.actor, received.origin.evidence)
    if button.word not in (None, *Word):
        raise InvalidInput("unknown-command")
    entries: Sequence[Entry] = []
    if button.verb in _ON_A_LETTER:
        keys.check_letter_key(work, button.letter or 0, button.key)
        _ON_A_LETTER[button.verb]([button.letter or 0]).run_within(work, actor)
    elif button.verb in mail_commands.VERBS and (button.mail or button.verb != Verb.DISMISS):
        keys.check_mail_key(work, button.mail or 0, button.key)
        if button.verb == Verb.DISMISS and ref:
            entries = cases.Dismiss(ref).run_within(work, actor).entries
        mail_commands.mail_command(received, button).run_within(work, actor)
    elif ref and (not received.case or received.case.ref == ref):
        entries = _case_command(received, button, ref).run_within(work, actor).entries
        received.belongs_to(ref, None)
    else:
        raise NotAllowed("bad-key")
    return entries


def _case_command(received: Received, button: ButtonCommand, ref: str) -> cases.CaseCommand:
    work, mail = received.work, received.mail
    if button.verb not in _ON_A_CASE:
        raise InvalidInput("unknown-command")
    case, files = work.case(ref), files_for_letter(received)
    if read_command(mail.subject):
        words, doubt = _by_button(received, button)
    else:
        words, doubt = _by_reply(received, button, case, has_files=bool(files))
    operator = dict(enumerate(case.consultations, 1)).get(button.party or 0)
    word = Word(button.word) if button.word else None
    first_line, _, rest = words.partition("\n")
    types_a_day = button.verb in NEED_A_DAY and not button.until
    day = read_date(first_line if types_a_day else button.until or "")
    words = rest.strip() if button.some or types_a_day else words
    given = _Given(ref, button, words, files, operator, word, day)
    command = _ON_A_CASE[button.verb](given)
    if button.some and isinstance(command, cases.MayBePartial):
        command = replace(command, stations=names_in(first_line), agree_rest=True)
        doubt = DraftReason.PARTIAL
    elif words and button.verb == Verb.TAKE_PROPOSAL:  # no letter takes them: maybe "not yet"
        doubt = doubt or DraftReason.WORDS
    policy = work.desk.settings.policy.confirm
    if policy == "never" or button.verb in _NEVER_DRAFTED:
        return command
    return replace(command, draft=doubt or (DraftReason.POLICY if policy == "always" else None))


def _by_button(received: Received, button: ButtonCommand) -> tuple[str, DraftReason | None]:
    """Return the words of a button's mail, and any reason to show the order as a draft."""
    words = words_of_button(received.mail, is_agreement=button.verb == Verb.AGREE)
    if is_passed_on(received.mail):
        return words.text, DraftReason.ADDRESSED
    return words.text, DraftReason.WORDS if words.is_in_doubt else None


def _by_reply(
    received: Received, button: ButtonCommand, case: Case, *, has_files: bool
) -> tuple[str, DraftReason | None]:
    """Return the words of a plain reply, and any reason to show the order as a draft."""
    mail, keyword, row = received.mail, received.keyword, received.answered_letter
    assert keyword
    # "De acuerdo" under a draft opposition approves it, or replaces it. Nobody can tell which.
    if row and row.kind == Kind.STAFF_CONFIRMATION:
        raise InvalidInput("use-the-buttons")
    posting = case.postings.get(row.entry or 0) if row else None
    is_agreement = button.verb == Verb.AGREE
    study = case.last_studied.study if case.last_studied else None
    is_opposed = case.has_draft_opposition or any(
        each.opposition_stands for each in case.consultations.values()
    )
    topics = (Topic.REVISED,) if is_opposed else ASK_TO_DECIDE
    answers_the_question = posting.letter.topic in topics if posting else not (row or is_opposed)
    doubts = (
        (keyword.says_more or has_files, DraftReason.WORDS),
        (is_agreement and study and study.verdict is Verdict.CONFLICT, DraftReason.AGAINST_STUDY),
        (mail.is_forward or len(mail.to) > 1, DraftReason.ADDRESSED),
        (is_agreement and not answers_the_question, DraftReason.ADDRESSED),
    )
    # What was typed into the quotation may be a condition, but never leaves unseen.
    is_shown = mail.has_additions and received.work.desk.settings.policy.confirm != "never"
    words = f"{keyword.words}\n{mail.added_text}".strip() if is_shown else keyword.words
    return words, next((reason for applies, reason in doubts if applies), None)


def _refuse(received: Received, ref: str | None, verb: str | None, error: AppError) -> None:
    result = {"ref": ref, "verb": verb, "refusal": error.reason, "values": error.values}
    received.answer(CommandResult.model_validate(result))
