"""The interference that some sectors put into the tiles of the grid."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bot.study.radio.grid import Tile
from bot.study.radio.levels import Fleet, Levels, decibels, into_milliwatts, milliwatts
from bot.study.radio.radial_loss import Singles
from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan
from propagation.arrays import Indices

# A sector that could not come this close to the limit, pointing straight at a tile, is left out
# there. It would move a margin near zero by 0.04 dB at most.
_NEGLIGIBLE_DB = 20
_KEPT_SUMS = 1000  # up to 0.1 MB each
_SPARSE = 0.3  # with fewer sources than this on a channel, picking them out saves time


class Exposure(Fleet):
    def __init__(self, radios: Sequence[Radio], levels: Levels) -> None:
        super().__init__(radios, levels)
        rule = levels.rules.co_channel
        self.least_limit_dbm = rule.service_dbm - rule.protection_db
        self.plan = Plan(radio.channels.sends for radio in radios)
        self._carriers = np.array([len(radio.channels.sends) for radio in radios])
        self.sources = lru_cache(None)(self._sources)
        self.powers_mw = lru_cache(1)(self._powers_mw)
        self.peaks_mw = lru_cache(None)(lambda tile: self.powers_mw(tile).max(axis=1, initial=0))
        self._worst = lru_cache(_KEPT_SUMS if self.is_register else 0)(self._compute_worst)

    def may_harm(self, tile: Tile, headroom_db: float) -> bool:
        """Whether all their carriers together could come so near the limit there."""
        sources, most_mw = self.sources(tile)
        most_dbm = decibels(self._carriers[sources] @ most_mw)
        return most_dbm > self.least_limit_dbm - headroom_db

    def worst(self, tile: Tile, shares: Singles) -> tuple[Singles, Indices]:
        """At each point, the sum of the sources on the worst channel, and its row in `shares`."""
        return self._worst(tile, shares.tobytes())

    def _sources(self, tile: Tile) -> tuple[Indices, Singles]:
        floor_dbm = self.least_limit_dbm - _NEGLIGIBLE_DB
        sources, most_dbm = self.heard_in(tile, self.levels.interfering, floor_dbm)
        return sources, milliwatts(most_dbm)

    def _powers_mw(self, tile: Tile) -> Singles:
        sources, _ = self.sources(tile)
        return into_milliwatts(self.levels_dbm(sources, tile, self.levels.interfering))

    def _compute_worst(self, tile: Tile, packed: bytes) -> tuple[Singles, Indices]:
        powers_mw = self.powers_mw(tile)
        shares = np.frombuffer(packed, dtype=np.float32).reshape(-1, len(powers_mw))
        used = shares.any(axis=0)
        is_sparse = used.mean() < _SPARSE
        sums_mw = shares[:, used] @ powers_mw[used] if is_sparse else shares @ powers_mw
        if len(shares) == 1:
            return sums_mw[0], np.zeros(sums_mw.shape[1], dtype=np.int16)
        return sums_mw.max(axis=0), sums_mw.argmax(axis=0).astype(np.int16)
