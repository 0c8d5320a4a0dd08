"""The tests at fixed receivers: another base, a fixed-access base, or the end of a link."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bot.study.criteria.finding import Finding, Search
from bot.study.radio.exposure import Exposure
from bot.study.radio.levels import Levels, decibels, positions_km
from bot.study.radio.sectors import Mast, Radio
from bot.study.radio.spectrum import Plan, Slot
from bot.study.results import Kind
from config.study import StudyRules
from forms.sector import Technology
from propagation.arrays import Floats, Indices
from propagation.geodesy import Chart

_CLOSEST_KM = 0.01  # antennas that share a position on paper do not share it on the mast


class Criterion(NamedTuple):
    kind: Kind
    clause: str
    limit_dbm: float
    time_pct: float
    slots: tuple[Slot, ...]


def criterion(victim: Radio, rules: StudyRules) -> Criterion:
    listens, paths = victim.channels.listens, rules.fixed_paths
    if victim.inputs.technology is Technology.P2P:
        stated_dbm = victim.sector.link_limit_dbm
        limit_dbm = rules.link.dbm if stated_dbm is None else stated_dbm
        return Criterion(Kind.LINK, rules.link.clause, limit_dbm, paths.link_time_pct, listens)
    if rule := rules.fixed_access.get(victim.inputs.technology):
        slots = tuple(slot.resized(rule.bandwidth_mhz) for slot in listens)
        return Criterion(Kind.FIXED_ACCESS, rule.clause, rule.dbm, paths.time_pct, slots)
    level = rules.base_to_base
    return Criterion(Kind.BASE_TO_BASE, level.clause, level.dbm, paths.time_pct, listens)


class Receivers:
    """Some fixed receivers. They keep their paths, which no cure of an interferer alters."""

    def __init__(self, radios: Sequence[Radio], levels: Levels) -> None:
        self._radios, self._levels = radios, levels
        self._criteria = [criterion(radio, levels.rules) for radio in radios]
        self._plan = Plan(each.slots for each in self._criteria)

    def test(self, interferers: Exposure, search: Search) -> Iterator[Finding]:
        sends = interferers.plan
        channels = self._plan.channels_under(sends)
        if not len(channels):
            return
        users, shares = self._plan.users(channels), sends.shares(channels)
        victims, sources = np.flatnonzero(users.any(axis=0)), np.flatnonzero(shares.any(axis=0))
        users, shares = users[:, victims], shares[:, sources]
        heard = [interferers.radios[source] for source in sources.tolist()]
        received_mw = self._received_mw(victims, heard)
        sums_mw = np.where(users, shares @ received_mw.T, 0)
        for column, (victim, channel) in enumerate(
            zip(victims.tolist(), sums_mw.argmax(0), strict=True)
        ):
            rule, radio = self._criteria[victim], self._radios[victim]
            level_dbm = decibels(sums_mw[channel, column])
            if (margin_db := rule.limit_dbm - level_dbm) < search.headroom_db:
                found = Finding(rule.kind, rule.clause, radio, margin_db, level_dbm)
                found.frequency_mhz, found.position_deg = channels[channel].mean(), radio.mast[:2]
                if found.fails:
                    failing = sums_mw[:, column] >= sums_mw[channel, column] * 10 ** (
                        margin_db / 10
                    )
                    each_mw = shares[failing] * received_mw[column]
                    found.culprits = _culprits(heard, each_mw / 10 ** (rule.limit_dbm / 10))
                yield found

    def _received_mw(self, victims: Indices, sources: Sequence[Radio]) -> Floats:
        """Return the power of one whole carrier through both antennas, by victim and source."""
        radios = [self._radios[victim] for victim in victims]
        ends = [(r.mast, self._criteria[v].time_pct) for r, v in zip(radios, victims, strict=True)]
        outward = self._aim(sources, radios)
        level_dbm = np.array(
            [
                source.budget_dbm + gain_db - self._loss_db(source, ends, km)
                for source, (gain_db, km) in zip(sources, outward, strict=True)
            ]
        ).T
        for row, radio, (gain_db, _) in zip(
            level_dbm, radios, self._aim(radios, sources), strict=True
        ):
            row += radio.gain_dbi + gain_db
        return 10 ** (level_dbm / 10)

    def _aim(self, radios: Sequence[Radio], others: Sequence[Radio]) -> list[tuple[Floats, Floats]]:
        """For each radio, its relative gain toward each of the others, and their distances."""
        centred_km = positions_km(others)
        ground_m = self._levels.models.site_ground_m
        heights_m = np.array([other.mast.height_m for other in others])
        grounds_m = np.array([ground_m(other.mast) for other in others], dtype=float)
        views = {}
        for mast in {radio.mast for radio in radios}:
            east_km, north_km = Chart(*mast[:2]).place(centred_km)
            km = np.maximum(np.hypot(east_km, north_km), _CLOSEST_KM)
            # Where the ground at either end is unknown, the two are taken as level.
            fall_m = np.nan_to_num(np.array(ground_m(mast), dtype=float) - grounds_m)
            below_deg = np.degrees(np.arctan2(mast.height_m - heights_m + fall_m, km * 1000))
            views[mast] = np.degrees(np.arctan2(east_km, north_km)), below_deg, km
        return [(r.relative_gain_db(*views[r.mast][:2]), views[r.mast][2]) for r in radios]

    def _loss_db(self, source: Radio, ends: Sequence[tuple[Mast, float]], km: Floats) -> Floats:
        known = self._levels.fixed_losses_db[source.mast, source.shared_mhz]
        near = np.flatnonzero(km <= self._levels.rules.zone.neighbours_within_km)
        new = {ends[i]: km[i] for i in near.tolist() if ends[i] not in known}
        for time_pct in {time_pct for _, time_pct in new}:
            batch = [end for end in new if end[1] == time_pct]
            losses_db = self._levels.models.fixed_loss_db(
                source.mast,
                [mast for mast, _ in batch],
                np.array([new[end] for end in batch]),
                source.shared_mhz,
                time_pct,
            )
            known.update(zip(batch, losses_db, strict=True))
        return np.array([known.get(end, np.inf) for end in ends])


def _culprits(sources: Sequence[Radio], excess: Floats) -> Counter[Radio]:
    """Return the sources to blame, with the most weight on the worst.

    `excess` is each source's level over the limit, on each channel that fails.
    """
    guilty = (excess >= np.minimum(1, excess.max(axis=1, keepdims=True))).any(axis=0)
    order = np.flatnonzero(guilty)[np.argsort(excess.max(axis=0)[guilty])]
    return Counter({sources[source]: weight for weight, source in enumerate(order, 1)})
