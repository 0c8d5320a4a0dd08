"""The loss from one mast to a mobile receiver anywhere around it.

A study looks at millions of points from each mast, so the models are run on a few thousand paths
and the rest is interpolated.
"""

import math
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from bot.study.radio.models import Models
from bot.study.radio.sectors import Mast
from bot.study.radio.waters import RADIALS, REACH_KM, Waters
from propagation.arrays import Indices
from propagation.geodesy import Chart

Singles = NDArray[np.float32]

# Samples are evenly spaced in the root of the distance: 31 m apart at 1 km, 100 m at 10 km.
_PER_ROOT_KM = 64
_KM = (np.arange(1, math.isqrt(int(REACH_KM)) * _PER_ROOT_KM + 1) / _PER_ROOT_KM) ** 2
# P.1546 weighs the sea's field by 1 - (1 - fraction)^(2/3), in which the loss is nearly straight.
_SEA_EXPONENT = 2 / 3
_SEA_STEPS = 16
# Over terrain, radials are computed this many at a time, and lengthened by this many samples.
_WEDGE, _GROWTH = 10, 128


class RadialLoss(Protocol):
    def toward(self, bearing_deg: Singles, km: Singles) -> tuple[Singles, Singles | float]:
        """The loss to each point, and how much higher its ground is than the mast's."""

    def least_loss_db(self, radials: Indices, nearest_km: float, furthest_km: float) -> float:
        """Return a lower bound of the loss on these radials and between these distances."""


class FlatCurves:
    """The loss over flat ground.

    It depends on the distance and the share of water, not on the place.
    """

    def __init__(self, models: Models, height_m: float, frequency_mhz: float, time_pct: float):
        self._models, self._signal = models, (height_m, frequency_mhz, time_pct)

    @cached_property
    def dry_db(self) -> Singles:
        return self._models.mobile_loss_db(_KM, *self._signal).astype(np.float32)

    @cached_property
    def wet_db(self) -> Singles:
        """The loss by distance over water, with a row for each step of the sea's weight."""
        weight = np.linspace(0, 1, _SEA_STEPS + 1)[:, None]
        fraction = 1 - (1 - weight) ** (1 / _SEA_EXPONENT)
        return self._models.mobile_loss_db(_KM, *self._signal, fraction).astype(np.float32)


class FlatLoss:
    def __init__(self, curves: FlatCurves, waters: Waters, models: Models) -> None:
        self._curves, self._waters, self._models = curves, waters, models

    def toward(self, bearing_deg: Singles, km: Singles) -> tuple[Singles, float]:
        sample, beyond = _split(_position(km), len(_KM))
        loss_db = _between(self._curves.dry_db, sample, beyond)
        if km.max(initial=0) <= self._waters.nearest_km:
            return loss_db, 0
        radial = _radial(bearing_deg)
        wet = np.flatnonzero(km > self._waters.shore_km[radial])
        if wet.size:
            self._models.used.add("water")
            fraction = self._waters.fraction(radial[wet], km[wet].astype(float))
            row, wetter = _split(_sea_step(fraction.astype(np.float32)), _SEA_STEPS + 1)
            table, index = self._curves.wet_db.ravel(), row * len(_KM) + sample[wet]
            less, more = (_between(table, index + n, beyond[wet]) for n in (0, len(_KM)))
            loss_db[wet] = less + (more - less) * wetter
        return loss_db, 0

    def least_loss_db(self, radials: Indices, nearest_km: float, furthest_km: float) -> float:
        sample = _sample_before(nearest_km)
        if furthest_km <= self._waters.nearest_km:
            return float(self._curves.dry_db[sample])
        wet_km = float(self._waters.wet_km(radials, furthest_km).max())
        if wet_km < _KM[0]:
            return float(self._curves.dry_db[sample])
        # A path is wettest where it has all the water and as little land as it can.
        land_km = max(float(self._waters.shore_km[radials].min()), nearest_km - wet_km)
        row = math.ceil(_sea_step(np.float32(wet_km / (wet_km + land_km))))
        return float(self._curves.wet_db[: row + 1, sample].min())


class TerrainLoss:
    """Radials a degree apart, each computed when it is first needed and only as far."""

    def __init__(
        self, models: Models, mast: Mast, frequency_mhz: float, time_pct: float, waters: Waters
    ) -> None:
        self._models, self._mast, self._waters = models, mast, waters
        self._signal = mast.height_m, frequency_mhz, time_pct
        self._wedges: dict[int, Singles] = {}  # loss and rise, by radial and sample

    def toward(self, bearing_deg: Singles, km: Singles) -> tuple[Singles, Singles]:
        sample, beyond = _split(_position(km), len(_KM))
        wedge, spoke = np.divmod(_radial(bearing_deg), _WEDGE)
        loss_db, rise_m = np.empty_like(km), np.empty_like(km)
        for number in np.flatnonzero(np.bincount(wedge)):
            inside = np.flatnonzero(wedge == number)
            losses, rises = self._wedge(int(number), sample[inside].max() + 2)
            index = spoke[inside] * losses.shape[1] + sample[inside]
            loss_db[inside] = _between(losses.ravel(), index, beyond[inside])
            rise_m[inside] = _between(rises.ravel(), index, beyond[inside])
        return loss_db, rise_m

    def least_loss_db(self, radials: Indices, nearest_km: float, furthest_km: float) -> float:
        first, end = _sample_before(nearest_km), _sample_before(furthest_km) + 2
        wedges = (self._wedge(number, end) for number in set((radials // _WEDGE).tolist()))
        return min(float(losses[:, first:end].min()) for losses, _ in wedges)

    def _wedge(self, number: int, samples: int) -> Singles:
        if number not in self._wedges or self._wedges[number].shape[2] < samples:
            radials = np.arange(number * _WEDGE, (number + 1) * _WEDGE)
            km = _KM[: math.ceil(samples / _GROWTH) * _GROWTH]
            ends_deg = Chart(*self._mast[:2]).along(radials, km[-1])
            ground_m = self._models.ground_m(self._mast, *ends_deg, km)
            fraction = self._waters.fraction(radials[:, None], km)
            if fraction.any():
                self._models.used.add("water")
            loss_db = self._models.mobile_loss_db(km, *self._signal, fraction, ground_m)
            self._wedges[number] = np.array([loss_db, ground_m - ground_m[:, :1]], np.float32)
        return self._wedges[number]


def _radial(bearing_deg: Singles) -> Indices:
    """Return the nearest radial to each bearing, which is between -180° and 180°."""
    radial = (bearing_deg + (RADIALS + 0.5)).astype(np.intp)
    return np.where(radial >= RADIALS, radial - RADIALS, radial)


def _sea_step(fraction: Singles | np.float32) -> Singles:
    return np.asarray((1 - (1 - fraction) ** _SEA_EXPONENT) * _SEA_STEPS)


def _position(km: Singles) -> Singles:
    return np.asarray(np.maximum(np.sqrt(km) * _PER_ROOT_KM - 1, 0))


def _sample_before(km: float) -> int:
    return min(max(int(math.sqrt(km) * _PER_ROOT_KM) - 1, 0), len(_KM) - 2)


def _split(position: Singles, count: int) -> tuple[Indices, Singles]:
    """The entry of a table before each position, and how far toward the next one it lies."""
    before = np.minimum(np.floor(position), count - 2)
    return before.astype(np.intp), position - before


def _between(values: Singles, index: Indices, beyond: Singles) -> Singles:
    before = values.take(index)
    return before + (values[1:].take(index) - before) * beyond
