"""What a result must say beside its figures: what it assumed, and what deserves a second look."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from bot.study.criteria.field_strength import agreement_between
from bot.study.criteria.finding import Finding, Sides, Standing
from bot.study.radio.levels import Levels, within_range
from bot.study.radio.sectors import Radio, original_of
from bot.study.results import Note, ScreenedSector
from bot.study.zone import Frontiers
from forms.channels import WIDTHS_MHZ
from forms.sector import Action, Technology
from propagation.terrain.copernicus import is_copernicus
from propagation.validity import Flag

# SRTM is good to about half of this, so a greater difference suggests a wrong position.
_GROUND_MISMATCH_M = 30
_MOST_NAMED = 10
_PLATA_HEAD_LAT_DEG = -33.9  # the only border south of here is the Río de la Plata


def assumptions(radios: Sequence[Radio], levels: Levels) -> Iterator[Note]:
    """Yield a note for each thing that a result assumed.

    `radios` are those that the result shows. The numbers come from the rules that it stores.
    """
    used, ground = levels.models.used, levels.ground
    measured = [radio.inputs.own_pattern for radio in radios]
    statements = {
        "mobile-models": True,
        "general-street": "general-street" in used,
        "fixed-model": "fixed-model" in used,
        "flat": ground.terrain is None,
        "terrain": ground.terrain is not None,
        "copernicus": bool(
            ground.terrain and any(is_copernicus(t.path) for t in ground.terrain.tiles)
        ),
        "curve-tables": ground.curves is not None,
        "water": "water" in used and ground.curves is not None,
        "water-fit": "water" in used and ground.curves is None,
        "default-pattern": not all(measured),
        "own-pattern": any(measured),
        "tilts": True,
        "own-lines": bool(ground.own_lines),
        "shipped-lines": not ground.own_lines,
    }
    # A stored note of the default pattern with no such value stands for the sum of the tilts.
    values: dict[str, dict[str, str | float]] = {"default-pattern": {"tilts": "apart"}}
    yield from (
        Note(code=code, values=values.get(code, {})) for code, holds in statements.items() if holds
    )


def about_the_tests(
    asked: Sequence[Radio], sides: Sides, levels: Levels, sampled_m: float
) -> Iterator[Note]:
    """Yield what a study tested, what it guessed, and what it left out."""
    rules, everyone = levels.rules, (*asked, *sides.register, *sides.network, *sides.replaced)
    agreed = rules.agreements and any(
        agreement_between(a, b, rules)
        for a in _one_of_each(asked)
        for b in _one_of_each(sides.register)
    )
    known = len(sides.network) + len(sides.replaced)
    notes: dict[str, dict[str, str | float] | None] = {
        "what-it-adds": {"count": known},
        "protected-area": {},
        "sampling": {"m": sampled_m} if sampled_m > rules.co_channel.grid_m else None,
        "tolerance": {"pct": pct} if (pct := levels.ground.tolerated_area_pct) else None,
        "next-door": {},
        "agreement": {} if agreed else None,
        "no-channels": None if all(radio.channels.stated for radio in everyone) else {},
        "several-uplinks": {} if any(map(_has_uplink_in_doubt, everyone)) else None,
    }
    yield from (Note(code=code, values=v) for code, v in notes.items() if v is not None)
    yield from _guesses_about(sides, asked, levels)
    yield from guessed_values(within_range(everyone, asked, levels.interfering.within_km))
    yield from (Note(code="not-tested"), Note(code="not-disclosed"))


def about_the_findings(
    findings: Sequence[Finding], twins: Mapping[Radio, Sequence[Radio]]
) -> Iterator[Note]:
    """Yield the failures that are no conflict, and the rows that count as one."""
    on_land = {found.victim for found in findings if found.is_conflict}
    afloat = [f for f in findings if f.standing is Standing.ON_WATER and f.victim not in on_land]
    if afloat:
        km2 = round(sum(found.lost.water_km2 for found in afloat), 1)
        yield _about("open-water", [found.victim for found in afloat], km2=km2)
    if tolerated := [found.victim for found in findings if found.tolerated]:
        yield _about("tolerated", tolerated)
    for radio, others in twins.items():
        if others:
            yield Note(code="twins", values={"station": radio.label, "other": others[0].label})


def about_originals(rows: Sequence[Radio], replaced: Sequence[Radio]) -> Iterator[Note]:
    """Yield a note of the modifications that had to be studied as new stations."""
    modified = (radio for radio in rows if radio.sector.action is Action.MOD)
    if unknown := [radio for radio in modified if not original_of(radio, replaced)]:
        yield _about("no-original", unknown)


def _guesses_about(sides: Sides, asked: Sequence[Radio], levels: Levels) -> Iterator[Note]:
    """Yield what had to be guessed of the registered stations around the request."""
    near = within_range([*sides.register, *sides.network], asked, levels.wanted.within_km)
    guesses: dict[str, Callable[[Radio], object]] = {
        "guessed-channels": lambda radio: not radio.channels.stated,
        "guessed-width": lambda radio: (
            radio.inputs.technology not in WIDTHS_MHZ and not radio.sector.bandwidth_mhz
        ),
        "guessed-uplink": _has_uplink_in_doubt,
        "guessed-aim": lambda radio: radio.antenna.doubts,
    }
    for code, applies in guesses.items():
        if radios := list(filter(applies, near)):
            yield _about(code, radios)


def guessed_values(radios: Sequence[Radio]) -> Iterator[Note]:
    """Yield a note of the defaults that stand for what some sectors' tables lacked."""
    if doubtful := [radio for radio in radios if radio.station.guessed]:
        symbols = sorted({symbol for radio in doubtful for symbol in radio.station.guessed})
        yield _about("guessed-values", doubtful, what=", ".join(symbols))


