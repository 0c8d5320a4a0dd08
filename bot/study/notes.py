"""What a result must say beside its figures: what it assumed, and what deserves a second look."""

from collections.abc import Iterator, Sequence

from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio
from bot.study.results import Note, ScreenedSector
from bot.study.zone import Frontiers
from forms.sector import Technology
from propagation.validity import Flag

# SRTM is good to about half of this, so a greater difference suggests a wrong position.
_GROUND_MISMATCH_M = 30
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
        "curve-tables": ground.curves is not None,
        "water": "water" in used and ground.curves is not None,
        "water-maximum": "water" in used and ground.curves is None,
        "default-pattern": not all(measured),
        "own-pattern": any(measured),
        "own-lines": bool(ground.own_lines),
        "shipped-lines": not ground.own_lines,
    }
    yield from (Note(code=code) for code, holds in statements.items() if holds)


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
