"""The tests at fixed receivers: another base, a fixed-access base, or the end of a link."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np

from bot.study.criteria.finding import Finding, Search, Sides, Standing
from bot.study.criteria.limits import Limits, Table, time_pct
from bot.study.criteria.sightlines import Sightlines
from bot.study.radio.levels import Levels, decibels, within_range
from bot.study.radio.sectors import Radio, original_of
from bot.study.radio.spectrum import Plan, Slot
from config.bands import Band
from propagation.arrays import Floats

_KEPT_TRIALS = 500
# The requester's other stations are summed only where the request comes this close to a limit.
_NOTABLE_DB = 20


class TheirReceivers:
    """The register's receivers, under the request and the rest of the requester's network."""

    def __init__(self, request: Sequence[Radio], sides: Sides, levels: Levels) -> None:
        self._sides, self._levels, self._request = sides, levels, request
        near = within_range(sides.register, request, levels.interfering.within_km)
        anywhere = Plan(_band_and_carriers(radio) for radio in request)
        is_met = Limits(near, levels.rules).meeting(anywhere)[0] if near else ()
        self._victims = list(compress(near, is_met))
        self._received_mw = lru_cache(_KEPT_TRIALS)(self._compute_received_mw)

    def test(self, request: Sequence[Radio], search: Search) -> Iterator[Finding]:
        if not self._victims:
            return
        former, network = self._sides.replaced, self._network
        sources = [*request, *former, *network[0]]
        each_mw = np.vstack(
            [*(self._received_mw(radio) for radio in (*request, *former)), network[1]]
        )
        is_asked = np.arange(len(sources)) < len(request)
        is_former = ~is_asked & (np.arange(len(sources)) < len(request) + len(former))
        tolerance = 10 ** (self._levels.rules.modifications.tolerance_db / 10)
        for table in self._limits.tables(Plan(radio.channels.sends for radio in sources)):
            is_met = table.users & table.shares[:, is_asked].any(axis=1, keepdims=True)
            after_mw, before_mw = (
                np.where(is_met, (table.shares * ~absent) @ each_mw, 0)
                for absent in (is_former, is_asked)
            )
            is_new = after_mw > before_mw * tolerance
            asked = table._replace(shares=table.shares[:, is_asked])
            for standing in (Standing.NEW, *[Standing.EXISTING] * search.is_report):
                sums_mw = after_mw * (is_new == (standing is Standing.NEW))
                found = _findings(asked, self._victims, request, each_mw[is_asked], sums_mw, search)
                for finding, at in found:
                    was_mw = float(before_mw[at])
                    before_db = finding.margin_db + finding.level_dbm - decibels(was_mw)
                    yield replace(
                        finding, standing=standing, before_db=before_db if was_mw else None
                    )

    @cached_property
    def _limits(self) -> Limits:
        return Limits(self._victims, self._levels.rules)

    @cached_property
    def _sightlines(self) -> Sightlines:
        masts = [radio.mast for radio in (*self._request, *self._sides.replaced)]
        return Sightlines(masts, self._victims, self._levels, self._levels.interfering.within_km)

    @cached_property
    def _ends(self) -> tuple[list[float], Floats]:
        times_pct = [time_pct(victim, self._levels.rules) for victim in self._victims]
        return times_pct, np.array([victim.gain_dbi for victim in self._victims])

    def _compute_received_mw(self, source: Radio) -> Floats:
        times_pct, gains_dbi = self._ends
        coupling_db = self._sightlines.coupling_db(
            source, [(source.shared_mhz, t) for t in times_pct]
        )
        return 10 ** ((source.budget_dbm + gains_dbi + coupling_db) / 10)

    @cached_property
    def _network(self) -> tuple[list[Radio], Floats]:
        """The requester's other stations that count, and their power by station and receiver."""
        levels, victims, network = self._levels, self._victims, self._sides.network
        if network:
            is_met = self._limits.meeting(Plan(radio.channels.sends for radio in network))[1]
            network = list(compress(network, is_met))
        notable = self._notable() if network else []
        within_km = levels.wanted.within_km
        chosen = [victims[index] for index in notable]
        sources = within_range(network, chosen, within_km)
        each_mw = np.zeros((len(sources), len(victims)))
        if sources:
            lines = Sightlines([victim.mast for victim in chosen], sources, levels, within_km)
            for index, victim in zip(notable, chosen, strict=True):
                each_mw[:, index] = _heard_by(victim, sources, lines, levels)
        return sources, each_mw

    def _notable(self) -> list[int]:
        each_mw = np.array([self._received_mw(radio) for radio in self._request])
        is_notable = np.zeros(len(self._victims), dtype=np.bool_)
        for table in self._limits.tables(Plan(radio.channels.sends for radio in self._request)):
            sums_mw = np.where(table.users, table.shares @ each_mw, 0).max(axis=0, initial=0)
            is_notable |= sums_mw > _limits_mw(table) * 10 ** (-_NOTABLE_DB / 10)
        return list(np.flatnonzero(is_notable))


