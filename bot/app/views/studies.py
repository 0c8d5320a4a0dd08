"""Show a case's latest study, or study a form that has no case."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from bot import study
from bot.app.desk import Desk
from bot.app.errors import NotFound
from bot.app.filing import read_complete_form
from bot.app.unit_of_work import UnitOfWork, reading
from bot.app.views.register import holder_of
from bot.procedure import Verdict
from bot.procedure.register import Assignment
from bot.store import stations
from bot.study import Screening, Station, Study
from config.rulebook import Rulebook
from forms.form import File
from forms.sector import Sector

if TYPE_CHECKING:
    from bot.study.interference import Progress


def latest_study(work: UnitOfWork, ref: str) -> Study | Screening:
    """Return a case's study. For our own request that is its screening, unless in conflict."""
    version = work.case(ref).last_studied
    if not (version and version.study and version.study.report):
        raise NotFound("no-study", ref=ref)
    if version.study.screening and version.study.verdict is not Verdict.CONFLICT:
        return Screening.model_validate_json(work.load(version.study.screening))
    return Study.model_validate_json(work.load(version.study.report))


def trial_study(
    desk: Desk, files: Sequence[File], *, draw: bool, progress: "Progress | None" = None
) -> Study:
    """Study a form against the register, and store nothing."""
    request = read_stations(files, desk.rules)
    is_ours = request[0].sector.country is desk.settings.desk.country
    with reading(desk) as work:
        sectors = [station.sector for station in request]
        near = partial(stations.within_reach, work.session, desk.rules, sectors)
        register = as_stations(work, near(ours=not is_ours))
        holder = holder_of(work, request[0].sector)
        network = near(ours=is_ours).network(holder, sectors)
        staying, replaced = (as_stations(work, each) for each in network)
    ground = study.Ground.load(desk.settings.study, desk.folder)
    return study.study(
        held_by(holder, request),
        register,
        desk.rules,
        ground,
        request_is_ours=is_ours,
        network=staying,
        replaced=replaced,
        draw=draw,
        progress=progress,
    )


def trial_screening(desk: Desk, files: Sequence[File]) -> Screening:
    """Screen a form on the desk's own ground, and store nothing."""
    ground = study.Ground.load(desk.settings.study, desk.folder)
    return study.screen(read_stations(files, desk.rules), desk.rules, ground)


def held_by(holder: str | None, request: Sequence[Station]) -> list[Station]:
    return [station.model_copy(update={"holder": holder}) for station in request]


def read_stations(files: Sequence[File], rules: Rulebook) -> list[Station]:
    """Read the sectors of a complete form, each with its pattern if that is among the files."""
    sectors, patterns = read_complete_form(files, rules).sectors, dict(files)
    return [Station(sector=s, pattern=patterns.get(s.pattern_file or "")) for s in sectors]


def as_stations(work: UnitOfWork, assignments: Iterable[Assignment]) -> list[Station]:
    held = list(assignments)
    found = with_patterns(work, [(each.sector, each.pattern) for each in held])
    return [
        station.model_copy(update={"holder": each.holder, "guessed": each.guessed})
        for station, each in zip(found, held, strict=True)
    ]


def with_patterns(work: UnitOfWork, pairs: Sequence[tuple[Sector, str | None]]) -> list[Station]:
    """Make stations of sectors and the SHA-256 of their antenna files. Each file is read once."""
    patterns = {d: work.load(d) for d in {digest for _, digest in pairs} if d}
    return [Station(sector=sector, pattern=patterns.get(digest or "")) for sector, digest in pairs]