def _about(code: str, radios: Sequence[Radio], **values: float | str) -> Note:
    """Make a note that counts some sectors, and names a few of them to staff alone."""
    names = [radio.label for radio in radios[:_MOST_NAMED]] + ["…"] * (len(radios) > _MOST_NAMED)
    private = {"stations": ", ".join(names)}
    return Note(code=code, values={"count": len(radios), **values}, private=private)


def _has_uplink_in_doubt(radio: Radio) -> bool:
    return len(radio.channels.receive_bands) > 1 and not radio.channels.knows_uplink


def _one_of_each(radios: Sequence[Radio]) -> Iterable[Radio]:
    return {
        (radio.inputs.technology, radio.station.holder, radio.inputs.operator): radio
        for radio in radios
    }.values()


def about_zones(sectors: Sequence[ScreenedSector], radios: Sequence[Radio]) -> Iterator[Note]:
    neighbours = [neighbour for sector in sectors for neighbour in sector.neighbours]
    if any(neighbour.zone == "undetermined" for neighbour in neighbours):
        yield Note(code="undetermined")
    on_plata = {r.label for r in radios if r.inputs.lat_deg < _PLATA_HEAD_LAT_DEG}
    if any(n.zone == "in" for s in sectors if s.label in on_plata for n in s.neighbours):
        yield Note(code="plata")


def warnings(
    request: Sequence[Radio], shown: Sequence[Radio], levels: Levels, frontiers: Frontiers
) -> Iterator[Note]:
    """Yield a note for each thing in a result that deserves a second look.

    `shown` are the stations of the register that the result discloses.
    """
    for radio in request:
        if radio.inputs.azimuth_deg is None and frontiers.is_in_zone(radio.inputs):
            yield Note(code="omnidirectional", values={"station": radio.label})
    for radio in (*request, *shown):
        yield from _doubts_about(radio, levels)
    models = levels.models
    if models.missing_tiles:
        yield Note(code="missing-tiles", values={"tiles": ", ".join(sorted(models.missing_tiles))})
    if "voids" in models.used:
        yield Note(code="voids")
    if models.flags - {Flag.SEA_WITHOUT_TABLES}:
        yield Note(code="out-of-range")


def _doubts_about(radio: Radio, levels: Levels) -> Iterator[Note]:
    sector = radio.sector
    station: dict[str, str | float] = {"station": radio.label}
    yield from (Note(code=code, values=station) for code in radio.antenna.doubts)
    if radio.station.pattern and not radio.inputs.own_pattern:
        yield Note(code="unreadable-pattern", values=station)
    if sector.technology is Technology.P2P and sector.link_limit_dbm is None:
        yield Note(code="no-pim", values=station)
    mapped_m = levels.models.site_ground_m(radio.mast)
    if mapped_m is None or sector.ground_m is None:
        return
    if abs(mapped_m - sector.ground_m) > _GROUND_MISMATCH_M:
        heights = {"stated_m": sector.ground_m, "mapped_m": round(mapped_m)}
        yield Note(code="ground-mismatch", values={**station, **heights})
