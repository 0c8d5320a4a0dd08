"""The co-channel test (5.6.3.1): wanted over interfering, at every point that a sector serves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from bot.study.criteria.coverage import ShareOut
from bot.study.criteria.finding import Finding, Search, Spots, Standing
from bot.study.criteria.scenes import Scene
from bot.study.radio.grid import Singles
from bot.study.radio.levels import decibels, milliwatts
from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan
from bot.study.results import Kind
from config.study import StudyRules
from propagation.arrays import Bools, Indices

_FEW = 8  # under one cell in so many, picking them out is quicker than summing all


class Cast(NamedTuple):
    """Who takes part in a test. Of each three, one is the request's and two are known, or none."""

    victims: Sequence[Radio]
    rivals: Sequence[Radio] = ()  # of the same network: they serve too, and are not tested
    former_servers: Sequence[Radio] = ()  # what the victims replace
    sources: Sequence[Radio] = ()  # the interferers that can be blamed
    other_sources: Sequence[Radio] = ()  # there before and after
    former_sources: Sequence[Radio] = ()  # what `sources` replace
    adds_interference: bool = False  # the sources are the request's, and the victims are not


class _Powers(NamedTuple):
    """Some interferers over one scene."""

    radios: list[Radio]
    shares: Singles  # by channel and radio
    each_mw: Singles  # by radio and cell

    def sum_mw(self, channel: int, points: Indices) -> Singles:
        shares = self.shares[channel]
        used = np.flatnonzero(shares)
        if len(used) == len(shares):
            return np.asarray((shares @ self.each_mw).take(points))
        if len(points) < self.each_mw.shape[1] // _FEW:
            return np.asarray(shares[used] @ self.each_mw[used[:, None], points])
        return np.asarray((shares[used] @ self.each_mw[used]).take(points))


class _Channel(NamedTuple):
    """The points of one channel that near or pass their limit."""

    number: int
    out: ShareOut
    excess: Singles
    before: Singles  # the same without the request; zero where nothing was there


