"""The outcome of testing one sector by one criterion, before it is reduced to a stored result."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from bot.study.radio.grid import Tile
from bot.study.radio.sectors import Radio
from bot.study.results import Kind, Margin
from propagation.arrays import Indices


class Search(NamedTuple):
    """How much a run finds out beyond which sectors fail."""

    headroom_db: float = 0  # margins up to this are reported too
    blame: bool = True  # name the register's culprits on the grid, which doubles the cost
    tiles: frozenset[Tile] | None = None  # look at only these of the grid

    def takes_in(self, tile: Tile) -> bool:
        return self.tiles is None or tile in self.tiles


@dataclass(eq=False)
class Finding:
    kind: Kind
    clause: str
    victim: Radio
    # At the worst point and channel so far.
    margin_db: float = math.inf
    level_dbm: float = -math.inf
    frequency_mhz: float = 0
    position_deg: tuple[float, float] = (0, 0)
    # Those that pass the limit alone, or lead a sum that does, weighted by how much they harm.
    culprits: Counter[Radio] = field(default_factory=Counter)
    lost: dict[Tile, Indices] = field(default_factory=dict)
    served_cells: int | None = None
    tolerated: bool = False

    @property
    def key(self) -> tuple[Kind, str]:
        """What identifies the finding in every run of a study, whatever was changed."""
        return self.kind, self.victim.label

    @property
    def fails(self) -> bool:
        return self.margin_db < 0 and not self.tolerated

    @property
    def lost_cells(self) -> int:
        return sum(map(len, self.lost.values()))

    @property
    def parties(self) -> list[Radio]:
        return [self.victim, *self.culprits]

    def margin(self, cell_km: float) -> Margin:
        served = self.served_cells
        return Margin(
            kind=self.kind,
            victim=self.victim.inputs.side,
            clause=self.clause,
            # Rounded down, so that a failure never reads as zero.
            margin_db=math.floor(self.margin_db * 10) / 10,
            station=self.victim.label,
            interferers=tuple(radio.label for radio, _ in self.culprits.most_common()),
            frequency_mhz=round(self.frequency_mhz, 3),
            level_dbm=round(self.level_dbm, 1),
            limit_dbm=round(self.level_dbm + self.margin_db, 1),
            lat_deg=round(self.position_deg[0], 5),
            lon_deg=round(self.position_deg[1], 5),
            lost_km2=None if served is None else round(self.lost_cells * cell_km**2, 4),
            served_km2=None if served is None else round(served * cell_km**2, 4),
        )
