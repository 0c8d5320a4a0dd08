"""The terrain inputs of P.1546 for every receiver along a radial at once.

`p1546.with_terrain` does this for one receiver per profile. Here the receivers share a profile,
so running sums and maxima do the work of a thousand such calls.
"""

from dataclasses import replace

import numpy as np

from propagation.arrays import Floats
from propagation.p1546 import Paths
from propagation.p1546.paths import FAR_KM, NEAR_KM

_WINDOW_START = 0.2  # of a path shorter than FAR_KM (section 3.1.2)
_RX_HORIZON_KM = 16.0  # section 11
# How many samples back a receiver looks for its horizon: every one nearby, then ever fewer.
_LOOKS_BACK = np.unique(np.geomspace(1, 256, 80).astype(int))


def over_terrain(paths: Paths, km: Floats, ground_m: Floats) -> Paths:
    """Return the paths with their terrain inputs filled in.

    `ground_m` has a row for each radial, sampled at `km`, which starts at the mast.
    """
    tx_m = ground_m[:, :1] + paths.tx_height_m
    effective_m = tx_m - _mean_ground_m(km, ground_m)
    tx_slopes = np.where(km <= FAR_KM, (ground_m - tx_m) / km, -np.inf)
    clearance_deg = _degrees(_steepest_behind(km, ground_m, ground_m + paths.rx_height_m))
    return replace(
        paths,
        effective_height_m=effective_m,
        short_path_height_m=effective_m,
        clearance_deg=clearance_deg,
        rx_horizon_deg=clearance_deg,
        tx_horizon_deg=_degrees(np.maximum.accumulate(tx_slopes, axis=1)),
        tx_ground_m=ground_m[:, :1],
        rx_ground_m=ground_m,
    )


def _mean_ground_m(km: Floats, ground_m: Floats) -> Floats:
    slices = np.diff(km, prepend=0) * (ground_m + np.roll(ground_m, 1, axis=1)) / 2
    area = np.cumsum(slices, axis=1)
    first = np.searchsorted(km, np.where(km < FAR_KM, _WINDOW_START * km, NEAR_KM))
    last = np.searchsorted(km, np.minimum(km, FAR_KM), side="right") - 1
    span_km = km[last] - km[first]
    mean_m: Floats = (area[:, last] - area[:, first]) / np.where(span_km > 0, span_km, 1)
    return np.where(span_km > 0, mean_m, ground_m)


def _steepest_behind(km: Floats, ground_m: Floats, antenna_m: Floats) -> Floats:
    steepest = np.full(ground_m.shape, -np.inf)
    steepest[:, 0] = 0
    for back in _LOOKS_BACK[len(km) > _LOOKS_BACK]:
        gap_km = km[back:] - km[:-back]
        seen = np.searchsorted(gap_km, _RX_HORIZON_KM, side="right")
        behind, ahead = slice(seen), slice(back, back + seen)
        slopes = (ground_m[:, behind] - antenna_m[:, ahead]) / gap_km[behind]
        np.maximum(steepest[:, ahead], slopes, out=steepest[:, ahead])
    return steepest


def _degrees(metres_per_km: Floats) -> Floats:
    return np.degrees(np.arctan(metres_per_km / 1000))
