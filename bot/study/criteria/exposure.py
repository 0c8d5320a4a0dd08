"""The interference that some sectors put into some cells of the grid."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bot.study.radio.grid import Cells, Singles, Tile
from bot.study.radio.levels import milliwatts
from bot.study.radio.reach import Field, Reach
from bot.study.radio.sectors import Radio

# A sector that could not come this close to the limit, pointing straight at a cell, is left out
# there. It would move a margin near zero by 0.04 dB at most.
NEGLIGIBLE_DB = 20
_KEPT_POWERS = 8_000_000  # of changed sectors, in cells


class Exposure:
    def __init__(self, reach: Reach, cells: Cells, tiles: list[Tile]) -> None:
        self._field, self._count = Field(reach, cells), len(cells)
        self._masts = reach.masts_over(tiles)
        self._of_the_request = lru_cache(_KEPT_POWERS // max(len(cells), 1) + 1)(self._row)
        self._of_the_register = lru_cache(None)(self.table_mw)

    def heard(self, radios: Sequence[Radio]) -> list[int]:
        """Return the positions of the radios that can reach its cells."""
        return [index for index, radio in enumerate(radios) if radio.mast in self._masts]

    def powers_mw(self, radios: Sequence[Radio]) -> Singles:
        """Return the power of one whole carrier, by radio and cell."""
        if radios and radios[0].inputs.role == "request":
            return np.array([self._of_the_request(radio) for radio in radios])
        return self._of_the_register(tuple(radios))

    def table_mw(self, radios: tuple[Radio, ...]) -> Singles:
        """Work out `powers_mw` afresh, mast by mast."""
        rows = np.empty((len(radios), self._count), dtype=np.float32)
        for row, radio in sorted(enumerate(radios), key=lambda r: (r[1].mast, r[1].shared_mhz)):
            rows[row] = self._row(radio)
        return rows

    def _row(self, radio: Radio) -> Singles:
        points, level_dbm = self._field.of(radio)
        if len(points) == self._count:
            return milliwatts(level_dbm)
        row = np.zeros(self._count, dtype=np.float32)
        row[points] = milliwatts(level_dbm)
        return row
