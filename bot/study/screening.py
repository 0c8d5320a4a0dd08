"""Find whether a sector must be coordinated, and with whom (2.20, 4.1.1, 5.2)."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from bot.study import notes
from bot.study.criteria.field_strength import to_field_db, usual_width_mhz
from bot.study.criteria.finding import Finding, Search, Sides, worst_of_each_pair
from bot.study.criteria.receivers import TheirReceivers
from bot.study.cures.remedies import PAIRS, SINGLES, Knob, Ladders, change_of, changed
from bot.study.drawing import drawings
from bot.study.ground import Ground
from bot.study.radio.grid import Points
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio, Roster
from bot.study.results import Change, Neighbour, ScreenedSector, Screening, Station
from bot.study.zone import Frontier, Frontiers
from config.rulebook import Rulebook
from forms.sector import Technology


def screen(
    stations: Sequence[Station],
    rules: Rulebook,
    ground: Ground,
    foreign_links: Sequence[Station] = (),
    *,
    draw: bool = True,
) -> Screening:
    """Find whether each sector must be coordinated, and with whom.

    `foreign_links` may hold any foreign stations: only the point-to-point ones are tested.
    """
    roster, levels = Roster(rules), Levels(rules.study, ground)
    frontiers = Frontiers(rules.study.zone, ground)
    radios = roster.form(stations, "ours")
    links = roster.register(
        [link for link in foreign_links if link.sector.technology is Technology.P2P], "theirs"
    )
    tested = TheirReceivers(radios, Sides(links), levels).test(radios, Search()) if radios else ()
    disturbed = list(worst_of_each_pair(list(tested)))
    radios.sort(key=lambda radio: radio.inputs.number or 0)
    screened = {
        radio.inputs.number: _screened(radio, frontiers.of(radio.inputs), disturbed, levels, rules)
        for radio in radios
    }
    sectors = tuple(
        screened.get(number) or ScreenedSector(label=roster.label(station.sector))
        for number, station in enumerate(stations, 1)
    )
    shown = [*radios, *dict.fromkeys(found.victim for found in disturbed)]
    return Screening(
        sectors=sectors,
        conflicts=tuple(found.margin() for found in disturbed),
        stations=tuple(radio.inputs for radio in shown),
        rules=rules.study,
        assumptions=(*notes.assumptions(shown, levels), *notes.about_zones(sectors, radios)),
        warnings=tuple(notes.warnings(radios, shown[len(radios) :], levels, frontiers)),
        drawings=drawings(radios, disturbed, levels) if draw else (),
    )


def _screened(
    radio: Radio,
    frontiers: Sequence[Frontier],
    disturbed: Sequence[Finding],
    levels: Levels,
    rules: Rulebook,
) -> ScreenedSector:
    neighbours = tuple(neighbour_of(radio, frontier, levels) for frontier in frontiers)
    disturbs = any(radio in found.culprits for found in disturbed)
    is_loud = any(each.level_dbm > rules.study.reference_level.dbm for each in neighbours)
    return ScreenedSector(
        label=radio.label,
        neighbours=neighbours,
        required=disturbs or any(each.required for each in neighbours),
        advice=_Adviser(radio, frontiers, levels, rules).advice() if is_loud else (),
    )


def neighbour_of(radio: Radio, frontier: Frontier, levels: Levels) -> Neighbour:
    level_dbm = levels.at(radio, frontier.line, levels.interfering)
    highest_dbm = float(level_dbm.max())
    lat_deg, lon_deg = frontier.line.position(int(level_dbm.argmax()))
    return Neighbour(
        country=frontier.neighbour,
        distance_km=round(frontier.distance_km, 2),
        zone=frontier.zone,
        # Rounded up, so that a level just over the reference never reads as equal to it.
        level_dbm=float(np.ceil(highest_dbm * 10) / 10),
        lat_deg=lat_deg,
        lon_deg=lon_deg,
        field_dbuvm=round(
            highest_dbm + to_field_db(radio, usual_width_mhz(radio), levels.rules), 1
        ),
        required=frontier.zone != "out" or highest_dbm > levels.rules.reference_level.dbm,
    )


class _Adviser:
    """The least change of each kind that keeps a sector under the reference on every line."""

    def __init__(
        self, radio: Radio, frontiers: Sequence[Frontier], levels: Levels, rules: Rulebook
    ) -> None:
        self._radio, self._levels, self._rules = radio, levels, rules
        self._lines: list[Points] = [frontier.line for frontier in frontiers]
        self._is_quiet = lru_cache(None)(self._check)

    def advice(self) -> tuple[Change, ...]:
        return tuple(self._least_of_each(SINGLES)) or tuple(self._least_of_each(PAIRS))

    def _least_of_each(self, remedies: Sequence[Sequence[Knob]]) -> Iterator[Change]:
        both_ways = [Ladders(self._radio, self._rules.study.cures, way) for way in (True, False)]
        for knobs in remedies:
            found = [each for ladders in both_ways if (each := self._least(ladders, knobs))]
            if found:
                yield min(found, key=lambda each: each[0])[1]

    def _least(self, ladders: Ladders, knobs: Sequence[Knob]) -> tuple[int, Change] | None:
        """Return the first rung that keeps the sector under the reference, and its change.

        Each knob of the change is eased as far as it can be.
        """
        for rung, change in enumerate(ladders.up_from(change_of(self._radio), knobs)):
            if self._is_quiet(change):
                for knob in knobs:
                    change = next(filter(self._is_quiet, ladders.up_to(change, knob)))
                return rung, change
        return None

    def _check(self, change: Change) -> bool:
        radio, levels = changed(self._radio, change, self._rules), self._levels
        limit_dbm = levels.rules.reference_level.dbm
        return all(
            levels.at(radio, line, levels.interfering).max() <= limit_dbm for line in self._lines
        )
