"""The loss from one mast to a mobile receiver anywhere around it.

A study looks at millions of points from each mast. The models are run along radials a degree
apart, and only on those that are asked for. Over flat, dry land one radial serves for all.
"""

import math
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from bot.study.models import Models
from bot.study.radio import Mast
from propagation import borders
from propagation.arrays import Floats, Indices
from propagation.geodesy import Chart

Singles = NDArray[np.float32]

_RADIALS = 360
# Samples are evenly spaced in the root of the distance: 31 m apart at 1 km, 100 m at 10 km.
_PER_ROOT_KM = 64
_BATCH = 64  # samples by which a radial grows
_KM = (np.arange(1, 20 * _PER_ROOT_KM + 1) / _PER_ROOT_KM) ** 2
_LEAST_KM_PER_DEGREE = 85  # east to west, anywhere near these borders


class Fan:
    def __init__(self, models: Models, mast: Mast, frequency_mhz: float, time_pct: float) -> None:
        self.chart = Chart(mast.lat_deg, mast.lon_deg)
        self._models, self._mast = models, mast
        self._signal = mast.height_m, frequency_mhz, time_pct
        self._has_terrain = models.site_ground_m(mast) is not None
        self._known = np.zeros(_RADIALS, dtype=np.intp)  # samples computed on each radial
        self._loss_db = self._rise_m = np.empty((_RADIALS, 0), dtype=np.float32)

    def toward(self, bearing_deg: Singles, distance_km: Singles) -> tuple[Singles, Singles | float]:
        """The loss to each point, and how much higher its ground is than the mast's."""
        position = np.maximum(np.sqrt(distance_km) * _PER_ROOT_KM - 1, 0)
        position = np.minimum(position, len(_KM) - 2)
        index = position.astype(np.intp)
        beyond = position - np.floor(position)
        samples = int(index.max(initial=0)) + 2
        if self._is_plain(samples):
            return _interpolated(self._plain_db, index, beyond), 0.0
        radial = np.rint(bearing_deg).astype(np.intp) % _RADIALS
        self._extend(np.flatnonzero(np.bincount(radial)), samples)
        index += radial * self._loss_db.shape[1]
        return _interpolated(self._loss_db.ravel(), index, beyond), self._rise_m.ravel()[index]

    def least_loss_db(self, centred_km: Floats, distance_km: float, radius_km: float) -> float:
        """The least loss into a circle."""
        first = max(_samples(max(distance_km - radius_km, 0)) - 2, 0)
        samples = _samples(distance_km + radius_km)
        if self._is_plain(samples):
            return float(self._plain_db[first])
        bearing_deg = math.degrees(math.atan2(*self.chart.place(centred_km)))
        is_outside = distance_km > radius_km
        half_deg = math.degrees(math.asin(radius_km / distance_km)) if is_outside else 180
        radials = np.arange(round(bearing_deg - half_deg), round(bearing_deg + half_deg) + 1)
        self._extend(radials % _RADIALS, samples)
        return float(self._loss_db[radials % _RADIALS, first:samples].min())

    @cached_property
    def _plain_db(self) -> Singles:
        shared = self._models.plain_curves
        if self._signal not in shared:
            shared[self._signal] = self._models.mobile_loss_db(_KM, *self._signal).astype(
                np.float32
            )
        return shared[self._signal]

    @cached_property
    def _plain_within_km(self) -> float:
        if self._has_terrain:
            return 0
        place = shapely.Point(self._mast.lon_deg, self._mast.lat_deg)
        return shapely.shortest_line(borders.water(), place).length * _LEAST_KM_PER_DEGREE

    def _is_plain(self, samples: int) -> bool:
        return bool(_KM[samples - 1] < self._plain_within_km)

    def _extend(self, radials: Indices, samples: int) -> None:
        radials = radials[self._known[radials] < samples]
        if not radials.size:
            return
        samples = math.ceil(samples / _BATCH) * _BATCH
        if (growth := samples - self._loss_db.shape[1]) > 0:
            self._loss_db = np.pad(self._loss_db, ((0, 0), (0, growth)))
            self._rise_m = np.pad(self._rise_m, ((0, 0), (0, growth)))
        self._known[radials] = samples
        self._loss_db[radials, :samples] = self._plain_db[:samples]
        if not self._has_terrain:
            radials = radials[self._cross_water(radials, _KM[samples - 1])]
        if radials.size:
            self._survey(radials, _KM[:samples])

    def _cross_water(self, radials: Indices, length_km: float) -> NDArray[np.bool_]:
        lat_deg, lon_deg = self.chart.along(radials[:, None], np.linspace(0, length_km, 3))
        return np.asarray(
            shapely.intersects(borders.water(), shapely.linestrings(lon_deg, lat_deg))
        )

    def _survey(self, radials: Indices, km: Floats) -> None:
        steps_km = np.diff(km, prepend=0)
        is_wet = borders.is_water(*self.chart.along(radials[:, None], km))
        sea_fraction = np.cumsum(is_wet * steps_km, axis=1) / np.cumsum(steps_km)
        ground_m = self._models.ground_m(self._mast, *self.chart.along(radials, km[-1]), km)
        loss_db = self._models.mobile_loss_db(km, *self._signal, sea_fraction, ground_m)
        self._loss_db[radials, : len(km)] = loss_db
        if ground_m is not None:
            self._rise_m[radials, : len(km)] = ground_m - ground_m[:, :1]


def _samples(distance_km: float) -> int:
    return min(int(math.sqrt(distance_km) * _PER_ROOT_KM) + 1, len(_KM))


def _interpolated(values: Singles, index: Indices, beyond: Singles) -> Singles:
    before = values.take(index)
    return before + (values[1:].take(index) - before) * beyond
