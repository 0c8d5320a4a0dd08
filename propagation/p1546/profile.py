"""The terrain inputs of P.1546, from profiles of the bare ground. The Earth is flat here."""

from dataclasses import replace

import numpy as np

from propagation.arrays import Floats, Values
from propagation.p1546.paths import FAR_KM, NEAR_KM, Paths
from propagation.validity import require, require_profiles

_SHORT_PATH_WINDOW_START = 0.2  # of its length (section 3.1.2)
_RX_HORIZON_KM = 16.0  # section 11


def with_terrain(paths: Paths, distance_km: Floats, height_m: Floats) -> Paths:
    """The same paths, with effective heights and clearance angles taken from their profiles.

    The last axis of both arrays runs from the transmitter to the receiver, in steps that may be
    uneven; the others broadcast against the paths. Heights are above sea level.
    """
    require_profiles(distance_km, height_m, least_samples=2)
    length_km = distance_km[..., -1:]
    require(
        np.isclose(length_km[..., 0], paths.distance_km, rtol=0.01, atol=0.01),
        "a profile must be as long as its path",
    )
    tx_ground_m, rx_ground_m = height_m[..., 0], height_m[..., -1]
    tx_m, rx_m = tx_ground_m + paths.tx_height_m, rx_ground_m + paths.rx_height_m
    effective_m = tx_m - _mean_ground_m(distance_km, height_m)
    back_km = length_km - distance_km
    rx_horizon_deg = _horizon_deg(back_km[..., -2::-1], height_m[..., -2::-1], rx_m, _RX_HORIZON_KM)
    return replace(
        paths,
        effective_height_m=effective_m,
        short_path_height_m=effective_m,
        clearance_deg=rx_horizon_deg,
        tx_horizon_deg=_horizon_deg(distance_km[..., 1:], height_m[..., 1:], tx_m, FAR_KM),
        rx_horizon_deg=rx_horizon_deg,
        tx_ground_m=tx_ground_m,
        rx_ground_m=rx_ground_m,
    )


def _mean_ground_m(km: Floats, height_m: Floats) -> Floats:
    start, end = _window_km(km)
    edges = np.clip(km, start, end)
    middles = (edges[..., 1:] + edges[..., :-1]) / 2
    at_middles = height_m[..., :-1] + np.diff(height_m) / np.diff(km) * (middles - km[..., :-1])
    return np.asarray(np.vecdot(np.diff(edges), at_middles) / (end - start)[..., 0])


def _window_km(km: Floats) -> tuple[Floats, Floats]:
    """Where the ground is averaged (section 3).

    As in the ITU-R validation results, the window shrinks to the samples inside it. When it
    holds fewer than two, it stays whole and the ground is interpolated.
    """
    length_km = km[..., -1:]
    start = np.where(length_km < FAR_KM, _SHORT_PATH_WINDOW_START * length_km, NEAR_KM)
    end = np.minimum(length_km, FAR_KM)
    first = km.min(axis=-1, where=km >= start, initial=np.inf, keepdims=True)
    last = km.max(axis=-1, where=km <= end, initial=0, keepdims=True)
    return np.where(first < last, first, start), np.where(first < last, last, end)


def _horizon_deg(km: Floats, height_m: Floats, antenna_m: Values, reach_km: float) -> Floats:
    """The highest elevation of the ground within reach (31); the nearest sample always counts."""
    slopes = (height_m - np.expand_dims(antenna_m, -1)) / km
    within_reach = km <= np.maximum(reach_km, km[..., :1])
    steepest = slopes.max(axis=-1, where=within_reach, initial=-np.inf)
    return np.asarray(np.degrees(np.arctan(steepest / 1000)))
