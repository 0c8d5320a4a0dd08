"""Every criterion, in both directions, between a register and a request or a cure of it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from bot.study.criteria.cochannel import CoChannelTest
from bot.study.criteria.coverage import Coverage
from bot.study.criteria.finding import Finding, Search
from bot.study.criteria.receivers import Receivers, criterion
from bot.study.radio.exposure import Exposure
from bot.study.radio.grid import Tile
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio
from bot.study.results import Kind

# The margins that the first run reports besides the failures.
_HEADROOM_DB = 6.0

Tick = Callable[[float], None]


class GridTest(NamedTuple):
    test: CoChannelTest
    exposed: list[Tile]  # where it could fail
    served: list[Tile]  # where its network could serve


class Assessment:
    """The tests of a request, and of its cures, against a register.

    It keeps what no cure alters, since none moves a mast, adds power or leaves its band.
    """

    def __init__(self, request: Sequence[Radio], register: Sequence[Radio], levels: Levels) -> None:
        self._request, self._levels = request, levels
        self._networks, self._networks_asked = self._coverages(register), self._coverages(request)
        self._exposure, self._exposure_asked = Exposure(register, levels), Exposure(request, levels)
        self._receivers = Receivers(register, levels)
        self._in_range = lru_cache(None)(self._tiles_in_range)

    def report(self, tick: Tick) -> list[Finding]:
        """The failures with their culprits and areas, and the narrow passes; the worst first."""
        return self._run(self._request, Search(_HEADROOM_DB), tick)

    def failures(self, cured: Sequence[Radio], search: Search) -> list[Finding]:
        return [found for found in self._run(cured, search, lambda _: None) if found.fails]

    def _run(self, request: Sequence[Radio], search: Search, tick: Tick) -> list[Finding]:
        exposure = Exposure(request, self._levels)
        found = self._on_grid(list(self._tests(exposure, search)), search, tick)
        found += self._receivers.test(exposure, search)
        found += Receivers(request, self._levels).test(self._exposure, search)
        return sorted(found, key=lambda finding: finding.margin_db)

    def _on_grid(self, tests: Sequence[GridTest], search: Search, tick: Tick) -> list[Finding]:
        steps = [(each.test, t) for each in tests for t in each.exposed if search.takes_in(t)]
        for done, (test, tile) in enumerate(steps):
            tick(done / len(steps))
            test.examine(tile)
        tolerated_pct = self._levels.ground.tolerated_area_pct
        if tolerated_pct or search.headroom_db:
            for each in tests:
                each.test.measure_service(each.served)
        found = [finding for each in tests for finding in each.test.findings]
        for finding in found:
            if finding.served_cells:
                finding.tolerated = 100 * finding.lost_cells / finding.served_cells <= tolerated_pct
        return found

    def _tests(self, request: Exposure, search: Search) -> Iterator[GridTest]:
        for network in self._networks:
            test = CoChannelTest(network, request, search._replace(blame=True))
            if test.has_channels:
                yield GridTest(test, self._in_range(network, search.headroom_db), network.tiles)
        asked = zip(self._coverages(request.radios), self._networks_asked, strict=True)
        for network, as_sent in asked:
            test = CoChannelTest(network, self._exposure, search)
            if test.has_channels:
                yield GridTest(test, as_sent.footprint, as_sent.footprint)

    def _tiles_in_range(self, network: Coverage, headroom_db: float) -> list[Tile]:
        return [tile for tile in network.tiles if self._exposure_asked.may_harm(tile, headroom_db)]

    def _coverages(self, radios: Sequence[Radio]) -> list[Coverage]:
        """Group cellular radios into networks, by country and operator.

        Our own sectors are one network, however their operator's name was spelt.
        """
        networks = defaultdict[tuple[str, str], list[Radio]](list)
        for radio in radios:
            if criterion(radio, self._levels.rules).kind is Kind.BASE_TO_BASE:
                operator = "" if radio.inputs.side == "ours" else radio.inputs.operator.casefold()
                networks[radio.inputs.country, operator].append(radio)
        return [Coverage(network, self._levels) for network in networks.values()]
