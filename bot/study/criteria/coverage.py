"""Where each sector of a network is its best server, and what interference it admits there."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bot.study.radio.grid import Cells, Singles, Tile
from bot.study.radio.levels import milliwatts
from bot.study.radio.reach import Field, Heard, Reach
from bot.study.radio.sectors import Mast, Radio
from propagation.arrays import Bools, Indices

_KEPT_TRIALS = 200  # of changed sectors, and of the contests that they are in


class ShareOut(NamedTuple):
    """The points that are served on one channel, grouped by server."""

    servers: tuple[Radio, ...]
    ranks: Indices  # of each point's server
    points: Indices
    admitted_mw: Singles

    def only(self, chosen: Indices | Bools) -> "ShareOut":
        return ShareOut(
            self.servers, self.ranks[chosen], self.points[chosen], self.admitted_mw[chosen]
        )

    def points_of(self, rank: int) -> Indices:
        return self.points[slice(*np.searchsorted(self.ranks, [rank, rank + 1]))]


class Coverage:
    """The wanted signals of one network over some cells."""

    def __init__(self, reach: Reach, cells: Cells, tiles: list[Tile]) -> None:
        self.cells, self._field = cells, Field(reach, cells)
        self._masts: set[Mast] = reach.masts_over(tiles)
        self._protection_db = reach.levels.rules.co_channel.protection_db
        self._of_the_register: dict[Radio, Heard] = {}
        self._of_the_request = lru_cache(_KEPT_TRIALS)(self._serves)
        self.heard = lru_cache(_KEPT_TRIALS)(self._heard)
        self.share_out = lru_cache(_KEPT_TRIALS)(self._share_out)

    def prepare(self, radios: Sequence[Radio]) -> None:
        """Work out what some radios of the register serve, mast by mast."""
        new = (radio for radio in radios if radio not in self._of_the_register)
        for radio in sorted(new, key=lambda radio: (radio.mast, radio.shared_mhz)):
            if radio.inputs.role == "register":
                self._of_the_register[radio] = self._serves(radio)

    def _heard(self, radios: tuple[Radio, ...]) -> tuple[Radio, ...]:
        """Return the radios that can reach its cells. Only those may be prepared, or compete."""
        return tuple(radio for radio in radios if radio.mast in self._masts)

    def _serves(self, radio: Radio) -> Heard:
        points, level_dbm = self._field.of(radio)
        is_served = level_dbm >= radio.service_dbm
        return points[is_served], level_dbm[is_served]

    def _share_out(self, rivals: tuple[Radio, ...]) -> ShareOut:
        """Give each served point to its best server among radios that have a channel in common."""
        self.prepare(rivals)
        heard = [self._of_the_register.get(r) or self._of_the_request(r) for r in rivals]
        if not heard:
            return ShareOut((), np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0, np.float32))
        ranks = np.repeat(np.arange(len(rivals)), [len(points) for points, _ in heard])
        points, level_dbm = (np.concatenate(each) for each in zip(*heard, strict=True))
        best_dbm = np.full(len(self.cells), -np.inf, dtype=np.float32)
        np.maximum.at(best_dbm, points, level_dbm)
        best = np.flatnonzero(level_dbm == best_dbm[points])
        # Back lobes on one mast can be exactly equal. The first of those serves.
        first = np.full(len(self.cells), len(points))
        np.minimum.at(first, points[best], best)
        best = best[first[points[best]] == best]
        admitted_mw = milliwatts(level_dbm[best] - self._protection_db)
        return ShareOut(rivals, ranks[best], points[best], admitted_mw)
