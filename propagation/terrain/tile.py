"""One grid of heights in latitude and longitude, whatever file holds it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from propagation.arrays import Bools, Floats, Indices
from propagation.formulas import between

Grid: TypeAlias = NDArray[Any]

# No ground lies outside these, so such a value marks a void even where the file does not say so.
_LOWEST_M, _HIGHEST_M = -500, 9000
_ROUNDING_DEG = 1e-9


@dataclass(frozen=True)
class Tile:
    """One tile's file and its bounds.

    The bounds are those of the outermost samples. Rows run from north to south.
    """

    path: Path
    read: Callable[[Path], Grid]
    south_deg: float
    north_deg: float
    west_deg: float
    east_deg: float
    margin_deg: float = 0.0  # how far beyond them those samples still hold
    void: float = np.nan

    def covers(self, lat_deg: Floats, lon_deg: Floats, margins: int = 1) -> Bools:
        margin = margins * self.margin_deg + _ROUNDING_DEG
        return (
            (lat_deg >= self.south_deg - margin)
            & (lat_deg <= self.north_deg + margin)
            & (lon_deg >= self.west_deg - margin)
            & (lon_deg <= self.east_deg + margin)
        )

    def weight(self, lat_deg: Floats, lon_deg: Floats) -> Floats:
        """Return the share of its outermost samples in points up to one sample beyond them."""
        north, east = (
            np.maximum(1 - np.abs(deg - np.clip(deg, low, high)) / (2 * self.margin_deg), 0)
            for deg, low, high in (
                (lat_deg, self.south_deg, self.north_deg),
                (lon_deg, self.west_deg, self.east_deg),
            )
        )
        return np.asarray(north * east)

    def heights_m(self, grid: Grid, lat_deg: Floats, lon_deg: Floats) -> Floats:
        """Interpolate heights bilinearly from the four nearest samples; NaN where one is void."""
        rows, columns = grid.shape
        row, down = _locate(lat_deg, self.north_deg, self.south_deg, rows)
        column, across = _locate(lon_deg, self.west_deg, self.east_deg, columns)
        cell = row * columns + column

        def sample_m(offset: int) -> Floats:
            value: Floats = grid.reshape(-1)[offset:].take(cell).astype(np.float64)
            value[(value == self.void) | (value < _LOWEST_M) | (value > _HIGHEST_M)] = np.nan
            return value

        north_m = between(sample_m(0), sample_m(1), across)
        south_m = between(sample_m(columns), sample_m(columns + 1), across)
        return np.asarray(between(north_m, south_m, down))


def _locate(deg: Floats, first_deg: float, last_deg: float, count: int) -> tuple[Indices, Floats]:
    position = np.clip((deg - first_deg) * ((count - 1) / (last_deg - first_deg)), 0, count - 1)
    index = np.minimum(position.astype(np.intp), count - 2)
    return index, position - index
