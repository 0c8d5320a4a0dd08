"""Study the next form or proposal that waits for it, and put the verdict to its case."""

from collections.abc import Callable
from functools import partial

from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.procedure import Case, Studied, Verdict
from bot.procedure.case import Proposal
from bot.procedure.facts import ProposalStudied, StudyRequested
from bot.store import blobs, cases
from bot.store.database import StoreUnavailable
from bot.worker.attempts import Attempts
from bot.worker.studies.gathering import proposal_input, study_input
from bot.worker.studies.job import run_study
from bot.worker.studies.proposal_job import study_proposal
from bot.worker.studies.study_input import StudyOutput
from config.model import UserError


def study_next(desk: Desk, attempts: Attempts) -> bool:
    with reading(desk) as work:
        row = cases.next_to_study(work.session)
        if not row:
            return False
        case = work.case(row.ref)
    # The job between these two cannot kill this process, and a restart during it is no fault.
    gathering, storing = f"gather-study:{case.ref}", f"store-study:{case.ref}"
    try:
        with attempts.counting(gathering), reading(desk) as work:
            job = job_for(work, case)
        output = desk.jobs(job)
        with attempts.counting(storing):
            store_study(desk, case, output)
    except StoreUnavailable:
        raise
    except Exception as error:
        log.exception("the study failed", extra=about(case.ref))
        store_study(desk, case, failure(case, error))
        attempts.forget(gathering)
        attempts.forget(storing)
    return True


def job_for(work: UnitOfWork, case: Case) -> Callable[[], StudyOutput]:
    """Gather what the study that a case waits for needs, and return the job that runs it."""
    if proposal := _proposal(case):
        return partial(study_proposal, proposal_input(work, case, proposal))
    return partial(run_study, study_input(work, case))


def _proposal(case: Case) -> Proposal | None:
    return None if case.study_is_due else case.proposal_to_study


def store_study(desk: Desk, case: Case, output: StudyOutput) -> None:
    with writing(desk) as work:
        meanwhile = work.history(case.ref)[case.entries[-1].number :]
        if not any(isinstance(entry.fact, StudyRequested) for entry in meanwhile):
            for report in output.reports:
                blobs.put(work.session, report)
            work.apply(case.ref, output.studied)


def failure(case: Case, error: Exception) -> StudyOutput:
    # From a child process comes a whole traceback, which ends with the cause.
    cause = (str(error).strip() or type(error).__name__).splitlines()[-1]
    reason = cause.removeprefix(f"{UserError.__module__}.UserError: ")
    if proposal := _proposal(case):
        failed = ProposalStudied(entry=proposal.entry, verdict=Verdict.FAILED, error=reason)
        return StudyOutput(failed)
    return StudyOutput(Studied(version=case.standing.number, verdict=Verdict.FAILED, error=reason))
