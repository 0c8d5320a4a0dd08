"""Study each complete form, after its acknowledgement and apart from it."""

from collections.abc import Iterable, Sequence

from sqlmodel import Session

from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork
from bot.procedure import Case
from bot.procedure.case import Version
from bot.procedure.facts import Studied, StudyRequested
from bot.procedure.register import Assignment, Register
from bot.procedure.terms import Verdict
from bot.store import blobs, cases, stations
from bot.store.database import StoreUnavailable
from bot.study import Screening, Station, Study
from bot.worker.study_input import StudyInput, StudyOutput
from bot.worker.study_job import run_study
from config.model import UserError
from forms.sector import Action, Sector


def study_next(desk: Desk) -> bool:
    with desk.database.read() as session:
        row = cases.next_to_study(session)
        if not row:
            return False
        case = UnitOfWork(desk, session).case(row.ref)
    output = _find(desk, case)
    with desk.database.write() as session:
        work = UnitOfWork(desk, session)
        meanwhile = work.history(case.ref)[case.entries[-1].number :]
        if not any(isinstance(entry.fact, StudyRequested) for entry in meanwhile):
            for report in output.reports:
                blobs.put(session, report)
            work.apply(case.ref, output.studied)
    return True


def latest_result(work: UnitOfWork, ref: str) -> Study | Screening:
    """For our own request that is its screening, unless the study found a conflict."""
    version = work.case(ref).last_studied
    if not (version and version.study and version.study.report):
        raise UserError(f"{ref} has no study yet.")
    if version.study.screening and version.study.verdict is not Verdict.CONFLICT:
        return Screening.model_validate_json(blobs.get(work.session, version.study.screening))
    return Study.model_validate_json(blobs.get(work.session, version.study.report))


def as_stations(session: Session, assignments: Iterable[Assignment]) -> list[Station]:
    return _with_patterns(session, [(each.sector, each.pattern) for each in assignments])


def _with_patterns(session: Session, pairs: Sequence[tuple[Sector, str | None]]) -> list[Station]:
    """From sectors with the SHA-256 of their antenna files. Each file is read once."""
    patterns = {d: blobs.get(session, d) for d in {digest for _, digest in pairs} if d}
    return [Station(sector=sector, pattern=patterns.get(digest or "")) for sector, digest in pairs]


def _find(desk: Desk, case: Case) -> StudyOutput:
    try:
        with desk.database.read() as session:
            given = _input(UnitOfWork(desk, session), case)
        return desk.jobs(run_study, given)
    except StoreUnavailable:
        raise
    except Exception as error:
        log.exception("the study failed", extra=about(case.ref))
        # From a child process comes a whole traceback, which ends with the cause.
        cause = (str(error).strip() or type(error).__name__).splitlines()[-1]
        reason = cause.removeprefix(f"{UserError.__module__}.UserError: ")
        return StudyOutput(
            Studied(version=case.standing.number, verdict=Verdict.FAILED, error=reason)
        )


def _input(work: UnitOfWork, case: Case) -> StudyInput:
    desk, session = work.desk, work.session
    others = list(stations.register(session, case.rules, ours=case.is_incoming))
    return StudyInput(
        version=case.standing.number,
        is_ours=not case.is_incoming,
        country=desk.settings.desk.country,
        request=_stations_of(session, case, case.standing),
        register=as_stations(session, others),
        before=_before(session, case),
        first=_first(session, case),
        link_holders={each.sector.operator: each.holder for each in others if each.holder},
        directory=list(work.directory),
        rules=case.rules,
        settings=desk.settings.study,
        folder=desk.folder,
    )


def _stations_of(session: Session, case: Case, version: Version) -> list[Station]:
    """What we refer to the administration is left out of our own request."""
    sectors = (
        version.sectors if case.is_incoming else case.direct_sectors(version) or version.sectors
    )
    files = ((sector, version.submission.pattern_of(sector)) for sector in sectors)
    return _with_patterns(session, [(s, file.sha256 if file else None) for s, file in files])


def _before(session: Session, case: Case) -> list[Station] | None:
    """The form that the other side has so far, or else the register's originals."""
    if earlier := _earlier_version(case):
        return _stations_of(session, case, earlier)
    sectors = case.standing.sectors
    is_ours = not case.is_incoming
    register = stations.register(
        session, case.rules, ours=is_ours, around=sectors, without_case=case.ref
    )
    originals = _originals(register, None if is_ours else case.requester.party, sectors)
    return None if originals is None else as_stations(session, originals)


def _first(session: Session, case: Case) -> list[Station] | None:
    earlier = _earlier_version(case) if case.is_incoming else None
    if earlier and 0 < case.requester.clock_version < earlier.number:
        return _stations_of(session, case, case.version(case.requester.clock_version))
    return None


def _earlier_version(case: Case) -> Version | None:
    earlier = case.complete_versions[:-1]
    if case.is_incoming:
        since = case.requester.clock_version
        weighed = [v for v in earlier if v.study or v.number == since]
    else:
        sent = {consultation.version for consultation in case.consultations.values()}
        weighed = [v for v in earlier if v.number in sent]
    return weighed[-1] if weighed else None


def _originals(
    register: Register, holder: str | None, sectors: Sequence[Sector]
) -> list[Assignment] | None:
    found: dict[int, Assignment] = {}  # by identity, since two sectors can be alike
    for sector in sectors:
        candidates = [each for each in register.originals(holder, sector) if id(each) not in found]
        if sector.action is not Action.SUP and not (sector.action is Action.MOD and candidates):
            return None
        is_whole_site = sector.azimuth_deg is None
        found |= {id(each): each for each in (candidates if is_whole_site else candidates[:1])}
    return list(found.values())
