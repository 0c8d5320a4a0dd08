"""The terrain inputs of P.1546 for many receivers along radials at once.

`p1546.with_terrain` does this for one receiver per profile. Here the receivers share a profile,
so running sums and maxima do the work of a thousand such calls.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from propagation.arrays import Floats, Indices
from propagation.p1546 import Paths
from propagation.p1546.paths import FAR_KM, NEAR_KM

_WINDOW_START = 0.2  # of a path shorter than FAR_KM (section 3.1.2)
_RX_HORIZON_KM = 16.0  # section 11
# How many samples back a receiver looks for its horizon: every one nearby, then ever fewer.
_LOOKS_BACK = np.unique(np.geomspace(1, 256, 80).astype(int))
_RECEIVERS_AT_ONCE = 2048


class Receivers(NamedTuple):
    """Some samples of some radials."""

    km: Floats  # of every sample, starting at the mast
    ground_m: Floats  # by radial and sample
    rows: Indices
    samples: Indices


def over_terrain(paths: Paths, receivers: Receivers) -> Paths:
    """Return the paths to these receivers with their terrain inputs filled in."""
    km, ground_m, rows, samples = receivers
    tx_m = ground_m[:, :1] + paths.tx_height_m
    effective_m = tx_m[rows, 0] - _mean_ground_m(receivers)
    near = int(np.searchsorted(km, FAR_KM, side="right"))
    tx_slopes = np.maximum.accumulate((ground_m[:, :near] - tx_m) / km[:near], axis=1)
    clearance_deg = _degrees(_steepest_behind(receivers, float(paths.rx_height_m)))
    return replace(
        paths,
        effective_height_m=effective_m,
        short_path_height_m=effective_m,
        clearance_deg=clearance_deg,
        rx_horizon_deg=clearance_deg,
        tx_horizon_deg=_degrees(tx_slopes[rows, np.minimum(samples, near - 1)]),
        tx_ground_m=ground_m[rows, 0],
        rx_ground_m=ground_m[rows, samples],
    )


def _mean_ground_m(receivers: Receivers) -> Floats:
    km, ground_m, rows, samples = receivers
    first = np.searchsorted(km, np.where(km < FAR_KM, _WINDOW_START * km, NEAR_KM))[samples]
    last = np.searchsorted(km, np.minimum(km, FAR_KM), side="right")[samples] - 1
    near_m = ground_m[:, : last.max() + 1]
    slices = np.diff(km[: last.max() + 1], prepend=0) * (near_m + np.roll(near_m, 1, axis=1)) / 2
    area = np.cumsum(slices, axis=1)
    span_km = km[last] - km[first]
    mean_m = (area[rows, last] - area[rows, first]) / np.where(span_km > 0, span_km, 1)
    return np.where(span_km > 0, mean_m, ground_m[rows, samples])


def _steepest_behind(receivers: Receivers, height_m: float) -> Floats:
    km, ground_m, rows, samples = receivers
    # By sample and look. One that would go too far back repeats the nearest instead.
    own = np.arange(len(km))[:, None]
    is_seen = (own >= _LOOKS_BACK) & (
        km[own] - km[np.maximum(own - _LOOKS_BACK, 0)] <= _RX_HORIZON_KM
    )
    back = np.where(is_seen, _LOOKS_BACK, np.minimum(own, 1))
    per_km = (1 / np.maximum(km[own] - km[own - back], 1e-9)).astype(np.float32)
    heights_m, at = ground_m.astype(np.float32).ravel(), rows * len(km) + samples
    steepest = np.empty(len(at))
    for start in range(0, len(at), _RECEIVERS_AT_ONCE):
        part = slice(start, start + _RECEIVERS_AT_ONCE)
        rise_m = heights_m.take(at[part, None] - back.take(samples[part], axis=0))
        rise_m -= heights_m.take(at[part, None]) + np.float32(height_m)
        steepest[part] = (rise_m * per_km.take(samples[part], axis=0)).max(axis=1)
    return np.where(samples > 0, steepest, 0)


def _degrees(metres_per_km: Floats) -> Floats:
    return np.degrees(np.arctan(metres_per_km / 1000))
