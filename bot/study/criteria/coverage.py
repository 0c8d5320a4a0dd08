"""Where each sector of a network is its best server, and what interference it admits there."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from bot.study.radio.grid import Tile
from bot.study.radio.levels import Fleet, Levels, milliwatts
from bot.study.radio.radial_loss import Singles
from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan
from propagation.arrays import Indices
from propagation.geodesy import Chart

_KEPT_SHARE_OUTS = 4000  # up to 0.1 MB each


class ShareOut(NamedTuple):
    """The served points of a tile, grouped by server."""

    servers: Indices
    bounds: Indices  # where each server's points start, and where the last one's end
    points: Indices
    admitted_mw: Singles

    def part(self, rank: int) -> slice:
        return slice(self.bounds[rank], self.bounds[rank + 1])


class Coverage(Fleet):
    """The cellular sectors of one operator in one country."""

    def __init__(self, radios: Sequence[Radio], levels: Levels) -> None:
        super().__init__(radios, levels)
        self.plan = Plan(radio.channels.serves for radio in radios)
        self.servers = lru_cache(None)(self.serving)
        self.share_out = lru_cache(_KEPT_SHARE_OUTS if self.is_register else 0)(self._share_out)
        self._wanted_dbm = lru_cache(1)(self._compute_wanted_dbm)

    @cached_property
    def tiles(self) -> list[Tile]:
        """All the tiles that its sectors could serve."""
        country, reach_km = self.radios[0].inputs.country, self.levels.wanted.within_km
        places = dict.fromkeys(radio.mast[:2] for radio in self.radios)
        around = (self.levels.grid.tiles_around(country, Chart(*p), reach_km) for p in places)
        return list(dict.fromkeys(tile for tiles in around for tile in tiles))

    @cached_property
    def footprint(self) -> list[Tile]:
        """The tiles, cut down to the points that its sectors could serve however turned."""
        levels, parts = self.levels, []
        for tile in self.tiles:
            radios = [self.radios[index] for index in self.servers(tile).tolist()]
            if radios:
                most_dbm = np.max(
                    [levels.aimed_at(r, tile.points, levels.wanted) for r in radios], 0
                )
                parts.append(
                    (tile, np.flatnonzero(most_dbm >= levels.rules.co_channel.service_dbm))
                )
        return [tile.only(points) for tile, points in parts if points.size]

    def _compute_wanted_dbm(self, tile: Tile) -> Singles:
        return self.levels_dbm(self.servers(tile), tile, self.levels.wanted)

    def _share_out(self, tile: Tile, rivals: tuple[int, ...]) -> ShareOut:
        """Give each served point of a tile to its best server among `rivals`.

        Those are the tile's servers that have a channel in common.
        """
        rule = self.levels.rules.co_channel
        best_dbm = np.full(len(tile.points), -np.inf, dtype=np.float32)
        best = np.zeros(len(best_dbm), dtype=np.int16)
        wanted_dbm = self._wanted_dbm(tile)
        rows = np.searchsorted(self.servers(tile), rivals)
        for rank, row in enumerate(rows):
            np.copyto(best, rank, where=wanted_dbm[row] > best_dbm)
            np.maximum(best_dbm, wanted_dbm[row], out=best_dbm)
        points = np.flatnonzero(best_dbm >= rule.service_dbm)
        points = points[np.argsort(best[points], kind="stable")]
        counts = np.bincount(best[points], minlength=len(rivals))
        bounds = np.cumsum([0, *counts[counts > 0]])
        admitted_mw = milliwatts(best_dbm[points] - rule.protection_db)
        return ShareOut(np.array(rivals)[counts > 0], bounds, points.astype(np.int16), admitted_mw)
