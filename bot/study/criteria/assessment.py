"""Every criterion, in both directions, between a register and a request or a cure of it."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from bot.study.criteria.cochannel import Cast
from bot.study.criteria.field_strength import FieldStrengths, agreement_between
from bot.study.criteria.finding import Finding, Search, Sides
from bot.study.criteria.limits import is_cellular
from bot.study.criteria.networks import NetworkTest
from bot.study.criteria.receivers import OwnReceivers, TheirReceivers
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio
from bot.study.zone import Frontiers

# The margins that the first run reports besides the failures.
HEADROOM_DB = 6.0
_EFFORT_BEFORE_CLEAR = 16

Tick = Callable[[float], None]


def assess(
    request: Sequence[Radio], sides: Sides, levels: Levels, frontiers: Frontiers, tick: Tick
) -> tuple["Assessment", list[Finding]]:
    """Test a request. One that passes on samples is tested again on more, before it is clear."""
    assessment = Assessment(request, sides, levels, frontiers)
    findings = assessment.report(tick)
    is_sampled = assessment.sampled_m > levels.rules.co_channel.grid_m
    if is_sampled and not any(found.is_conflict for found in findings):
        assessment = Assessment(request, sides, levels, frontiers, _EFFORT_BEFORE_CLEAR)
        findings = assessment.report(lambda _: None)
    return assessment, findings


class Assessment:
    """The tests of a request, and of its cures, against a register."""

    def __init__(
        self,
        request: Sequence[Radio],
        sides: Sides,
        levels: Levels,
        frontiers: Frontiers,
        effort: int = 1,
    ) -> None:
        self._request, self.sides, self._levels = request, sides, levels
        self._frontiers = frontiers
        self.fields = FieldStrengths(sides, levels, frontiers)
        self._networks = [NetworkTest(cast, levels, effort) for cast in self._casts()]
        self._receivers = (
            TheirReceivers(request, sides, levels),
            OwnReceivers(request, sides, levels),
        )

    def report(self, tick: Tick) -> list[Finding]:
        """The failures with their culprits and areas, and the narrow passes; the worst first."""
        return self._run(self._request, Search(HEADROOM_DB), tick)

    def conflicts(self, cured: Sequence[Radio], search: Search) -> list[Finding]:
        return [found for found in self._run(cured, search, lambda _: None) if found.is_conflict]

    def is_clear(self, cured: Sequence[Radio]) -> bool:
        """Test a cure afresh, exactly as it would be if it were sent as a form."""
        _, findings = assess(cured, self.sides, self._levels, self._frontiers, lambda _: None)
        return not any(found.is_conflict for found in findings)

    def served_km2(self, request: Sequence[Radio], radio: Radio) -> float | None:
        """Return the land that a sector of the request serves. None if it serves no area."""
        own = next((test for test in self._networks if test.serves_with(radio)), None)
        return own.served_km2(request, radio) if own else None

    @property
    def sampled_m(self) -> float:
        """How far apart the samples of the largest test were."""
        steps = (test.step for test in self._networks)
        return max(steps, default=1) * self._levels.rules.co_channel.grid_m

    def _run(self, request: Sequence[Radio], search: Search, tick: Tick) -> list[Finding]:
        found: list[Finding] = []
        for done, test in enumerate(self._networks):
            tick(done / len(self._networks))
            found += test.run(request, search)
        for each in (*self._receivers, self.fields):
            found += each.test(request, search)
        return sorted(found, key=lambda finding: finding.rank)

    def _casts(self) -> Iterator[Cast]:
        sides, rules = self.sides, self._levels.rules

        def not_agreed(sources: Sequence[Radio], victim: Radio) -> list[Radio]:
            return [each for each in sources if not agreement_between(each, victim, rules)]

        for victims in self._by_network(sides.register).values():
            sources, others, former = (
                not_agreed(each, victims[0])
                for each in (self._request, sides.network, sides.replaced)
            )
            yield Cast(victims, (), (), sources, others, former, adds_interference=True)
        rivals, former_servers = self._by_network(sides.network), self._by_network(sides.replaced)
        for key, victims in self._by_network(self._request).items():
            yield Cast(
                victims, rivals[key], former_servers[key], not_agreed(sides.register, victims[0])
            )

    def _by_network(self, radios: Sequence[Radio]) -> defaultdict[object, list[Radio]]:
        """Group cellular radios by country and operator, and by the agreements that may cover them.

        The requester's sectors are one network, and so are ours, however the name was spelt.
        """
        rules, networks = self._levels.rules, defaultdict[object, list[Radio]](list)
        for radio in radios:
            if is_cellular(radio, rules):
                inputs = radio.inputs
                is_one = inputs.side in ("ours", self._request[0].inputs.side)
                covered = tuple(
                    inputs.technology in a.technologies for a in rules.agreements.values()
                )
                networks[inputs.country, "" if is_one else radio.operator, covered].append(radio)
        return networks
