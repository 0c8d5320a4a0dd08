"""Horizons and smooth-Earth surfaces (Attachment 2): all that needs a pass along the profile.

An array of two rows holds a value for the transmitter's end and one for the receiver's.
"""

from typing import NamedTuple

import numpy as np

from propagation.arrays import Floats, Indices, Values
from propagation.p452.chord import Chord, at
from propagation.p452.paths import EARTH_RADIUS_KM, Paths, Profiles

_ANOMALOUS_RADIUS_KM = 3 * EARTH_RADIUS_KM  # (6b)
# Clutter nearer to an antenna is ignored. A sample at just 50 m keeps it, however it rounds.
_CLUTTER_FREE_KM = 0.05 - 1e-9


class Terminal(NamedTuple):
    height_m: Floats  # above sea level: hts, hrs
    horizon_mrad: Floats  # θt, θr
    horizon_km: Floats  # dlt, dlr
    diffraction_height_m: Floats  # above the smooth surface of the diffraction model
    ducting_height_m: Floats  # hte, hre


class Edges(NamedTuple):
    """The Bullington edge of the real and of the smooth profile, as ν at a wavelength of 1 m."""

    radius_km: Floats
    real: Floats
    smooth: Floats


class Geometry(NamedTuple):
    length_km: Floats
    tx: Terminal
    rx: Terminal
    obstruction_mrad: Floats  # Stim - Str, of the bare ground
    roughness_m: Floats  # hm
    median: Edges
    anomalous: Edges


def geometry_of(paths: Paths, profiles: Profiles) -> Geometry:
    chord, ground_m = Chord(profiles.distance_km), profiles.height_m[:, 1:-1]
    ends_m = profiles.height_m[:, [0, -1]].T
    antennas_m = np.stack([ends_m[0] + paths.tx_height_m, ends_m[1] + paths.rx_height_m])
    over_m = ground_m - chord.line_m(*antennas_m)  # (165d)
    fitted_m = _least_squares_m(profiles)
    diffraction_m = antennas_m - np.minimum(fitted_m - _lowering_m(chord, over_m), ends_m)  # (167)
    duct_floor_m = np.minimum(fitted_m, ends_m)  # (168)

    horizons, rises = chord.horizons(over_m + chord.bulge_m(paths.median_radius_km))
    tilt = (antennas_m[::-1] - antennas_m) / chord.length_km
    dip = 500 * chord.length_km / paths.median_radius_km
    horizon_mrad = 1000 * np.arctan((np.maximum(rises, 0) + tilt - dip) / 1000)  # (152)-(157)
    horizon_km = at(chord.from_tx_km, horizons[0]), at(chord.from_rx_km, horizons[1])
    ducting_m = antennas_m - duct_floor_m  # (170)
    tx, rx = map(Terminal, antennas_m, horizon_mrad, horizon_km, diffraction_m, ducting_m)

    real_m, smooth_m = _with_clutter(chord, over_m, profiles), chord.line_m(*-diffraction_m)
    return Geometry(
        length_km=chord.length_km,
        tx=tx,
        rx=rx,
        obstruction_mrad=rises[0],
        roughness_m=_highest_between(horizons, ground_m - chord.line_m(*duct_floor_m)),  # (171)
        median=_edges(chord, real_m, smooth_m, paths.median_radius_km),
        anomalous=_edges(chord, real_m, smooth_m, _ANOMALOUS_RADIUS_KM),
    )


def _least_squares_m(profiles: Profiles) -> Floats:
    """The heights at both ends of the straight line that best fits the ground."""
    km, before_m, after_m = (
        profiles.distance_km,
        profiles.height_m[:, :-1],
        profiles.height_m[:, 1:],
    )
    steps, sums_m = np.diff(km), before_m + after_m
    v1 = np.vecdot(steps, sums_m)  # (161)
    v2 = 3 * np.vecdot(steps * km[:, :-1], sums_m) + np.vecdot(steps**2, sums_m + after_m)  # (162)
    length_km = km[:, -1]
    ends_m = np.stack([2 * v1 * length_km - v2, v2 - v1 * length_km]) / length_km**2  # (163), (164)
    return np.asarray(ends_m)


def _lowering_m(chord: Chord, over_m: Floats) -> Floats:
    """The highest obstruction, shared between the two ends: (165), (166)."""
    highest_m, rises = over_m.max(axis=1), chord.rises(over_m)
    return np.where(highest_m > 0, highest_m * rises / rises.sum(axis=0), 0)


def _with_clutter(chord: Chord, over_m: Floats, profiles: Profiles) -> Floats:
    if profiles.clutter_m is None:
        return over_m
    real_m = over_m + profiles.clutter_m[:, 1:-1]
    is_near = (chord.from_tx_km < _CLUTTER_FREE_KM) | (chord.from_rx_km < _CLUTTER_FREE_KM)
    np.copyto(real_m, over_m, where=is_near)
    return real_m


def _edges(chord: Chord, real_m: Floats, smooth_m: Floats, radius_km: Values) -> Edges:
    bulge_m = chord.bulge_m(radius_km)
    real, smooth = chord.edge(real_m + bulge_m), chord.edge(smooth_m + bulge_m)
    return Edges(np.full_like(real, radius_km), real, smooth)


def _highest_between(ends: Indices, height_m: Floats) -> Floats:
    sample = np.arange(height_m.shape[1])
    first, last = np.sort(ends, axis=0)[..., np.newaxis]
    inside = (sample >= first) & (sample <= last)
    return np.asarray(height_m.max(axis=1, where=inside, initial=-np.inf))
