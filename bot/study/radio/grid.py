"""Places at which levels are computed: any list of points, or cells of the study's grid."""

import math
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from config.countries import Country
from propagation import borders
from propagation.arrays import Bools, Floats, Indices
from propagation.geodesy import Chart, earth_centred_km

Singles = NDArray[np.float32]

TILE_CELLS = 128  # on a side
_KM_PER_DEGREE_NORTH = 110.85  # within 0.1% from 22° to 36° south
_ROW = 2**32  # a cell's key is its row times this, plus its column


class Points:
    """Places at which levels are computed."""

    def __init__(self, lat_deg: Floats, lon_deg: Floats) -> None:
        self.lat_deg, self.lon_deg = lat_deg, lon_deg

    def offsets_km(self, chart: Chart) -> tuple[Singles, Singles]:
        """East and north of a place. They are flat, which shortens 150 km by 14 m."""
        origin_km, offsets_km = self._centred_km
        shift_km = np.array(chart.place(origin_km), dtype=np.float32)
        east_km, north_km = chart.axes[:2].astype(np.float32) @ offsets_km + shift_km
        return east_km, north_km

    def __len__(self) -> int:
        return len(self.lat_deg)

    def position(self, index: int) -> tuple[float, float]:
        return round(float(self.lat_deg[index]), 5), round(float(self.lon_deg[index]), 5)

    @cached_property
    def _centred_km(self) -> tuple[Floats, Singles]:
        """Measured from one of themselves, they need only single precision, which is faster."""
        centred_km = earth_centred_km(self.lat_deg, self.lon_deg)
        origin_km = centred_km[:, :1].copy()
        return origin_km, (centred_km - origin_km).astype(np.float32)


class Tile(NamedTuple):
    """A square of the grid, by which whole stretches are taken in or left out."""

    row: int
    column: int


