"""Show what the console adds to a case: its questions for staff, its letters, and its forms."""

from dataclasses import dataclass

import forms
from bot.app.unit_of_work import UnitOfWork
from bot.letters.case.changes import pairs_of
from bot.letters.case.proposal import describe_proposal
from bot.letters.parts.timeline import describe_task
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Case, Summary, Verb
from bot.procedure.actions import orders_for_task
from bot.procedure.agenda import Chore, Task
from bot.procedure.case import Version
from bot.procedure.citations import cited_mail
from bot.procedure.submission import station_name
from bot.store import outbox
from config.countries import Language
from forms.sector import Sector


@dataclass(frozen=True)
class Question:
    """A task, with what staff need to read before they deal with it."""

    task: Task
    text: str
    verbs: list[Verb]
    quoted: list[str]
    mail: int | None


@dataclass(frozen=True)
class SideBySide:
    """One sector in two versions of a form."""

    name: str
    rows: list[tuple[str, str, str]]  # the field's symbol, and its value in each

    @property
    def changed(self) -> int:
        return sum(before != after for _, before, after in self.rows)


def questions(work: UnitOfWork, case: Case, summary: Summary, language: Language) -> list[Question]:
    found = []
    for task in summary.tasks:
        verbs = list(dict.fromkeys(order.verb for order in orders_for_task(summary, task)))
        consultation = case.consultations.get(task.party or "")
        waiting = consultation.waiting.get(task.entry or 0) if consultation else None
        quoted = [waiting.reply.words] if waiting else []
        if task.chore is Chore.CONFIRM_DRAFT:
            verbs, quoted = [Verb.CONFIRM, *verbs], [case.drafts[task.entry or 0].words]
        elif task.chore is Chore.WEIGH_PROPOSAL and consultation and consultation.proposal:
            renderer = Renderer(work.desk.office, language)
            its = describe_proposal(renderer, case, consultation.proposal, work.load)
            verdict = renderer.say(f"staff.proposal.{its.study.verdict}", error=its.study.error)
            restarts = renderer.say("staff.proposal.restarts") if its.study.raised else ""
            quoted = [*its.changes, its.cost, verdict, *its.conflicts, restarts]
        mail = task.mail or (cited_mail(waiting.evidence) if waiting else None)
        text = describe_task(task, language)
        found.append(Question(task, text, verbs, list(filter(None, quoted)), mail))
    return found


def written_letters(work: UnitOfWork, ref: str) -> dict[int, int]:
    """Return the outbox's number for each letter of a case that has been written, by its entry."""
    rows = outbox.of_case(work.session, ref)
    return {
        row.entry: row.carried_by or row.id
        for row in rows
        if row.entry and (row.raw or row.carried_by)
    }


def side_by_side(old: Version, new: Version, language: str) -> list[SideBySide]:
    def shown(sector: Sector | None, symbol: str) -> str:
        return forms.show(sector, symbol, language) if sector else ""

    found = []
    for pair in pairs_of(old.sectors, new.sectors):
        sector = next(filter(None, reversed(pair)))
        rows = (
            (f.symbol, shown(pair[0], f.symbol), shown(pair[1], f.symbol)) for f in forms.FIELDS
        )
        name = f"{station_name(sector)}/{sector.azimuth_deg or 0:g}°"
        found.append(SideBySide(name, [row for row in rows if row[1] or row[2]]))
    return found
