"""Staff's orders on a case: one command for each verb of the procedure."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from bot.app.commands.base import Actor, QuickCommand
from bot.app.keys import without_keys
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.cases import TimelineEntry, timeline
from bot.app.views.directory import find_operator
from bot.procedure import Case, Entry, Order, Outcome, Verb, Word
from bot.procedure.terms import DraftReason
from forms.form import File


@dataclass(frozen=True)
class CaseChange:
    """What a command added to a case's history."""

    case: Case
    entries: Sequence[Entry]

    def timeline(self, language: str) -> list[TimelineEntry]:
        return timeline(self.entries, self.case, language)


@dataclass(frozen=True)
class CaseCommand(QuickCommand[CaseChange]):
    """An order on one case.

    `operator`, where a command has one, is any part of its name, or None for the only one.
    """

    ref: str
    # With a reason, the order is only kept as a draft, and shown to staff to confirm.
    draft: DraftReason | None = field(default=None, kw_only=True)

    def _apply(self, work: UnitOfWork, actor: Actor) -> CaseChange:
        order = self._order(work)
        order = replace(order, words=without_keys(order.words), draft=self.draft)
        entries = work.apply(self.ref, order, actor.on(self._day(work)))
        return CaseChange(work.case(self.ref), entries)

    def _day(self, work: UnitOfWork) -> date:
        return work.desk.today()

    @abstractmethod
    def _order(self, work: UnitOfWork) -> Order: ...


@dataclass(frozen=True)
class DatedCommand(CaseCommand):
    """A command that records something, which may have happened before today."""

    on: date | None = field(default=None, kw_only=True)

    def _day(self, work: UnitOfWork) -> date:
        return self.on or work.desk.today()


@dataclass(frozen=True)
class MayBePartial(CaseCommand):
    """A command whose opposition may be to `stations` alone, and `agree_rest` to the others."""

    stations: Sequence[str] = field(default=(), kw_only=True)
    agree_rest: bool = field(default=False, kw_only=True)

    def _in_part(self, order: Order) -> Order:
        return replace(order, stations=tuple(self.stations), agree_rest=self.agree_rest)


@dataclass(frozen=True)
class Agree(CaseCommand):
    conditions: str = ""
    files: Sequence[File] = ()
    form_version: int | None = None  # the one that the person was looking at

    def _order(self, work: UnitOfWork) -> Order:
        files = work.keep(self.files)
        return Order(Verb.AGREE, self.conditions, files=files, version=self.form_version)


@dataclass(frozen=True)
class Oppose(MayBePartial):
    """Oppose an incoming request.

    Unless it agrees to the rest, it is never refused for a stale form, since that could cost the
    right to oppose.
    """

    grounds: str = ""
    files: Sequence[File] = ()
    form_version: int | None = None

    def _order(self, work: UnitOfWork) -> Order:
        files = work.keep(self.files)
        return self._in_part(
            Order(Verb.OPPOSE, self.grounds, files=files, version=self.form_version)
        )


@dataclass(frozen=True)
class Ask(CaseCommand):
    question: str
    operator: str | None = None
    files: Sequence[File] = ()

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.ASK, self.question, self.operator, files=work.keep(self.files))


@dataclass(frozen=True)
class Inform(CaseCommand):
    answer: str
    operator: str | None = None
    files: Sequence[File] = ()

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.INFORM, self.answer, self.operator, files=work.keep(self.files))


@dataclass(frozen=True)
class Withdraw(CaseCommand):
    reason: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.WITHDRAW, self.reason)


@dataclass(frozen=True)
class Classify(MayBePartial):
    meaning: Word | None
    entry: int | None = None  # which reply, if several wait
    words: str = ""
    no_conditions: bool = False
    until: date | None = None  # of an extension

    def _order(self, work: UnitOfWork) -> Order:
        order = Order(Verb.CLASSIFY, self.words, entry=self.entry, word=self.meaning)
        return self._in_part(replace(order, no_conditions=self.no_conditions, until=self.until))


