"""The coupling between fixed antennas: both patterns, and the loss by P.452."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bot.study.radio.levels import Levels, positions_km
from bot.study.radio.sectors import Mast, Radio
from propagation.arrays import Floats

_CLOSEST_KM = 0.01  # antennas that share a position on paper do not share it on the mast


class Sightlines:
    """The paths from a few masts to many radios. No cure alters them, so they are kept."""

    def __init__(
        self, masts: Sequence[Mast], radios: Sequence[Radio], levels: Levels, within_km: float
    ) -> None:
        self._levels, self._within_km = levels, within_km
        self._rows = {mast: row for row, mast in enumerate(dict.fromkeys(masts))}
        self._ends = [radio.mast for radio in radios]
        near, far = list(self._rows), list(dict.fromkeys(self._ends))
        column = {mast: index for index, mast in enumerate(far)}
        columns = [column[mast] for mast in self._ends]
        self._outward = [each[:, columns] for each in self._views(near, far)]
        bearing_deg, below_deg, _ = self._views(far, near)
        gains_db = [
            radio.relative_gain_db(bearing_deg[index], below_deg[index])
            for radio, index in zip(radios, columns, strict=True)
        ]
        self._their_gain_db = np.array(gains_db).reshape(len(radios), len(near)).T
        self._loss_db = lru_cache(None)(self._compute_loss_db)

    def coupling_db(self, radio: Radio, paths: Sequence[tuple[float, float]]) -> Floats:
        """Return the gain relative to both antennas' peaks, less the loss, toward each radio.

        `paths` has the frequency and the percentage of time of each.
        """
        row = self._rows[radio.mast]
        bearing_deg, below_deg, _ = (each[row] for each in self._outward)
        gain_db = radio.relative_gain_db(bearing_deg, below_deg) + self._their_gain_db[row]
        return np.asarray(gain_db - self._loss_db(radio.mast, tuple(paths)))

    def _views(self, masts: Sequence[Mast], others: Sequence[Mast]) -> list[Floats]:
        """Return the bearing, the angle below the horizon and the distance, by mast and other."""
        ground_m, centred_km = self._levels.models.site_ground_m, positions_km(others)
        places_km = [self._levels.chart(*mast[:2]).place(centred_km) for mast in masts]
        east_km, north_km = np.stack(places_km, axis=1)
        km = np.maximum(np.hypot(east_km, north_km), _CLOSEST_KM)
        (own_m, own_ground_m), (their_m, their_ground_m) = (
            np.array([(mast.height_m, ground_m(mast)) for mast in each], dtype=float).T
            for each in (masts, others)
        )
        # Where the ground at either end is unknown, the two are taken as level.
        fall_m = own_m[:, None] - their_m + np.nan_to_num(own_ground_m[:, None] - their_ground_m)
        return [
            np.degrees(np.arctan2(east_km, north_km)),
            np.degrees(np.arctan2(fall_m, km * 1000)),
            km,
        ]

    def _compute_loss_db(self, mast: Mast, paths: tuple[tuple[float, float], ...]) -> Floats:
        km, loss_db = self._outward[2][self._rows[mast]], np.full(len(paths), np.inf)
        alike = defaultdict[tuple[float, float], dict[Mast, list[int]]](dict)
        for index in np.flatnonzero(km <= self._within_km).tolist():
            alike[paths[index]].setdefault(self._ends[index], []).append(index)
        for path, ends in alike.items():
            each_km = km[[indices[0] for indices in ends.values()]]
            found_db = self._levels.models.fixed_loss_db(mast, list(ends), each_km, *path)
            for indices, each_db in zip(ends.values(), found_db, strict=True):
                loss_db[indices] = each_db
        return loss_db
