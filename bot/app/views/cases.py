"""Show the cases: as a list, and one by one."""

from collections.abc import Collection, Sequence
from datetime import date

from bot.app.unit_of_work import UnitOfWork
from bot.app.views.administration import waiting_correspondence
from bot.letters.contents import Correspondence
from bot.letters.parts.timeline import (
    describe_correspondence,
    describe_deadline,
    describe_entry,
    describe_task,
)
from bot.procedure import Case, Entry, Summary, Verb, allowed_verbs, replay, summarise
from bot.procedure.replay import voided, with_true_dates
from bot.store import cases
from config.model import Frozen


class CaseListing(Frozen):
    """A case in a list."""

    summary: Summary
    due: date | None  # the last day of the period that ends first

    def as_json(self) -> dict[str, object]:
        """Return it as the command line prints it, with the summary's keys at the top."""
        data = self.model_dump(mode="json")
        return {**data.pop("summary"), **data}


class TimelineEntry(Frozen):
    entry: int
    on: date
    clause: str | None
    actor: str
    evidence: str | None
    type: str
    void: bool
    text: str


class CaseDetail(CaseListing):
    timeline: list[TimelineEntry]
    next: list[str]  # its deadlines and tasks, in words
    allowed: list[Verb]


def case_list(work: UnitOfWork, *, only_open: bool = False) -> list[CaseListing]:
    today, mails = work.desk.today(), waiting_correspondence(work)
    return [
        CaseListing(summary=summary, due=_due(summary, mails, today))
        for summary in cases.summaries(work.session, only_open=only_open)
    ]


def case_detail(work: UnitOfWork, ref: str, language: str) -> CaseDetail:
    history, today = work.history(ref), work.desk.today()
    case = replay(history)
    summary = summarise(case)
    deadlines = [describe_deadline(deadline, today, language) for deadline in summary.deadlines]
    mails = [each for each in waiting_correspondence(work) if each.ref == ref]
    deadlines += [describe_correspondence(each, language) for each in mails]
    return CaseDetail(
        summary=summary,
        due=_due(summary, mails, today),
        timeline=timeline(with_true_dates(history), case, language, voided(history)),
        next=[*deadlines, *(describe_task(task, language) for task in summary.tasks)],
        allowed=allowed_verbs(case, today),
    )


def _due(summary: Summary, mails: Sequence[Correspondence], today: date) -> date | None:
    days = (each.due_on for each in mails if each.ref == summary.ref)
    return min(filter(None, (summary.due(today), *days)), default=None)


def timeline(
    entries: Sequence[Entry], case: Case, language: str, void: Collection[int] = ()
) -> list[TimelineEntry]:
    return [
        TimelineEntry(
            entry=entry.number,
            on=entry.on,
            clause=entry.clause,
            actor=entry.actor,
            evidence=entry.evidence,
            type=entry.fact.type,
            void=entry.number in void,
            text=describe_entry(entry, case, language),
        )
        for entry in entries
    ]