@dataclass(frozen=True)
class Record(DatedCommand, MayBePartial):
    what: Word | None
    operator: str | None = None
    words: str = ""
    until: date | None = None  # of an extension

    def _order(self, work: UnitOfWork) -> Order:
        order = Order(Verb.RECORD, self.words, self.operator, word=self.what, until=self.until)
        return self._in_part(order)


@dataclass(frozen=True)
class Note(DatedCommand):
    words: str

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.NOTE, self.words)


@dataclass(frozen=True)
class SetFileNumber(CaseCommand):
    number: str

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.FILE_NUMBER, self.number)


@dataclass(frozen=True)
class RecordDelivery(DatedCommand):
    entry: int

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.DELIVERED, entry=self.entry)


@dataclass(frozen=True)
class Correct(CaseCommand):
    entry: int
    reason: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.CORRECT, self.reason, entry=self.entry)


@dataclass(frozen=True)
class Rectify(CaseCommand):
    """Send the rectification that the desk drafted, or correct the letter of `entry`."""

    entry: int | None = None
    words: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.RECTIFY, self.words, entry=self.entry)


@dataclass(frozen=True)
class Resend(CaseCommand):
    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.RESEND)


@dataclass(frozen=True)
class Restudy(CaseCommand):
    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.RESTUDY)


@dataclass(frozen=True)
class ConfirmPosition(CaseCommand):
    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.CONFIRM_POSITION)


@dataclass(frozen=True)
class TakeProposal(CaseCommand):
    entry: int | None = None  # which proposal, if several operators made one

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.TAKE_PROPOSAL, entry=self.entry)


@dataclass(frozen=True)
class Consult(CaseCommand):
    operator: str  # of the directory

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.CONSULT, operator=find_operator(work, self.operator))


@dataclass(frozen=True)
class Dismiss(CaseCommand):
    reason: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.DISMISS, self.reason)


@dataclass(frozen=True)
class Reopen(CaseCommand):
    operator: str | None = None
    words: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.REOPEN, self.words, self.operator)


@dataclass(frozen=True)
class Escalate(CaseCommand):
    operator: str | None = None
    words: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.ESCALATE, self.words, self.operator)


@dataclass(frozen=True)
class Resolve(DatedCommand):
    outcome: Outcome = Outcome.AGREED
    operator: str | None = None
    words: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.RESOLVE, self.words, self.operator, outcome=self.outcome)


@dataclass(frozen=True)
class RecordRatification(DatedCommand):
    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.RATIFIED)


@dataclass(frozen=True)
class RecordInService(DatedCommand):
    stations: Sequence[str] = ()  # none means all

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.IN_SERVICE, stations=tuple(self.stations))


@dataclass(frozen=True)
class Extend(CaseCommand):
    until: date | None
    words: str = ""
    operator: str | None = None

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.EXTEND, self.words, self.operator, until=self.until)


@dataclass(frozen=True)
class AskForTime(CaseCommand):
    until: date | None
    words: str = ""

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.ASK_TIME, self.words, until=self.until)


@dataclass(frozen=True)
class Redate(CaseCommand):
    received_on: date | None

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.REDATE, until=self.received_on)


@dataclass(frozen=True)
class Expire(CaseCommand):
    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.EXPIRE)


@dataclass(frozen=True)
class AcceptAsRequest(CaseCommand):
    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.ACCEPT)


@dataclass(frozen=True)
class ConfirmDraft(CaseCommand):
    entry: int | None = None  # which draft, if several wait
    without_words: bool = False

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.CONFIRM, entry=self.entry, no_conditions=self.without_words)


@dataclass(frozen=True)
class DiscardDraft(CaseCommand):
    entry: int | None = None

    def _order(self, work: UnitOfWork) -> Order:
        return Order(Verb.DISCARD_DRAFT, entry=self.entry)
