"""Write the letters that a command would bring about, by trying it and keeping nothing."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from sqlmodel import Session

from bot.app.commands.base import Actor, Command
from bot.app.desk import Desk
from bot.app.unit_of_work import writing
from bot.letters.contents import Rendered
from bot.procedure import Case
from bot.procedure.terms import Audience
from bot.store import cases, inbox, outbox
from bot.store.rehearsal import Rehearsal
from bot.worker.intake.step import read_one
from bot.worker.rendering.case_letters import case_letter_source
from bot.worker.rendering.direct_mail import direct_mail_source
from bot.worker.rendering.source import Source
from bot.worker.studies.step import failure, job_for, store_study
from bot.worker.studies.study_input import StudyOutput
from bot.worker.sweep import sweep_awake


class Previewed(NamedTuple):
    to: tuple[str, ...]
    letter: Rendered

    @property
    def wording(self) -> tuple[object, ...]:
        """What must be the same for this to be the letter that a person saw."""
        files = [each.name for each in self.letter.enclosures]
        return self.to, self.letter.subject, self.letter.text, files


class _Before(NamedTuple):
    """What waited for the worker already, and is none of the command's doing."""

    last_letter: int
    unread: set[int]
    due_for_study: set[str]

    @classmethod
    def of(cls, session: Session) -> "_Before":
        return cls(outbox.last_id(session), inbox.unread(session), cases.due_for_study(session))


Job = tuple[Case, Callable[[], StudyOutput]]


def preview(desk: Desk, command: Command[object], actor: Actor) -> list[Previewed]:
    """Return the letters to the outside, with those that follow by a mail, a study or a lapse.

    It raises what the command would. Studies and PDFs are made with no lock held, so a command
    that calls for a study is tried twice.
    """
    sources, jobs = _try(desk, command, actor, {})
    if jobs:
        sources, _ = _try(
            desk, command, actor, {case.ref: _run(desk, case, job) for case, job in jobs}
        )
    return [Previewed(tuple(source.to), source.write()) for source in sources]


def _try(
    desk: Desk, command: Command[object], actor: Actor, studied: dict[str, StudyOutput]
) -> tuple[list[Source], list[Job]]:
    with Rehearsal(desk.database, _Before.of) as database:
        trial, jobs = replace(desk, database=database), []
        command.run(trial, actor)
        with writing(trial) as work:
            before, session = database.at_first, work.session
            assert before
            for mail_id in sorted(inbox.unread(session) - before.unread):
                read_one(trial, mail_id)
            for case in map(work.case, cases.due_for_study(session) - before.due_for_study):
                if case.ref in studied:
                    store_study(trial, case, studied[case.ref])
                elif not case.is_incoming or _acts_on_a_verdict(desk):
                    jobs.append((case, job_for(work, case)))
            sweep_awake(trial)  # it may have been all that held a lapse back
            rows = (
                r for r in outbox.after(session, before.last_letter) if r.audience != Audience.STAFF
            )
            found = (
                case_letter_source(work, [r]) if r.entry else direct_mail_source(work, r)
                for r in rows
            )
            return list(filter(None, found)), jobs


def _acts_on_a_verdict(desk: Desk) -> bool:
    policy = desk.settings.policy
    return {policy.on_clear, policy.on_conflict, policy.on_proposal or "ask"} != {"ask"}


def _run(desk: Desk, case: Case, job: Callable[[], StudyOutput]) -> StudyOutput:
    try:
        return desk.jobs(job)
    except Exception as error:
        return failure(case, error)
