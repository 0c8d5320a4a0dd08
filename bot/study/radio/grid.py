"""Places at which levels are computed: any list of points, or a tile of the study's grid."""

import math
from collections.abc import Iterator
from copy import copy
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bot.study.radio.radial_loss import Singles
from bot.study.radio.waters import RADIALS
from config.countries import Country
from propagation import borders
from propagation.arrays import Floats, Indices
from propagation.geodesy import Chart, earth_centred_km

TILE_CELLS = 128  # on a side: enough to pay for a NumPy call, few enough to stay in the cache
_KM_PER_DEGREE_NORTH = 110.85  # within 0.1% from 22° to 36° south


class Points:
    """Places at which levels are computed.

    Compared by identity, so that it is a cheap key for what was computed about it.
    """

    def __init__(self, lat_deg: Floats, lon_deg: Floats) -> None:
        self.lat_deg, self.lon_deg = lat_deg, lon_deg
        centred_km = earth_centred_km(lat_deg, lon_deg)
        # Measured from one of themselves, they need only single precision, which is twice as fast.
        self._origin_km = centred_km[:, :1].copy()
        self._offsets_km = (centred_km - self._origin_km).astype(np.float32)

    def seen_from(self, chart: Chart) -> tuple[Singles, Singles]:
        """Bearings and distances. They are flat, which shortens 150 km by 14 m."""
        origin_km = np.array(chart.place(self._origin_km), dtype=np.float32)
        east_km, north_km = chart.axes[:2].astype(np.float32) @ self._offsets_km + origin_km
        bearing_deg = np.arctan2(east_km, north_km) * np.float32(180 / np.pi)
        return bearing_deg, np.sqrt(east_km * east_km + north_km * north_km)

    def __len__(self) -> int:
        return len(self.lat_deg)

    def position(self, index: int) -> tuple[float, float]:
        return round(float(self.lat_deg[index]), 5), round(float(self.lon_deg[index]), 5)


class Tile:
    """A square of the grid. Its points are the centres of those cells that lie in one country."""

    def __init__(self, country: Country, row: int, column: int, cell_km: float) -> None:
        self._country = country
        self._cell_deg = _cell_deg(row, cell_km)
        self._corner_deg = np.array([column, row]) * self._cell_deg * TILE_CELLS
        lon_deg, lat_deg = self._corner_deg + self._cell_deg * TILE_CELLS / 2
        self.centred_km = earth_centred_km(lat_deg, lon_deg)
        self.radius_km = cell_km * TILE_CELLS / math.sqrt(2)
        self.box = shapely.box(*self._corner_deg, *self._corner_deg + self._cell_deg * TILE_CELLS)

    @cached_property
    def points(self) -> Points:
        return Points(*self._centres_deg(self._cells))

    def only(self, chosen: Indices) -> "Tile":
        """The same square, with just some of its points."""
        part = copy(self)
        part._cells = self._cells[chosen]
        part.points = Points(*self._centres_deg(part._cells))
        return part

    def radials_from(self, chart: Chart, km: float) -> Indices:
        """The whole degrees of bearing that it spans, from a place `km` from its centre."""
        if km <= self.radius_km:
            return np.arange(RADIALS)
        east_km, north_km, _ = chart.axes @ (self.centred_km - chart.origin_km)
        bearing_deg = math.degrees(math.atan2(east_km, north_km))
        half_deg = math.degrees(math.asin(self.radius_km / km))
        return np.arange(round(bearing_deg - half_deg), round(bearing_deg + half_deg) + 1) % RADIALS

    def outline(self, chosen: Indices) -> BaseGeometry:
        """The area of some of its points."""
        mask = np.zeros(TILE_CELLS**2, dtype=np.int8)
        mask[self._cells[chosen]] = 1
        edges = np.diff(mask.reshape(TILE_CELLS, -1), prepend=0, append=0)
        (rows, starts), (_, ends) = np.nonzero(edges == 1), np.nonzero(edges == -1)
        runs = shapely.union_all(shapely.box(starts, rows, ends, rows + 1)).simplify(0)
        return shapely.transform(runs, lambda cells: self._corner_deg + cells * self._cell_deg)

    @cached_property
    def _cells(self) -> Indices:
        cells, territory = np.arange(TILE_CELLS**2), borders.territory(self._country.iso)
        if territory.contains(self.box):
            return cells
        lat_deg, lon_deg = self._centres_deg(cells)
        return cells[shapely.contains_xy(territory, lon_deg, lat_deg)]

    def _centres_deg(self, cells: Indices) -> tuple[Floats, Floats]:
        rows, columns = np.divmod(cells, TILE_CELLS)
        (west, south), (width, height) = self._corner_deg, self._cell_deg
        return south + (rows + 0.5) * height, west + (columns + 0.5) * width


class Grid:
    """Square cells at fixed places, so that two desks that study one case test the same points."""

    def __init__(self, cell_km: float) -> None:
        self.cell_km = cell_km
        self._tiles: dict[tuple[Country, int, int], Tile | None] = {}

    def tiles_around(self, country: Country, centre: Chart, radius_km: float) -> Iterator[Tile]:
        west, south, east, north = centre.bounds(radius_km)
        for row in _spanned(south, north, self.cell_km / _KM_PER_DEGREE_NORTH):
            for column in _spanned(west, east, _cell_deg(row, self.cell_km)[0]):
                if tile := self._tile(country, row, column):
                    yield tile

    def _tile(self, country: Country, row: int, column: int) -> Tile | None:
        key = country, row, column
        if key not in self._tiles:
            tile = Tile(*key, self.cell_km)
            self._tiles[key] = tile if borders.territory(country.iso).intersects(tile.box) else None
        return self._tiles[key]


def _spanned(low_deg: float, high_deg: float, cell_deg: float) -> range:
    tile_deg = cell_deg * TILE_CELLS
    return range(math.floor(low_deg / tile_deg), math.floor(high_deg / tile_deg) + 1)


def _cell_deg(row: int, cell_km: float) -> Floats:
    """A cell's width and height in a row of tiles. Each row has its own width, to stay square."""
    height_deg = cell_km / _KM_PER_DEGREE_NORTH
    km_per_degree = math.radians(earth_centred_km((row + 0.5) * TILE_CELLS * height_deg, 0)[0])
    return np.array([cell_km / km_per_degree, height_deg])
