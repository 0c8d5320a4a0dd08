"""A folder of tiles, read as one surface."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from propagation.arrays import Bools, Floats, Values
from propagation.terrain import geotiff, srtm
from propagation.terrain.tile import Grid, Tile
from propagation.validity import PropagationError, require, require_coordinates

_FORMATS = ((srtm.is_tile, srtm.open_tile), (geotiff.is_tile, geotiff.open_tile))
_TILES_IN_MEMORY = 9
_BLOCK_POINTS = 16_384  # so that the temporaries stay in the cache


@dataclass(frozen=True)
class Ground:
    """Heights above sea level, and where there were none to be had."""

    height_m: Floats
    void: Bools  # a tile covers the point but has no height there
    missing: Bools  # no tile covers the point
    missing_tiles: tuple[str, ...]  # the SRTM names of the squares that would, such as S30W058


class Terrain:
    """The tiles in a folder and below it. Where they overlap, the first by name that knows wins."""

    def __init__(self, folder: Path) -> None:
        require(folder.is_dir(), f"the terrain folder {folder} does not exist")
        self.tiles = tuple(_tiles_in(folder))
        self._grid = lru_cache(maxsize=_TILES_IN_MEMORY)(_read)

    def ground(self, lat_deg: Values, lon_deg: Values) -> Ground:
        """The height at each point, or NaN where it is void or missing."""
        require_coordinates(lat_deg, lon_deg)
        lat, lon = np.broadcast_arrays(lat_deg, lon_deg)
        height_m, covered = np.full(lat.shape, np.nan), np.zeros(lat.shape, dtype=np.bool_)
        flat: list[Grid] = [values.reshape(-1) for values in (lat, lon, height_m, covered)]
        tiles = self._near(lat, lon)
        for tile in tiles:
            for start in range(0, lat.size, _BLOCK_POINTS):
                self._fill(tile, *(values[start : start + _BLOCK_POINTS] for values in flat))
        if len(apart := [tile for tile in tiles if tile.margin_deg]) > 1:
            self._blend_seams(apart, *flat[:3])
        names = _square_names(lat[~covered], lon[~covered])
        return Ground(height_m, covered & np.isnan(height_m), ~covered, names)

    def _fill(self, tile: Tile, lat: Floats, lon: Floats, height_m: Floats, covered: Bools) -> None:
        wanted = tile.covers(lat, lon) & np.isnan(height_m)
        if wanted.any():
            height_m[wanted] = tile.heights_m(self._grid(tile), lat[wanted], lon[wanted])
            covered |= wanted

    def _blend_seams(self, tiles: list[Tile], lat: Floats, lon: Floats, height_m: Floats) -> None:
        """Interpolate across the gaps between tiles that share no edge."""
        is_between = ~np.isnan(height_m)
        for tile in tiles:
            is_between &= ~tile.covers(lat, lon, margins=0)
        seam = np.flatnonzero(is_between)
        total_m, weights = np.zeros(len(seam)), np.zeros(len(seam))
        for tile in tiles if len(seam) else ():
            weight = tile.weight(lat[seam], lon[seam])
            if (near := np.flatnonzero(weight)).size:
                found_m = tile.heights_m(self._grid(tile), lat[seam[near]], lon[seam[near]])
                total_m[near] += weight[near] * np.nan_to_num(found_m)
                weights[near] += weight[near] * ~np.isnan(found_m)
        height_m[seam[weights > 0]] = total_m[weights > 0] / weights[weights > 0]

    def _near(self, lat: Floats, lon: Floats) -> list[Tile]:
        """The tiles that reach the points' bounding box."""
        if not lat.size:
            return []
        lats, lons = (lat.min(), lat.max()), (lon.min(), lon.max())
        return [
            tile
            for tile in self.tiles
            if tile.covers(np.clip(tile.south_deg, *lats), np.clip(tile.west_deg, *lons), margins=2)
        ]


def _square_names(lat: Floats, lon: Floats) -> tuple[str, ...]:
    wanted = np.zeros((181, 361), dtype=np.bool_)
    wanted[(lat + 90).astype(np.intp), (lon + 180).astype(np.intp)] = True
    return tuple(
        sorted(srtm.tile_name(row - 90, column - 180) for row, column in np.argwhere(wanted))
    )


def _tiles_in(folder: Path) -> Iterator[Tile]:
    for path in sorted(folder.rglob("[!.]*")):
        for is_tile, open_tile in _FORMATS:
            if is_tile(path) and path.is_file():
                with _blaming(path):
                    tile = open_tile(path)
                yield tile


def _read(tile: Tile) -> Grid:
    with _blaming(tile.path):
        return tile.read(tile.path)


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # each decoder fails on a damaged file with errors of its own
        raise PropagationError(f"the terrain tile {path} cannot be used: {error}") from error