class CoChannelTest:
    """One network under one set of interferers, a scene at a time."""

    def __init__(self, cast: Cast, rules: StudyRules, search: Search, headroom_db: float) -> None:
        self._cast, self._rules, self._search = cast, rules, search
        self._least_excess = milliwatts(-headroom_db)
        self._tolerance = milliwatts(rules.modifications.tolerance_db)
        self._channels = _serves(cast.victims).channels_under(_sends(cast.sources))
        self._is_tested = set(cast.victims)
        self._found: dict[tuple[Radio, Standing], Finding] = {}

    @property
    def has_channels(self) -> bool:
        return bool(len(self._channels))

    @property
    def findings(self) -> list[Finding]:
        return list(self._found.values())

    def examine(self, scene: Scene) -> None:
        cast = self._cast
        sources = self._powers(scene, cast.sources)
        if not sources.radios:
            return
        others, former = (self._powers(scene, r) for r in (cast.other_sources, cast.former_sources))
        for out, numbers in self.contests(scene):
            for number in numbers if sources.shares[numbers].any() else ():
                known_mw = others.sum_mw(number, out.points) if others.radios else np.float32(0)
                excess = (sources.sum_mw(number, out.points) + known_mw) / out.admitted_mw
                near = np.flatnonzero(excess > self._least_excess)
                if not near.size:
                    continue
                part = out.only(near)
                if cast.adds_interference:
                    before_mw = others.sum_mw(number, part.points)
                    before_mw += former.sum_mw(number, part.points)
                    before = before_mw / part.admitted_mw
                else:
                    before = self._as_formerly_served(scene, number, part, excess[near])
                self._judge(scene, _Channel(number, part, excess[near], before), sources)

    def contests(self, scene: Scene) -> Iterator[tuple[ShareOut, list[int]]]:
        """Yield who serves each point, for each set of channels that the same sectors use."""
        servers = scene.coverage.heard((*self._cast.victims, *self._cast.rivals))
        if not servers:
            return
        users, alike = _serves(servers).users(self._channels), defaultdict[bytes, list[int]](list)
        scene.coverage.prepare([servers[each] for each in np.flatnonzero(users.any(axis=0))])
        for number, row in enumerate(users):
            alike[row.tobytes()].append(number)
        for numbers in alike.values():
            rivals = tuple(servers[each] for each in np.flatnonzero(users[numbers[0]]).tolist())
            out = scene.coverage.share_out(rivals)
            if self._cast.rivals:
                is_tested = np.array([each in self._is_tested for each in out.servers], np.bool_)
                out = out.only(is_tested[out.ranks])
            if out.points.size:
                yield out, numbers

    def _powers(self, scene: Scene, radios: Sequence[Radio]) -> _Powers:
        shares = (
            _sends(radios).shares(self._channels) if radios else np.zeros((len(self._channels), 0))
        )
        # The register's table is kept whole, since a cure may move to any of its channels.
        heard = scene.exposure.heard(radios)
        chosen = [radios[index] for index in heard]
        return _Powers(
            chosen, shares[:, heard].astype(np.float32), scene.exposure.powers_mw(chosen)
        )

    def _as_formerly_served(
        self, scene: Scene, number: int, out: ShareOut, excess: Singles
    ) -> Singles:
        """Return the excess that the replaced sectors had at the points which they served."""
        former = self._cast.former_servers
        admitted_mw = np.full(len(scene.cells), np.inf, np.float32)
        if former:
            users = _serves(former).shares(self._channels[number : number + 1])[0]
            was = scene.coverage.share_out(scene.coverage.heard(tuple(compress(former, users))))
            admitted_mw[was.points] = was.admitted_mw
        return excess * out.admitted_mw / admitted_mw[out.points]

    def _judge(self, scene: Scene, channel: _Channel, sources: _Powers) -> None:
        # What a sector suffers where the one that it replaces served is none of its doing.
        worse_than = channel.before * self._tolerance if self._cast.adds_interference else None
        is_new = channel.before == 0 if worse_than is None else channel.excess > worse_than
        is_wet = scene.cells.is_water[channel.out.points]
        groups: dict[Standing, Bools] = {Standing.NEW: is_new & ~is_wet}
        if self._search.is_report:
            groups[Standing.ON_WATER] = is_new & is_wet & (channel.excess > 1)
            groups[Standing.EXISTING] = ~is_new & ~is_wet & (channel.excess > 1)
        for standing, is_in in groups.items():
            if (chosen := np.flatnonzero(is_in)).size:
                self._note(scene, channel, chosen, standing)
                lost = chosen[channel.excess[chosen] > 1]
                if lost.size and (self._search.blame or self._cast.adds_interference):
                    self._accuse(channel, lost, standing, sources)

    def _note(self, scene: Scene, channel: _Channel, chosen: Indices, standing: Standing) -> None:
        out = channel.out
        ranks, points, excess = out.ranks[chosen], out.points[chosen], channel.excess[chosen]
        starts = _starts(ranks)
        margins_db = -10 * np.log10(np.maximum.reduceat(excess, starts))
        ends = [*starts[1:].tolist(), len(ranks)]
        for start, end, margin_db in zip(starts.tolist(), ends, margins_db.tolist(), strict=True):
            found = self._finding(out.servers[ranks[start]], standing)
            spots = Spots(scene.cells, points[start:end], excess[start:end])
            (found.closer if scene.is_closer else found.spots).append(spots)
            if margin_db < found.margin_db:
                worst = chosen[start + spots.excess.argmax()]
                before = float(channel.before[worst])
                found.margin_db, found.before_db = margin_db, -decibels(before) if before else None
                found.level_dbm = decibels(out.admitted_mw[worst]) - margin_db
                found.frequency_mhz = float(self._channels[channel.number].mean())
                found.position_deg = scene.cells.position(out.points[worst])

    def _accuse(
        self, channel: _Channel, lost: Indices, standing: Standing, sources: _Powers
    ) -> None:
        out, shares = channel.out, sources.shares[channel.number]
        used, ranks = np.flatnonzero(shares), out.ranks[lost]
        each_mw = sources.each_mw.take(used[:, None] * sources.each_mw.shape[1] + out.points[lost])
        each_mw *= shares[used, None]
        least_mw = np.minimum(out.admitted_mw[lost], each_mw.max(axis=0, initial=0))
        starts = _starts(ranks)
        counts = np.add.reduceat((each_mw >= least_mw) & (each_mw > 0), starts, axis=1, dtype=int)
        for source, victim in np.argwhere(counts).tolist():
            found = self._finding(out.servers[ranks[starts[victim]]], standing)
            found.culprits[sources.radios[used[source]]] += int(counts[source, victim])

    def _finding(self, victim: Radio, standing: Standing) -> Finding:
        if (victim, standing) not in self._found:
            clause = self._rules.co_channel.clause
            self._found[victim, standing] = Finding(Kind.CO_CHANNEL, clause, victim, standing)
        return self._found[victim, standing]


def _starts(ranks: Indices) -> Indices:
    return np.flatnonzero(np.concatenate([[True], ranks[1:] != ranks[:-1]]))


def _serves(radios: Sequence[Radio]) -> Plan:
    return _plan(tuple(radios), "serves")


def _sends(radios: Sequence[Radio]) -> Plan:
    return _plan(tuple(radios), "sends")


@lru_cache(maxsize=32)  # every trial of a cure asks again for the register's
def _plan(radios: tuple[Radio, ...], use: str) -> Plan:
    return Plan(getattr(radio.channels, use) for radio in radios)