class OwnReceivers:
    """The request's receivers, under the register."""

    def __init__(self, request: Sequence[Radio], sides: Sides, levels: Levels) -> None:
        self._former, self._levels = sides.replaced, levels
        near = within_range(sides.register, request, levels.interfering.within_km)
        is_met = _may_be_heard(near, [*request, *sides.replaced], levels) if near else ()
        self._sources = list(compress(near, is_met))
        self._sends = Plan(radio.channels.sends for radio in self._sources)
        self._masts = [radio.mast for radio in (*request, *sides.replaced)]
        self._heard_mw = lru_cache(_KEPT_TRIALS)(
            lambda victim: _heard_by(victim, self._sources, self._sightlines, levels)
        )

    def test(self, request: Sequence[Radio], search: Search) -> Iterator[Finding]:
        tolerance_db = self._levels.rules.modifications.tolerance_db
        for found in self._test(request, search):
            before = self._before.get((original_of(found.victim, self._former), found.kind))
            found.before_db = before
            if before is not None and found.margin_db >= before - tolerance_db:
                found.standing = Standing.EXISTING
            yield found

    def _test(self, victims: Sequence[Radio], search: Search) -> Iterator[Finding]:
        if victims and self._sources:
            each_mw = np.array([self._heard_mw(victim) for victim in victims]).T
            for table in Limits(victims, self._levels.rules).tables(self._sends):
                sums_mw = np.where(table.users, table.shares @ each_mw, 0)
                found = _findings(table, victims, self._sources, each_mw, sums_mw, search)
                yield from (finding for finding, _ in found)

    @cached_property
    def _before(self) -> dict[tuple[Radio | None, object], float]:
        found = self._test(self._former, Search(headroom_db=np.inf, blame=False))
        return {(each.victim, each.kind): each.margin_db for each in found}

    @cached_property
    def _sightlines(self) -> Sightlines:
        levels = self._levels
        return Sightlines(self._masts, self._sources, levels, levels.interfering.within_km)


def _heard_by(victim: Radio, sources: Sequence[Radio], lines: Sightlines, levels: Levels) -> Floats:
    """Return the power of one whole carrier of each source, through both antennas."""
    share_pct = time_pct(victim, levels.rules)
    coupling_db = lines.coupling_db(victim, [(source.shared_mhz, share_pct) for source in sources])
    budgets_dbm = np.array([source.budget_dbm for source in sources])
    return np.asarray(10 ** ((budgets_dbm + victim.gain_dbi + coupling_db) / 10))


def _findings(
    table: Table,
    victims: Sequence[Radio],
    sources: Sequence[Radio],
    each_mw: Floats,
    sums_mw: Floats,
    search: Search,
) -> Iterator[tuple[Finding, tuple[int, int]]]:
    """Yield each receiver that nears its limit, with its worst channel and its column."""
    excess = sums_mw / _limits_mw(table)
    is_near = excess.max(axis=0, initial=0) > 10 ** (-search.headroom_db / 10)
    for column in np.flatnonzero(is_near).tolist():
        channel, victim = int(excess[:, column].argmax()), victims[column]
        kind, clause, limit_dbm = table.criteria[column]
        level_dbm = decibels(sums_mw[channel, column])
        found = Finding(kind, clause, victim, margin_db=limit_dbm - level_dbm, level_dbm=level_dbm)
        found.frequency_mhz, found.position_deg = table.channels[channel].mean(), victim.mast[:2]
        if len(readings := victim.channels.receive_bands) > 1 and not victim.channels.knows_uplink:
            met = (band for band in readings if band.overlaps(Band(*table.channels[channel])))
            found.details["assumed_receive_band"] = next(met, None)
        if found.margin_db < 0:
            over = table.shares[excess[:, column] > 1] * each_mw[:, column] / 10 ** (limit_dbm / 10)
            found.culprits = _culprits(sources, over)
        yield found, (channel, column)


def _culprits(sources: Sequence[Radio], excess: Floats) -> Counter[Radio]:
    """Return the sources to blame, with the most weight on the worst.

    `excess` is each source's level over the limit, on each channel that fails.
    """
    guilty = (excess >= np.minimum(1, excess.max(axis=1, keepdims=True))).any(axis=0)
    order = np.flatnonzero(guilty)[np.argsort(excess.max(axis=0)[guilty], kind="stable")]
    return Counter({sources[source]: weight for weight, source in enumerate(order, 1)})


def _limits_mw(table: Table) -> Floats:
    return np.array([10 ** (each.limit_dbm / 10) for each in table.criteria])


def _band_and_carriers(radio: Radio) -> list[Slot]:
    return [Slot.anywhere_in(radio.inputs.band, np.inf), *radio.channels.sends]


def _may_be_heard(sources: Sequence[Radio], victims: Sequence[Radio], levels: Levels) -> list[bool]:
    """Say which sources could be set against these receivers, on any channel of their band."""
    opened = []
    for victim in victims:
        anywhere = (Slot.anywhere_in(band, np.inf) for band in victim.channels.receive_bands)
        listens = (*victim.channels.listens, *anywhere)
        opened.append(replace(victim, channels=victim.channels._replace(listens=listens)))
    sends = Plan(source.channels.sends for source in sources)
    return list(Limits(opened, levels.rules).meeting(sends)[1])
