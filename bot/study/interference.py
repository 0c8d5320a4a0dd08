"""The study of a request against a register (4.4.1), from the stations to the stored result."""

from collections.abc import Callable, Iterator, Sequence

from bot.study import notes
from bot.study.criteria.assessment import Assessment, Tick
from bot.study.criteria.collisions import collisions
from bot.study.criteria.finding import Finding
from bot.study.cures.search import CureSearch
from bot.study.drawing import drawings
from bot.study.ground import Ground
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio, Roster
from bot.study.results import Note, Station, Study, Suggestion, Verdict
from bot.study.zone import Frontiers
from config.rulebook import Rulebook

# Called with the stage ("conflicts", "cures" or "map") and how much of it is done, from 0 to 1.
Progress = Callable[[str, float], None]


def study(
    request: Sequence[Station],
    register: Sequence[Station],
    rules: Rulebook,
    ground: Ground,
    *,
    request_is_ours: bool = False,
    cures: bool = True,
    draw: bool = True,
    progress: Progress | None = None,
) -> Study:
    """Test both directions. Without `draw` the result has no maps."""

    def stage(name: str) -> Tick:
        return lambda done: progress(name, done) if progress else None

    roster, levels = Roster(rules), Levels(rules.study, ground)
    asked = roster.form(request, "ours" if request_is_ours else "theirs")
    known = roster.register(register, "theirs" if request_is_ours else "ours")
    findings: list[Finding] = []
    suggestions: tuple[Suggestion, ...] = ()
    pairs: list[Note] = []
    if asked and known:
        assessment = Assessment(asked, known, levels)
        findings = assessment.report(stage("conflicts"))
        pairs = list(collisions(asked, known, rules.study))
    conflicts = [found for found in findings if found.fails]
    involved = {radio for found in conflicts for radio in found.parties}
    shown = [radio for radio in known if radio in involved]
    # Taken now, for they describe the request as it was sent and not the cures tried on it.
    assumptions = (*notes.assumptions([*asked, *shown], levels), *_criteria(asked, known, levels))
    frontiers = Frontiers(rules.study.zone, ground)
    warnings = (*pairs, *notes.warnings(asked, shown, levels, frontiers), *_tolerated(findings))
    if conflicts and cures:
        suggestions = CureSearch(asked, conflicts, assessment, rules).suggestions(stage("cures"))
    stage("map")(0)
    narrowest = {(f.kind, f.victim.inputs.side): f for f in reversed(findings) if f.margin_db >= 0}
    return Study(
        verdict=_verdict(known, conflicts),
        request_is_ours=request_is_ours,
        register_size=len(known),
        conflicts=tuple(found.margin(levels.grid.cell_km) for found in conflicts),
        passes=tuple(found.margin(levels.grid.cell_km) for found in narrowest.values()),
        cures_sought=cures,
        suggestions=suggestions,
        stations=tuple(radio.inputs for radio in (*asked, *shown)),
        rules=rules.study,
        warnings=warnings,
        assumptions=assumptions,
        drawings=drawings(asked, conflicts, levels) if draw else (),
    )


def _verdict(register: Sequence[Radio], conflicts: Sequence[Finding]) -> Verdict:
    if not register:
        return "unknown"
    return "conflict" if conflicts else "clear"


def _criteria(asked: Sequence[Radio], known: Sequence[Radio], levels: Levels) -> Iterator[Note]:
    yield Note(code="service-area")
    if tolerated_pct := levels.ground.tolerated_area_pct:
        yield Note(code="tolerance", values={"pct": tolerated_pct})
    if not all(radio.channels.stated for radio in (*asked, *known)):
        yield Note(code="no-channels")
    if any(len(radio.channels.receive_bands) > 1 for radio in asked):
        yield Note(code="several-uplinks")


def _tolerated(findings: Sequence[Finding]) -> Iterator[Note]:
    if labels := [found.victim.label for found in findings if found.tolerated and found.lost]:
        private = {"stations": ", ".join(labels)}
        yield Note(code="tolerated", values={"count": len(labels)}, private=private)
