"""Choose the cells on which one network is tested against one set of interferers.

A large test takes one cell in 2, 4, 8 or 16 both ways, and then every cell around its worst points.
So its areas are estimates, and it can miss a loss that lies wholly between its samples.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from bot.study.criteria.coverage import Coverage
from bot.study.criteria.exposure import Exposure
from bot.study.radio.grid import TILE_CELLS, Cells, Points, Tile
from bot.study.radio.reach import Field, Reach
from bot.study.radio.sectors import Mast, Radio
from config.countries import Country

# How many levels, of one sector at one cell, a test may work out.
MOST_LEVELS = 3_000_000
_WIDEST_STEP = 16
_SCENE_KM = 200  # tiles further apart go in separate scenes, which keeps each one's tables small
_SMALL_CELL_STEPS = 3  # a sector that serves no further than this may fall between the samples


class Scene:
    """Some cells, with the wanted and the interfering signals over them."""

    def __init__(self, survey: "Survey", cells: Cells, *, is_closer: bool = False) -> None:
        self.cells, self.is_closer, self._survey = cells, is_closer, survey
        corners = np.unique(np.stack([cells.rows, cells.columns], 1) // TILE_CELLS @ [1, 1j])
        self._tiles = [Tile(int(each.real), int(each.imag)) for each in corners]
        self.coverage = Coverage(survey.servers, cells, self._tiles)

    @cached_property
    def exposure(self) -> Exposure:
        return Exposure(self._survey.sources, self.cells, self._tiles)


class Survey:
    """The scenes of one test. `tiles` are where it could fail."""

    def __init__(
        self,
        country: Country,
        tiles: list[Tile],
        servers: Reach,
        sources: Reach,
        radios: tuple[Sequence[Radio], Sequence[Radio]],
        effort: int,
    ) -> None:
        """`radios` are those of `servers` and of `sources`. `effort` multiplies `MOST_LEVELS`."""
        self.country, self.tiles, self.servers, self.sources = country, tiles, servers, sources
        self._grid, self._radios = servers.levels.grid, radios
        self.step = self._step(effort * MOST_LEVELS)

    def scenes_over(self, tiles: list[Tile], served_by: Sequence[Radio] = ()) -> list[Scene]:
        """Sample some tiles: all over, or only where these radios could serve however turned."""
        groups, grid = defaultdict[tuple[int, ...], list[Tile]](list), self._grid
        centres_km = grid.centres_km(tiles).T
        for tile, offset_km in (
            zip(tiles, centres_km - centres_km.mean(axis=0), strict=True) if tiles else ()
        ):
            groups[tuple(np.rint(offset_km / _SCENE_KM).astype(int))].append(tile)
        sampled = (grid.cells(self.country, group, self.step) for group in groups.values())
        cut = (self._within_service(cells, served_by) if served_by else cells for cells in sampled)
        return [Scene(self, cells) for cells in cut if len(cells)]

    def closer_to(self, places: Sequence[tuple[float, float]], cells: int) -> list[Scene]:
        """Return every cell around some places, unless the samples are every cell already."""
        if self.step == 1 or not places:
            return []
        found = self._grid.cells_around(self.country, Points(*np.array(places).T), cells)
        return [Scene(self, found, is_closer=True)] if len(found) else []

    def around_small_cells(self) -> list[Scene]:
        within = _SMALL_CELL_STEPS * self.step
        small = [m for m, km in self.servers.km.items() if km <= within * self._grid.cell_km]
        heard = self.servers.masts_over(self.tiles) if small else set()
        return self.closer_to([mast[:2] for mast in small if mast in heard], within)

    def _within_service(self, cells: Cells, radios: Sequence[Radio]) -> Cells:
        field, levels = Field(self.servers, cells), self.servers.levels
        is_served = np.zeros(len(cells), dtype=np.bool_)
        for radio in radios if len(cells) else ():
            sight = field.sight(radio)
            most_loss_db = levels.budget_dbm(radio) + radio.retuning_db - radio.service_dbm
            is_served[sight.points[sight.loss_db <= most_loss_db]] = True
        return cells.only(np.flatnonzero(is_served))

    def _step(self, most_levels: float) -> int:
        area_km2 = len(self.tiles) * (TILE_CELLS * self._grid.cell_km) ** 2
        work_km2 = 0.0
        for reach, radios in zip((self.servers, self.sources), self._radios, strict=True):
            heard: set[Mast] = reach.masts_over(self.tiles)
            # An interferer's table spans the whole scene, and a server's only its own disc.
            discs = (math.pi * reach.km[r.mast] ** 2 for r in radios if r.mast in heard)
            work_km2 += sum(
                min(km2, area_km2) if reach is self.servers else area_km2 for km2 in discs
            )
        step = 1
        while step < _WIDEST_STEP and work_km2 / (step * self._grid.cell_km) ** 2 > most_levels:
            step *= 2
        return step
