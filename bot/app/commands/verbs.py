"""The verbs of a case with their options, under the command line's names, for the web."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from bot.app.commands import cases
from bot.app.commands.base import Actor, QuickCommand
from bot.app.errors import NotAllowed
from bot.app.unit_of_work import UnitOfWork
from bot.procedure import Case, Outcome, Verb, Word, facts
from forms.form import File


@dataclass(frozen=True)
class Options:
    words: str = ""
    operator: str | None = None
    what: Word | None = None
    outcome: Outcome = Outcome.AGREED
    entry: int | None = None
    on: date | None = None
    until: date | None = None
    station: Sequence[str] = ()
    agree_rest: bool = False
    no_conditions: bool = False
    no_words: bool = False
    number: str = ""
    attach: Sequence[File] = ()
    form_version: int | None = None


class Usage(NamedTuple):
    options: str  # their names in order; those that are required end in "!"
    command: Callable[[str, Options], cases.CaseCommand]

    @property
    def names(self) -> dict[str, bool]:
        """Each option, and whether it is required."""
        return {word.rstrip("!"): word.endswith("!") for word in self.options.split()}


VERBS: dict[Verb, Usage] = {
    Verb.AGREE: Usage(
        "words attach", lambda r, o: cases.Agree(r, o.words, o.attach, o.form_version)
    ),
    Verb.OPPOSE: Usage(
        "words station agree_rest attach",
        lambda r, o: cases.Oppose(
            r, o.words, o.attach, o.form_version, stations=o.station, agree_rest=o.agree_rest
        ),
    ),
    Verb.TAKE_PROPOSAL: Usage("entry", lambda r, o: cases.TakeProposal(r, o.entry)),
    Verb.ASK: Usage(
        "words! operator attach", lambda r, o: cases.Ask(r, o.words, o.operator, o.attach)
    ),
    Verb.INFORM: Usage(
        "words! operator attach", lambda r, o: cases.Inform(r, o.words, o.operator, o.attach)
    ),
    Verb.EXTEND: Usage(
        "until! operator words", lambda r, o: cases.Extend(r, o.until, o.words, o.operator)
    ),
    Verb.ASK_TIME: Usage("until! words", lambda r, o: cases.AskForTime(r, o.until, o.words)),
    Verb.WITHDRAW: Usage("words", lambda r, o: cases.Withdraw(r, o.words)),
    Verb.RECTIFY: Usage("entry words", lambda r, o: cases.Rectify(r, o.entry, o.words)),
    Verb.CONFIRM: Usage("entry no_words", lambda r, o: cases.ConfirmDraft(r, o.entry, o.no_words)),
    Verb.DISCARD_DRAFT: Usage("entry", lambda r, o: cases.DiscardDraft(r, o.entry)),
    Verb.CONSULT: Usage("operator!", lambda r, o: cases.Consult(r, o.operator or "")),
    Verb.RESEND: Usage("", lambda r, _: cases.Resend(r)),
    Verb.ESCALATE: Usage("operator words", lambda r, o: cases.Escalate(r, o.operator, o.words)),
    Verb.CLASSIFY: Usage(
        "entry what! words no_conditions station agree_rest until",
        lambda r, o: cases.Classify(
            r,
            o.what,
            o.entry,
            o.words,
            o.no_conditions,
            o.until,
            stations=o.station,
            agree_rest=o.agree_rest,
        ),
    ),
    Verb.RECORD: Usage(
        "what! on operator words station agree_rest until",
        lambda r, o: cases.Record(
            r,
            o.what,
            o.operator,
            o.words,
            o.until,
            on=o.on,
            stations=o.station,
            agree_rest=o.agree_rest,
        ),
    ),
    Verb.RESOLVE: Usage(
        "outcome on operator words",
        lambda r, o: cases.Resolve(r, o.outcome, o.operator, o.words, on=o.on),
    ),
    Verb.NOTE: Usage("words! on", lambda r, o: cases.Note(r, o.words, on=o.on)),
    Verb.FILE_NUMBER: Usage("number!", lambda r, o: cases.SetFileNumber(r, o.number)),
    Verb.DELIVERED: Usage("entry! on", lambda r, o: cases.RecordDelivery(r, o.entry or 0, on=o.on)),
    Verb.RATIFIED: Usage("on", lambda r, o: cases.RecordRatification(r, on=o.on)),
    Verb.IN_SERVICE: Usage("station on", lambda r, o: cases.RecordInService(r, o.station, on=o.on)),
    Verb.EXPIRE: Usage("", lambda r, _: cases.Expire(r)),
    Verb.ACCEPT: Usage("", lambda r, _: cases.AcceptAsRequest(r)),
    Verb.DISMISS: Usage("words", lambda r, o: cases.Dismiss(r, o.words)),
    Verb.REOPEN: Usage("operator words", lambda r, o: cases.Reopen(r, o.operator, o.words)),
    Verb.RESTUDY: Usage("", lambda r, _: cases.Restudy(r)),
    Verb.CONFIRM_POSITION: Usage("", lambda r, _: cases.ConfirmPosition(r)),
    Verb.REDATE: Usage("on!", lambda r, o: cases.Redate(r, o.on)),
    Verb.CORRECT: Usage("entry! words", lambda r, o: cases.Correct(r, o.entry or 0, o.words)),
}


@dataclass(frozen=True)
class AsSeen(QuickCommand[cases.CaseChange]):
    """A command that is refused if its case is no longer as the person saw it."""

    command: cases.CaseCommand
    versions: int  # how many forms the case had
    last_change: int

    def _apply(self, work: UnitOfWork, actor: Actor) -> cases.CaseChange:
        case = work.case(self.command.ref)
        if len(case.versions) != self.versions:
            raise NotAllowed("page-is-stale")
        if last_change(case) != self.last_change:
            raise NotAllowed("case-changed")
        return self.command.run_within(work, actor)


def last_change(case: Case) -> int:
    """Return the latest entry that could alter what a letter of the case says."""
    routine = facts.LetterSent | facts.Letter | facts.Noted
    return max(entry.number for entry in case.entries if not isinstance(entry.fact, routine))
