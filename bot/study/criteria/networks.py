"""Run the co-channel test of one network: for the request as it was sent, or for a cure of it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from bot.study.criteria.cochannel import Cast, CoChannelTest
from bot.study.criteria.exposure import NEGLIGIBLE_DB
from bot.study.criteria.finding import Area, Finding, Search, Standing
from bot.study.criteria.scenes import Scene, Survey
from bot.study.radio.grid import Cells
from bot.study.radio.levels import Levels
from bot.study.radio.reach import Reach
from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan, Slot
from propagation.arrays import Indices

_NOTABLE_DB = 10  # the request is tested where it could come this close
# Between samples, a margin this close to zero may be on its other side.
_DOUBT_DB = 2.0
_PLACES_IN_DOUBT, _PLACES_OTHERWISE = 12, 2
_WORST = 40  # so many findings get a closer look even where they are beyond doubt


class NetworkTest:
    """It keeps what no cure alters, since none moves a mast, adds power or leaves its band."""

    def __init__(self, cast: Cast, levels: Levels, effort: int) -> None:
        self._effort = effort
        self._levels, self._is_request_served = levels, not cast.adds_interference
        self._cast = cast = _on_the_request_s_bands(cast)
        self._closer: list[Scene] = []

    def run(self, request: Sequence[Radio], search: Search) -> list[Finding]:
        """Test with these radios in place of the request's own that have their labels."""
        cast = self._with(request)
        if not (cast.victims and cast.sources):
            return []
        test = CoChannelTest(cast, self._levels.rules, search, max(search.headroom_db, _DOUBT_DB))
        if not test.has_channels:
            return []
        for scene in (*self._scenes, *self._small_cells, *self._closer):
            test.examine(scene)
        if search.is_exact:
            self._look_closer(test, search)
        found = test.findings
        if search.is_report or self._levels.ground.tolerated_area_pct:
            self._measure(test, [each for each in found if each.margin_db < 0])
        return found

    @property
    def step(self) -> int:
        """How many cells apart its samples were."""
        return self._survey.step if "_survey" in vars(self) else 1

    def served_km2(self, request: Sequence[Radio], radio: Radio) -> float:
        """Return the land on which a sector of the request is its network's best server."""
        cast = self._with(request)
        servers = [*cast.victims, *cast.rivals]
        # Those that have only some of its channels leave it the others.
        rivals = [
            each for each in servers if set(radio.channels.serves) <= set(each.channels.serves)
        ]
        coverages = (scene.coverage for scene in self._scenes)
        outs = ((each.cells, each.share_out(each.heard(tuple(rivals)))) for each in coverages)
        return Area.of(
            (cells, out.points_of(out.servers.index(radio)))
            for cells, out in outs
            if radio in out.servers
        ).land_km2

    def serves_with(self, radio: Radio) -> bool:
        return self._is_request_served and any(v.label == radio.label for v in self._cast.victims)

    def _with(self, request: Sequence[Radio]) -> Cast:
        by_label, cast = {radio.label: radio for radio in request}, self._cast
        if self._is_request_served:
            return cast._replace(victims=[by_label[each.label] for each in cast.victims])
        return cast._replace(sources=[by_label[each.label] for each in cast.sources])

    @cached_property
    def _survey(self) -> Survey:
        cast, levels = self._cast, self._levels
        country = cast.victims[0].inputs.country
        serving = [*cast.victims, *cast.rivals, *cast.former_servers]
        sending = [*cast.sources, *cast.other_sources, *cast.former_sources]
        limit_dbm = min(each.service_dbm for each in cast.victims)
        limit_dbm -= levels.rules.co_channel.protection_db
        servers = Reach(serving, levels, levels.wanted, lambda radio: radio.service_dbm)
        sources = Reach(sending, levels, levels.interfering, lambda _: limit_dbm - NEGLIGIBLE_DB)
        if self._is_request_served:
            tiles = servers.tiles(country, (radio.mast for radio in cast.victims))
        else:
            harm = Reach(
                cast.sources, levels, levels.interfering, lambda _: limit_dbm - _NOTABLE_DB
            )
            tiles = harm.tiles(country)
            tiles = [tiles[each] for each in np.flatnonzero(servers.reaches(tiles).any(axis=0))]
        return Survey(country, tiles, servers, sources, (serving, sending), self._effort)

    @cached_property
    def _scenes(self) -> list[Scene]:
        served_by = self._cast.victims if self._is_request_served else ()
        return self._survey.scenes_over(self._survey.tiles, served_by)

    @cached_property
    def _small_cells(self) -> list[Scene]:
        return self._survey.around_small_cells()

    def _look_closer(self, test: CoChannelTest, search: Search) -> None:
        places = []
        findings = sorted(test.findings, key=lambda f: (f.standing is not Standing.NEW, f.rank))
        for rank, found in enumerate(findings if self._survey.step > 1 else ()):
            is_in_doubt = abs(found.margin_db) < _DOUBT_DB and found.standing is Standing.NEW
            is_shown = (
                search.is_report and rank < _WORST and found.standing is not Standing.ON_WATER
            )
            if is_in_doubt or is_shown:
                places += _worst_places(
                    found, _PLACES_IN_DOUBT if is_in_doubt else _PLACES_OTHERWISE
                )
        scenes = self._survey.closer_to(places, self._survey.step - 1)
        for scene in scenes:
            test.examine(scene)
        if search.is_report:  # a cure is then held to the very points that made the conflict
            self._closer = scenes

    def _measure(self, test: CoChannelTest, losers: Sequence[Finding]) -> None:
        """Work out the areas that each loses and serves, on any channel under test."""
        victims, survey = {found.victim for found in losers}, self._survey
        around = survey.servers.tiles(survey.country, sorted(radio.mast for radio in victims))
        beyond = survey.scenes_over(sorted(set(around) - set(survey.tiles)))
        served = defaultdict[Radio, list[tuple[Cells, Indices]]](list)
        for scene in (*self._scenes, *beyond) if victims else ():
            for out, _ in test.contests(scene):
                for rank, server in enumerate(out.servers):
                    if server in victims:
                        served[server].append((scene.cells, out.points_of(rank)))
        afloat = {
            f.victim: Area.of(f.lost_points()) for f in losers if f.standing is Standing.ON_WATER
        }
        for found in losers:
            land_km2 = Area.of(found.lost_points()).land_km2
            is_new = found.standing is not Standing.EXISTING
            found.lost = Area(land_km2, afloat.get(found.victim, Area()).water_km2 * is_new)
            found.served = Area.of(served[found.victim])
            most_km2 = found.served.land_km2 * self._levels.ground.tolerated_area_pct / 100
            found.tolerated = found.standing is Standing.NEW and land_km2 <= most_km2


