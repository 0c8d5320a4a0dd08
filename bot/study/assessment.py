"""Every criterion, in both directions, between a register and any version of a request."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from bot.study.cochannel import CoChannelTest
from bot.study.coverage import Coverage
from bot.study.exposure import Exposure
from bot.study.finding import Finding, Search
from bot.study.levels import Levels
from bot.study.radio import Radio
from bot.study.receivers import Receivers, criterion
from bot.study.results import Kind

# The margins that a first run reports besides the failures.
HEADROOM_DB = 10.0

Tick = Callable[[float], None]


class Assessment:
    """Keeps what it computes about the register, so that trying a cure costs little."""

    def __init__(self, register: Sequence[Radio], levels: Levels) -> None:
        self._register, self._levels = register, levels
        self._networks = self._coverages(register)
        self._exposure = Exposure(register, levels)
        self._receivers = Receivers(register, levels)

    def report(self, request: Sequence[Radio], tick: Tick) -> list[Finding]:
        """The failures with their culprits and areas, and the narrow passes; the worst first."""
        search = Search(HEADROOM_DB)
        return self._run(request, search, search, tick)

    def failures(self, request: Sequence[Radio], *, blame: bool) -> list[Finding]:
        """The failures alone. Without `blame`, the register's culprits may go unnamed."""
        found = self._run(request, Search(), Search(blame=blame), lambda _: None)
        return [finding for finding in found if finding.fails]

    def _run(
        self, request: Sequence[Radio], outward: Search, inward: Search, tick: Tick
    ) -> list[Finding]:
        exposure = Exposure(request, self._levels)
        tests = [CoChannelTest(network, exposure, outward) for network in self._networks]
        tests += [CoChannelTest(each, self._exposure, inward) for each in self._coverages(request)]
        steps = [(test, tile) for test in tests for tile in test.tiles]
        for done, (test, tile) in enumerate(steps):
            tick(done / len(steps))
            test.examine(tile)
        tolerated_pct = self._levels.ground.tolerated_area_pct
        if tolerated_pct or outward.headroom_db:
            for test in tests:
                test.measure_service()
        found = [finding for test in tests for finding in test.findings]
        for finding in found:
            if tolerated_pct and finding.served_cells:
                finding.tolerated = 100 * finding.lost_cells / finding.served_cells <= tolerated_pct
        found += self._receivers.test(request, outward)
        found += Receivers(request, self._levels).test(self._register, inward)
        return sorted(found, key=lambda finding: finding.margin_db)

    def _coverages(self, radios: Sequence[Radio]) -> list[Coverage]:
        """Our own sectors are one network, however their operator's name was spelt."""
        networks = defaultdict[tuple[str, str], list[Radio]](list)
        for radio in radios:
            if criterion(radio, self._levels.rules).kind is Kind.BASE_TO_BASE:
                operator = "" if radio.inputs.side == "ours" else radio.inputs.operator.casefold()
                networks[radio.inputs.country, operator].append(radio)
        return [Coverage(network, self._levels) for network in networks.values()]
