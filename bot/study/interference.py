"""The study of a request against a register (4.4.1), from the stations to the stored result."""

from collections.abc import Callable, Sequence

from bot.study import notes
from bot.study.criteria.assessment import Assessment, Tick, assess
from bot.study.criteria.collisions import collisions
from bot.study.criteria.finding import Finding, Sides, Standing, worst_of_each_pair
from bot.study.cures.search import CureSearch
from bot.study.drawing import drawings
from bot.study.ground import Ground
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio, Roster, without_twins
from bot.study.results import LineField, Margin, Side, Station, Study, Suggestion, Verdict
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
    network: Sequence[Station] = (),
    replaced: Sequence[Station] = (),
    cures: bool = True,
    draw: bool = True,
    progress: Progress | None = None,
) -> Study:
    """Test both directions, for what the request adds. Without `draw` the result has no maps.

    `register` is the other side's stations. `network` is the requester's that stay as they are, and
    `replaced` those that the request modifies or suppresses.
    """

    def stage(name: str) -> Tick:
        return lambda done: progress(name, done) if progress else None

    roster, levels = Roster(rules), Levels(rules.study, ground)
    frontiers = Frontiers(rules.study.zone, ground)
    side: Side = "ours" if request_is_ours else "theirs"
    rows = roster.form(request, side)
    known = roster.register(register, "theirs" if request_is_ours else "ours")
    twins = without_twins(rows)
    asked = list(twins)
    sides = _sides(asked, known, roster.register(network, side), roster.register(replaced, side))
    assessment, findings = (
        assess(asked, sides, levels, frontiers, stage("conflicts"))
        if asked and known
        else (None, [])
    )
    conflicts = worst_of_each_pair([found for found in findings if found.is_conflict])
    existing = _existing(findings)
    involved = {radio for found in (*conflicts, *existing) for radio in found.parties}
    shown = [radio for radio in sides.register if radio in involved]
    rows.sort(key=lambda radio: radio.inputs.number or 0)
    # Taken now, for they describe the request as it was sent and not the cures tried on it.
    assumptions = (
        *notes.assumptions([*rows, *shown], levels),
        *notes.about_the_tests(asked, sides, levels, assessment.sampled_m if assessment else 0),
    )
    warnings = (
        *(collisions(asked, sides.register, rules.study) if assessment else ()),
        *notes.warnings(rows, shown, levels, frontiers),
        *notes.about_the_findings(findings, twins),
        *(notes.about_originals(asked, sides.replaced) if assessment else ()),
    )
    suggestions: tuple[Suggestion, ...] = ()
    if assessment and conflicts and cures:
        suggestions = CureSearch(twins, conflicts, assessment, rules).suggestions(stage("cures"))
    stage("map")(0)
    mapped = [found for found in findings if found.victim in involved or found.victim in twins]
    return Study(
        verdict=_verdict(known, list(conflicts)),
        request_is_ours=request_is_ours,
        register_size=len(known),
        conflicts=tuple(found.margin() for found in conflicts),
        existing=tuple(found.margin() for found in existing),
        passes=_narrowest_passes(findings),
        line_fields=_line_fields(rows, known, assessment),
        cures_sought=cures,
        suggestions=suggestions,
        stations=tuple(radio.inputs for radio in (*rows, *shown)),
        rules=rules.study,
        warnings=warnings,
        assumptions=assumptions,
        drawings=drawings(rows, [*conflicts, *existing], levels, mapped) if draw else (),
    )


def _sides(
    asked: Sequence[Radio],
    known: Sequence[Radio],
    network: Sequence[Radio],
    replaced: Sequence[Radio],
) -> Sides:
    """Let each antenna and carrier radiate once."""
    taken = {radio.emitter for radio in (*asked, *replaced)}
    others = [radio for radio in without_twins(network) if radio.emitter not in taken]
    return Sides(list(without_twins(known)), others, list(without_twins(replaced)))


def _existing(findings: Sequence[Finding]) -> list[Finding]:
    """Return what failed already, at the sectors that no conflict of the same kind names."""
    named = {found.key for found in findings if found.is_conflict}
    old = (found for found in findings if found.standing is Standing.EXISTING)
    return list(worst_of_each_pair([f for f in old if f.margin_db < 0 and f.key not in named]))


def _narrowest_passes(findings: Sequence[Finding]) -> tuple[Margin, ...]:
    narrowest = {(f.kind, f.side): f for f in reversed(findings) if f.margin_db >= 0}
    return tuple(found.margin() for found in narrowest.values())


def _line_fields(
    rows: Sequence[Radio], known: Sequence[Radio], assessment: Assessment | None
) -> tuple[LineField, ...]:
    countries = {radio.inputs.country for radio in known}
    if not assessment:
        return ()
    return tuple(each for radio in rows for each in assessment.fields.on_the_line(radio, countries))


def _verdict(register: Sequence[Radio], conflicts: Sequence[Finding]) -> Verdict:
    if not register:
        return "unknown"
    return "conflict" if conflicts else "clear"