def _on_the_request_s_bands(cast: Cast) -> Cast:
    """Drop the known stations that no channel of the request's bands can meet."""
    request = cast.sources if cast.adds_interference else cast.victims
    bands = [
        [Slot.anywhere_in(radio.inputs.band, np.inf), *radio.channels.sends] for radio in request
    ]

    def meeting(radios: Sequence[Radio], slots: Sequence[Sequence[Slot]]) -> list[Radio]:
        if not (radios and slots):
            return []
        distinct = Plan([list({slot for each in slots for slot in each})])
        meets = distinct.meets(Plan(radio.channels.sends for radio in radios))[0]
        return [radio for radio, is_in in zip(radios, meets, strict=True) if is_in]

    if not cast.adds_interference:
        return cast._replace(
            rivals=meeting(cast.rivals, bands), sources=meeting(cast.sources, bands)
        )
    victims = meeting(cast.victims, bands)
    theirs = [radio.channels.serves for radio in victims]
    return cast._replace(victims=victims, other_sources=meeting(cast.other_sources, theirs))


def _worst_places(found: Finding, count: int) -> list[tuple[float, float]]:
    best: dict[tuple[float, float], float] = {}
    for cells, points, excess in found.spots:
        top = np.argpartition(-excess, count)[:count] if len(excess) > count else range(len(excess))
        for index in top:
            place = float(cells.lat_deg[points[index]]), float(cells.lon_deg[points[index]])
            best[place] = max(best.get(place, 0), float(excess[index]))
    return sorted(best, key=lambda place: (-best[place], place))[:count]
