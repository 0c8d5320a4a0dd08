"""The loss from one mast to a mobile receiver anywhere around it.

A study looks at millions of points from each mast, so the models are run on a few thousand paths
and the rest is interpolated.
"""

import math
from functools import cached_property
from typing import Protocol

import numpy as np

from bot.study.radio.grid import Singles
from bot.study.radio.models import Models
from bot.study.radio.sectors import Mast
from bot.study.radio.terrain_inputs import Receivers
from bot.study.radio.waters import RADIALS, REACH_KM, Waters
from propagation.arrays import Floats, Indices

# Samples are evenly spaced in the root of the distance: 31 m apart at 1 km, 100 m at 10 km.
_PER_ROOT_KM = 64
_KM = (np.arange(1, math.isqrt(int(REACH_KM)) * _PER_ROOT_KM + 1) / _PER_ROOT_KM) ** 2
# P.1546 weighs the sea's field by 1 - (1 - fraction)^(2/3), in which the loss is nearly straight.
_SEA_EXPONENT = 2 / 3
_SEA_STEPS = 16


class RadialLoss(Protocol):
    def toward(self, bearing_deg: Singles, km: Singles) -> tuple[Singles, Singles | float]:
        """The loss to each point, and how much higher its ground is than the mast's."""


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
        if not self._waters.is_within(km.max(initial=0)):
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


class TerrainLoss:
    """Radials a degree apart. The model runs only on the samples either side of each point."""

    def __init__(
        self, models: Models, mast: Mast, frequency_mhz: float, time_pct: float, waters: Waters
    ) -> None:
        self._models, self._mast, self._waters = models, mast, waters
        self._signal = mast.height_m, frequency_mhz, time_pct

    def toward(self, bearing_deg: Singles, km: Singles) -> tuple[Singles, Singles]:
        sample, beyond = _split(_position(km), len(_KM))
        radial = _radial(bearing_deg)
        radials = np.flatnonzero(np.bincount(radial, minlength=RADIALS))
        along_km = _KM[: max(int(sample.max()) + 2, _PER_ROOT_KM)]
        ground_m = self._models.ground_m(self._mast, radials, along_km)
        index = np.searchsorted(radials, radial) * len(along_km) + sample
        is_needed = np.zeros(ground_m.shape, dtype=np.bool_)
        is_needed.flat[index] = is_needed.flat[index + 1] = True
        # A path under 1 km is held to the loss at 1 km.
        is_needed[:, _PER_ROOT_KM - 1] |= is_needed[:, : _PER_ROOT_KM - 1].any(axis=1)
        rows, samples = np.nonzero(is_needed)
        fraction: Floats | float = 0.0
        if self._waters.is_within(along_km[-1]):
            fraction = self._waters.fraction(radials[rows], along_km[samples])
            self._models.used.update(["water"] * bool(fraction.any()))
        loss_db = np.zeros(ground_m.shape, dtype=np.float32)
        receivers = Receivers(along_km, ground_m, rows, samples)
        loss_db[rows, samples] = self._models.terrain_loss_db(receivers, *self._signal, fraction)
        self._models.shorten(loss_db, along_km, *self._signal[:2])
        rise_m = (ground_m - ground_m[:, :1]).astype(np.float32)
        return _between(loss_db.ravel(), index, beyond), _between(rise_m.ravel(), index, beyond)


def _radial(bearing_deg: Singles) -> Indices:
    """Return the nearest radial to each bearing, which is between -180° and 180°."""
    radial = (bearing_deg + (RADIALS + 0.5)).astype(np.intp)
    return np.where(radial >= RADIALS, radial - RADIALS, radial)


def _sea_step(fraction: Singles | np.float32) -> Singles:
    return np.asarray((1 - (1 - fraction) ** _SEA_EXPONENT) * _SEA_STEPS)


def _position(km: Singles) -> Singles:
    return np.asarray(np.maximum(np.sqrt(km) * _PER_ROOT_KM - 1, 0))


def _split(position: Singles, count: int) -> tuple[Indices, Singles]:
    """The entry of a table before each position, and how far toward the next one it lies."""
    before = np.minimum(np.floor(position), count - 2)
    return before.astype(np.intp), position - before


def _between(values: Singles, index: Indices, beyond: Singles) -> Singles:
    before = values.take(index)
    return before + (values[1:].take(index) - before) * beyond
