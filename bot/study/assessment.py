"""Every criterion, in both directions, between a register and a request or a cure of it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from bot.study.cochannel import CoChannelTest
from bot.study.coverage import Coverage
from bot.study.exposure import Exposure
from bot.study.finding import Finding, Search
from bot.study.grid import Tile
from bot.study.levels import Levels
from bot.study.radio import Radio
from bot.study.receivers import Receivers, criterion
from bot.study.results import Kind

# The margins that the first run reports besides the failures.
_HEADROOM_DB = 10.0

Tick = Callable[[float], None]


class Assessment:
    """Keeps what no cure alters, since none moves a mast, adds power or leaves its band."""

    def __init__(self, request: Sequence[Radio], register: Sequence[Radio], levels: Levels) -> None:
        self._request, self._register, self._levels = request, register, levels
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
        found = self._on_grid(request, search, tick)
        found += self._receivers.test(request, search)
        found += Receivers(request, self._levels).test(self._register, search)
        return sorted(found, key=lambda finding: finding.margin_db)

    def _on_grid(self, request: Sequence[Radio], search: Search, tick: Tick) -> list[Finding]:
        tests = list(self._tests(request, search))
        steps = [(test, t) for test, tiles, _ in tests for t in tiles if search.takes_in(t)]
        for done, (test, tile) in enumerate(steps):
            tick(done / len(steps))
            test.examine(tile)
        tolerated_pct = self._levels.ground.tolerated_area_pct
        if tolerated_pct or search.headroom_db:
            for test, _, served_tiles in tests:
                test.measure_service(served_tiles)
        found = [finding for test, *_ in tests for finding in test.findings]
        for finding in found:
            if finding.served_cells:
                finding.tolerated = 100 * finding.lost_cells / finding.served_cells <= tolerated_pct
        return found

    def _tests(
        self, request: Sequence[Radio], search: Search
    ) -> Iterator[tuple[CoChannelTest, list[Tile], list[Tile]]]:
        """Each with the tiles in which it could fail, and those that its network could serve."""
        exposure = Exposure(request, self._levels)
        for network in self._networks:
            test = CoChannelTest(network, exposure, search._replace(blame=True))
            if test.has_channels:
                yield test, self._in_range(network, search.headroom_db), network.tiles
        for network, as_sent in zip(self._coverages(request), self._networks_asked, strict=True):
            test = CoChannelTest(network, self._exposure, search)
            if test.has_channels:
                yield test, as_sent.footprint, as_sent.footprint

    def _tiles_in_range(self, network: Coverage, headroom_db: float) -> list[Tile]:
        return [tile for tile in network.tiles if self._exposure_asked.may_harm(tile, headroom_db)]

    def _coverages(self, radios: Sequence[Radio]) -> list[Coverage]:
        """Our own sectors are one network, however their operator's name was spelt."""
        networks = defaultdict[tuple[str, str], list[Radio]](list)
        for radio in radios:
            if criterion(radio, self._levels.rules).kind is Kind.BASE_TO_BASE:
                operator = "" if radio.inputs.side == "ours" else radio.inputs.operator.casefold()
                networks[radio.inputs.country, operator].append(radio)
        return [Coverage(network, self._levels) for network in networks.values()]
