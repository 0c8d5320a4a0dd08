"""How far each mast can matter, however its sectors are turned, tilted or tuned.

It is an upper bound, from the most water and the highest effective height that any direction has.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

import numpy as np

from bot.study.radio.grid import Points, Singles, Tile
from bot.study.radio.levels import Levels, Sight, Signal, distances_km, positions_km
from bot.study.radio.sectors import Mast, Radio
from bot.study.radio.waters import most_water
from config.countries import Country
from propagation.arrays import Bools, Floats, Indices

_RUNGS = 40
_NEAREST_KM = 1.0
_SLACK_DB = 0.5

Heard = tuple[Indices, Singles]  # some points, and the level in dBm at each


class Reach:
    def __init__(
        self,
        radios: Sequence[Radio],
        levels: Levels,
        signal: Signal,
        floor: Callable[[Radio], float],
    ) -> None:
        """`floor` gives the level in dBm under which a radio no longer matters."""
        self.levels, self.signal = levels, signal
        loudest: dict[Mast, tuple[float, float]] = {}
        for radio in radios:
            most_loss_db = levels.budget_dbm(radio) + radio.retuning_db - floor(radio) + _SLACK_DB
            loss_db, mhz = loudest.get(radio.mast, (-np.inf, np.inf))
            loudest[radio.mast] = max(loss_db, most_loss_db), min(mhz, radio.shared_mhz)
        self.masts = list(loudest)
        reach_km = self._reach_km(*np.array(list(loudest.values())).T) if radios else np.empty(0)
        self.km = dict(zip(self.masts, map(float, reach_km), strict=True))

    def tiles(self, country: Country, masts: Iterable[Mast] | None = None) -> list[Tile]:
        """Return the tiles of a country that its masts, or some of them, can reach."""
        levels, found = self.levels, dict[Tile, None]()
        for mast in self.masts if masts is None else dict.fromkeys(masts):
            bounds = levels.chart(*mast[:2]).bounds(self.km[mast])
            tiles = [tile for tile in levels.grid.tiles_over(country, bounds) if tile not in found]
            is_reached = self.reaches(tiles, [mast])[0]
            found |= {tile: None for tile, is_in in zip(tiles, is_reached, strict=True) if is_in}
        return sorted(found)

    def reaches(self, tiles: list[Tile], masts: Sequence[Mast] | None = None) -> Bools:
        """By mast and tile: whether the one can reach the other."""
        grid = self.levels.grid
        places_km = self._places_km if masts is None else positions_km(masts)
        km = np.array([self.km[mast] for mast in (self.masts if masts is None else masts)])
        apart_km = distances_km(places_km, grid.centres_km(tiles))
        return np.asarray(apart_km < km[:, None] + grid.tile_radius_km)

    def masts_over(self, tiles: list[Tile]) -> set[Mast]:
        return {self.masts[each] for each in np.flatnonzero(self.reaches(tiles).any(axis=1))}

    @cached_property
    def _places_km(self) -> Floats:
        return positions_km(self.masts)

    def _reach_km(self, most_loss_db: Floats, frequency_mhz: Floats) -> Floats:
        within_km = max(self.signal.within_km, _NEAREST_KM)
        km = np.geomspace(_NEAREST_KM, within_km, _RUNGS)
        loss_db = self.levels.models.least_loss_db(
            self.masts, km, frequency_mhz, self.signal.time_pct, most_water(self.masts, km)
        )
        # The rung after the last one at which it still matters.
        last = np.where(loss_db <= most_loss_db[:, None], np.arange(_RUNGS), -1).max(axis=1)
        return np.asarray(np.minimum(km[np.minimum(last + 1, _RUNGS - 1)], self.signal.within_km))


class Field:
    """The signals of some masts over some points, each as far as it reaches."""

    def __init__(self, reach: Reach, points: Points) -> None:
        self.reach, self.points = reach, points
        # Every cure looks again from the request's masts. Those of the register are used once.
        self._of_the_request: dict[tuple[Mast, float], Sight] = {}
        self._latest: dict[tuple[Mast, float], Sight] = {}

    def of(self, radio: Radio) -> Heard:
        sight = self.sight(radio)
        if not sight.points.size:
            return sight.points, sight.loss_db
        return sight.points, self.reach.levels.in_sight(radio, sight)

    def sight(self, radio: Radio) -> Sight:
        key, reach = (radio.mast, radio.shared_mhz), self.reach
        kept = self._of_the_request if radio.inputs.role == "request" else self._latest
        if key not in kept:
            self._latest.clear()
            kept[key] = reach.levels.look(*key, reach.signal, self.points, reach.km[radio.mast])
        return kept[key]
