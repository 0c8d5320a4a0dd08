"""The outcome of testing one sector by one criterion, before it is reduced to a stored result."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from bot.study.radio.grid import Cells, Singles
from bot.study.radio.sectors import Radio
from bot.study.results import Kind, Margin, Side
from propagation.arrays import Indices


class Sides(NamedTuple):
    """The stations of a study, apart from the request."""

    register: Sequence[Radio]  # the other side's
    network: Sequence[Radio] = ()  # the requester's, which stay as they are
    replaced: Sequence[Radio] = ()  # the requester's, which the request modifies or suppresses


class Search(NamedTuple):
    """How much a run finds out beyond which sectors fail."""

    headroom_db: float = 0  # margins up to this are reported too
    blame: bool = True  # name the register's culprits on the grid
    is_exact: bool = True  # where the grid is sampled, look closer at what nearly fails

    @property
    def is_report(self) -> bool:
        return self.headroom_db > 0


class Standing(Enum):
    """What the request has to do with a failure."""

    NEW = auto()  # it causes it, or makes it worse
    EXISTING = auto()
    ON_WATER = auto()  # new, but on open water


class Spots(NamedTuple):
    """Cells where a sector nears or passes its limit on one channel."""

    cells: Cells
    points: Indices
    excess: Singles  # the interference over the limit, as a ratio


class Area(NamedTuple):
    land_km2: float = 0
    water_km2: float = 0

    @classmethod
    def of(cls, parts: Iterable[tuple[Cells, Indices]]) -> "Area":
        """Measure some points, each once."""
        found = defaultdict[Cells, list[Indices]](list)
        for cells, points in parts:
            found[cells].append(points)
        land_km2 = water_km2 = 0.0
        for cells, lists in found.items():
            points = union(lists)
            wet = int(cells.is_water[points].sum())
            land_km2 += (len(points) - wet) * cells.each_km2
            water_km2 += wet * cells.each_km2
        return cls(land_km2, water_km2)


@dataclass(eq=False)
class Finding:
    kind: Kind
    clause: str
    victim: Radio  # for a field strength, the sector that radiates it
    standing: Standing = Standing.NEW
    # At the worst point and channel so far.
    margin_db: float = math.inf
    level_dbm: float = -math.inf
    before_db: float | None = None
    frequency_mhz: float = 0
    position_deg: tuple[float, float] = (0, 0)
    details: dict[str, Any] = field(default_factory=dict)  # further fields of its `Margin`
    # Those that pass the limit alone, or lead a sum that does, weighted by how much they harm.
    culprits: Counter[Radio] = field(default_factory=Counter)
    # On the grid only.
    spots: list[Spots] = field(default_factory=list)
    closer: list[Spots] = field(default_factory=list)  # from a closer look, within those
    lost: Area = field(default_factory=Area)
    served: Area | None = None
    tolerated: bool = False

    @property
    def key(self) -> tuple[Kind, str]:
        """What identifies the finding in every run of a study, whatever was changed."""
        return self.kind, self.victim.label

    @property
    def side(self) -> Side:
        """Who suffers."""
        is_ours = self.victim.inputs.side == "ours"
        return "ours" if is_ours != (self.kind is Kind.FIELD_STRENGTH) else "theirs"

    @property
    def is_conflict(self) -> bool:
        return self.margin_db < 0 and self.standing is Standing.NEW and not self.tolerated

    @property
    def parties(self) -> list[Radio]:
        return [self.victim, *self.culprits]

    @property
    def rank(self) -> tuple[float, str, Kind]:
        """Sorts the worst first, and equals always alike."""
        return round(self.margin_db, 3), self.victim.label, self.kind

    def lost_points(self) -> list[tuple[Cells, Indices]]:
        """The cells that it loses. A loss that sampling missed is as the closer look saw it."""
        sampled, closer = (
            [(cells, points[excess > 1]) for cells, points, excess in spots if excess.max() > 1]
            for spots in (self.spots, self.closer)
        )
        return sampled or closer

    def margin(self) -> Margin:
        areas = {}
        if self.served:
            names = ("lost_km2", "lost_water_km2", "served_km2", "served_water_km2")
            served = map(max, self.served, self.lost)
            areas = {n: round(km2, 4) for n, km2 in zip(names, (*self.lost, *served), strict=True)}
        by_harm = sorted(self.culprits.items(), key=lambda each: (-each[1], each[0].label))
        return Margin(
            kind=self.kind,
            victim=self.side,
            clause=self.clause,
            margin_db=_rounded_down(self.margin_db),
            margin_before_db=None if self.before_db is None else _rounded_down(self.before_db),
            station=self.victim.label,
            interferers=tuple(radio.label for radio, _ in by_harm),
            frequency_mhz=round(self.frequency_mhz, 3),
            level_dbm=round(self.level_dbm, 1),
            limit_dbm=round(self.level_dbm + self.margin_db, 1),
            lat_deg=round(self.position_deg[0], 5),
            lon_deg=round(self.position_deg[1], 5),
            **areas | self.details,
        )


def worst_of_each_pair(failures: Sequence[Finding]) -> dict[Finding, list[Finding]]:
    """Keep one kind for each pair of sectors at a fixed receiver, with those that it stands for."""
    kept: dict[Finding, list[Finding]] = {}
    at_receiver = defaultdict[Radio, list[Finding]](list)
    for found in sorted(failures, key=lambda each: each.rank):
        is_elsewhere = found.kind in (Kind.CO_CHANNEL, Kind.FIELD_STRENGTH)
        worse = [] if is_elsewhere else at_receiver[found.victim]
        if worse and set(found.culprits) <= {radio for each in worse for radio in each.culprits}:
            kept[next(each for each in worse if each.culprits.keys() & found.culprits)].append(
                found
            )
        else:
            kept[found] = []
            worse.append(found)
    return kept


def union(parts: Sequence[Indices]) -> Indices:
    return parts[0] if len(parts) == 1 else np.flatnonzero(np.bincount(np.concatenate(parts)))


def _rounded_down(margin_db: float) -> float:
    """So that a failure never reads as zero."""
    return math.floor(margin_db * 10) / 10