class Grid:
    """Square cells at fixed places, so that two desks that study one case test the same points."""

    def __init__(self, cell_km: float, beyond_shore_km: float = 0) -> None:
        self.cell_km, self.beyond_shore_km = cell_km, beyond_shore_km
        self.height_deg = cell_km / _KM_PER_DEGREE_NORTH
        self.tile_radius_km = cell_km * TILE_CELLS / math.sqrt(2)

    def width_deg(self, rows: Indices) -> Floats:
        """Each row of tiles has its own width of cell, to stay square."""
        bands = rows // TILE_CELLS
        first = int(bands.min()) if bands.size else 0
        lat_deg = (np.arange(first, bands.max(initial=first) + 1) + 0.5) * TILE_CELLS
        km_per_degree = np.radians(earth_centred_km(lat_deg * self.height_deg, 0)[0])
        widths_deg: Floats = (self.cell_km / km_per_degree)[bands - first]
        return widths_deg

    def centres_deg(self, rows: Indices, columns: Indices) -> tuple[Floats, Floats]:
        return (rows + 0.5) * self.height_deg, (columns + 0.5) * self.width_deg(rows)

    def locate(self, lat_deg: Floats, lon_deg: Floats) -> tuple[Indices, Indices]:
        rows = np.floor(lat_deg / self.height_deg).astype(np.intp)
        return rows, np.floor(lon_deg / self.width_deg(rows)).astype(np.intp)

    def tiles_over(self, country: Country, bounds: tuple[float, ...]) -> list[Tile]:
        """Return a country's tiles that meet a box: west, south, east and north."""
        west, south, east, north = bounds
        found = [
            Tile(row, column)
            for row in _spanned(south, north, self.height_deg)
            for column in _spanned(west, east, self.width_deg(np.array([row * TILE_CELLS]))[0])
        ]
        meets = shapely.intersects(borders.territory(country.iso), self._boxes(found))
        return [tile for tile, is_in in zip(found, meets, strict=True) if is_in]

    def centres_km(self, tiles: list[Tile]) -> Floats:
        rows, columns = _corners(tiles) + TILE_CELLS // 2
        return earth_centred_km(*self.centres_deg(rows, columns))

    def cells(self, country: Country, tiles: list[Tile], step: int) -> "Cells":
        """Return every `step`th cell, both ways, of a country in some tiles."""
        up, across = np.mgrid[step // 2 : TILE_CELLS : step, step // 2 : TILE_CELLS : step]
        first_rows, first_columns = _corners(tiles)[:, :, None]
        rows, columns = first_rows + up.ravel(), first_columns + across.ravel()
        territory = borders.territory(country.iso)
        is_in = np.ones(rows.shape, dtype=np.bool_)
        cut = ~shapely.contains(territory, self._boxes(tiles))
        is_in[cut] = shapely.contains_xy(
            territory, *self.centres_deg(rows[cut], columns[cut])[::-1]
        )
        return Cells(self, country, rows[is_in], columns[is_in], step)

    def cells_around(self, country: Country, places: Points, within: int) -> "Cells":
        """Return all the cells of a country that are so many cells from some places, at most."""
        steps = np.arange(-within, within + 1)
        own_rows, _ = self.locate(places.lat_deg, places.lon_deg)
        rows = own_rows[:, None, None] + steps[:, None]
        columns = np.floor(places.lon_deg[:, None, None] / self.width_deg(rows)) + steps
        keys = np.unique(key_of(rows, columns.astype(np.intp)))
        rows, columns = np.divmod(keys + _ROW // 2, _ROW)
        found = Cells(self, country, rows, columns - _ROW // 2, 1)
        is_in = shapely.contains_xy(borders.territory(country.iso), found.lon_deg, found.lat_deg)
        return found.only(np.flatnonzero(is_in))

    def _boxes(self, tiles: list[Tile]) -> NDArray[np.object_]:
        rows, columns = _corners(tiles)
        width_deg, ends = self.width_deg(rows), (columns + TILE_CELLS, rows + TILE_CELLS)
        south, north = rows * self.height_deg, ends[1] * self.height_deg
        return np.asarray(shapely.box(columns * width_deg, south, ends[0] * width_deg, north))


class Cells(Points):
    """Some cells of one country. Each stands for the square of `step` cells around it."""

    def __init__(
        self, grid: Grid, country: Country, rows: Indices, columns: Indices, step: int
    ) -> None:
        super().__init__(*grid.centres_deg(rows, columns))
        self.grid, self.country, self.step = grid, country, step
        self.rows, self.columns = rows, columns
        self.each_km2 = (step * grid.cell_km) ** 2

    def only(self, chosen: Indices) -> Self:
        return type(self)(
            self.grid, self.country, self.rows[chosen], self.columns[chosen], self.step
        )

    @cached_property
    def is_water(self) -> Bools:
        """Whether each is on open water."""
        water = _open_water(self.grid.beyond_shore_km)
        if not (len(self) and water.intersects(shapely.box(*_extent(self)))):
            return np.zeros(len(self), dtype=np.bool_)
        return np.asarray(shapely.contains_xy(water, self.lon_deg, self.lat_deg))

    def outline(self, chosen: Indices) -> BaseGeometry:
        """The area that some of them stand for."""
        step, grid = self.step, self.grid
        keys, first = np.unique(key_of(self.rows[chosen], self.columns[chosen]), return_index=True)
        rows, columns = (each[chosen][first] - step // 2 for each in (self.rows, self.columns))
        starts = np.flatnonzero(np.diff(keys, prepend=keys[:1] - _ROW) != step)
        ends = np.append(starts[1:], len(keys)) - 1
        rows, west, east = rows[starts], columns[starts], columns[ends] + step
        width_deg, height_deg = grid.width_deg(rows), grid.height_deg
        runs = shapely.box(
            west * width_deg, rows * height_deg, east * width_deg, (rows + step) * height_deg
        )
        return shapely.union_all(runs)


def key_of(rows: Indices, columns: Indices) -> Indices:
    return rows * _ROW + columns


def _extent(points: Points) -> tuple[float, float, float, float]:
    return points.lon_deg.min(), points.lat_deg.min(), points.lon_deg.max(), points.lat_deg.max()


def _corners(tiles: list[Tile]) -> Indices:
    return np.array(tiles, dtype=np.intp).reshape(-1, 2).T * TILE_CELLS


def _spanned(low_deg: float, high_deg: float, cell_deg: float) -> range:
    tile_deg = cell_deg * TILE_CELLS
    return range(math.floor(low_deg / tile_deg), math.floor(high_deg / tile_deg) + 1)


@lru_cache(maxsize=2)
def _open_water(beyond_shore_km: float) -> BaseGeometry:
    water = borders.water().buffer(-beyond_shore_km / _KM_PER_DEGREE_NORTH, quad_segs=2)
    shapely.prepare(water)
    return water
