"""Horizons and smooth-Earth surfaces (Attachment 2): all that needs a pass along the profile."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from propagation.arrays import Floats, Indices, Values
from propagation.p452.paths import EARTH_RADIUS_KM, Paths, Profiles

ANOMALOUS_RADIUS_KM = 3 * EARTH_RADIUS_KM  # (6b)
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

    radius_km: Values
    real: Floats
    smooth: Floats


@dataclass(frozen=True)
class Geometry:
    length_km: Floats
    tx: Terminal
    rx: Terminal
    obstruction_mrad: Floats  # Stim - Str, of the bare ground
    roughness_m: Floats  # hm
    median: Edges
    anomalous: Edges


class _Chord:
    """The samples between the antennas, and how a height above the line joining them looks."""

    def __init__(self, distance_km: Floats) -> None:
        self.length_km = distance_km[:, -1]
        self.from_tx_km = np.ascontiguousarray(distance_km[:, 1:-1])
        self.from_rx_km = _column(self.length_km) - self.from_tx_km
        self.product = self.from_tx_km * self.from_rx_km
        self.fresnel = self.product**-0.5
        self.per_tx_km, self.per_rx_km = 1 / self.from_tx_km, 1 / self.from_rx_km

    def line_m(self, tx_m: Floats, rx_m: Floats) -> Floats:
        return _column(tx_m) + _column((rx_m - tx_m) / self.length_km) * self.from_tx_km

    def bulge_m(self, radius_km: Values) -> Floats:
        return self.product * _column(500 / radius_km)

    def slopes(self, over_m: Floats) -> tuple[Floats, Floats]:
        """The steepest rise above the chord from each end, in metres a kilometre: (14), (18)."""
        return (over_m * self.per_tx_km).max(axis=1), (over_m * self.per_rx_km).max(axis=1)

    def edge(self, over_m: Floats) -> Floats:
        """ν of the worst sample (16) or, when that obstructs, where the horizons cross (20)."""
        from_tx, from_rx = self.slopes(over_m)
        worst = (over_m * self.fresnel).max(axis=1)
        return np.where(worst < 0, worst, np.sqrt(from_tx * from_rx)) * np.sqrt(
            0.002 * self.length_km
        )


def geometry_of(paths: Paths, profiles: Profiles) -> Geometry:
    chord, ground_m = _Chord(profiles.distance_km), profiles.height_m
    ends_m = ground_m[:, [0, -1]].T
    antennas_m = ends_m + np.stack(
        np.broadcast_arrays(paths.tx_height_m, paths.rx_height_m, ends_m[0])[:2]
    )
    over_m = ground_m[:, 1:-1] - chord.line_m(*antennas_m)  # (165d)
    fitted_m = _least_squares_m(profiles)
    diffraction_m = antennas_m - np.minimum(fitted_m - _lowering_m(chord, over_m), ends_m)  # (167)
    duct_floor_m = np.minimum(fitted_m, ends_m)  # (168)

    at, rises = _horizons(chord, over_m + chord.bulge_m(paths.median_radius_km))
    tilt = (antennas_m[::-1] - antennas_m) / chord.length_km
    dip = 500 * chord.length_km / paths.median_radius_km
    horizon_mrad = 1000 * np.arctan((np.maximum(rises, 0) + tilt - dip) / 1000)  # (152)-(157)
    horizon_km = _at(chord.from_tx_km, at[0]), _at(chord.from_rx_km, at[1])
    tx, rx = map(
        Terminal, antennas_m, horizon_mrad, horizon_km, diffraction_m, antennas_m - duct_floor_m
    )

    real_m, smooth_m = _with_clutter(chord, over_m, profiles), -chord.line_m(*diffraction_m)
    return Geometry(
        length_km=chord.length_km,
        tx=tx,
        rx=rx,
        obstruction_mrad=rises[0],
        roughness_m=_highest_between(at, ground_m[:, 1:-1] - chord.line_m(*duct_floor_m)),  # (171)
        median=_edges(chord, real_m, smooth_m, paths.median_radius_km),
        anomalous=_edges(chord, real_m, smooth_m, ANOMALOUS_RADIUS_KM),
    )


def _horizons(chord: _Chord, over_m: Floats) -> tuple[Indices, Floats]:
    """Each end's horizon sample and its rise. In line of sight both take the worst sample."""
    from_tx, from_rx = over_m * chord.per_tx_km, over_m * chord.per_rx_km
    at = np.stack([from_tx.argmax(axis=1), _last_argmax(from_rx)])
    rises = np.stack([_at(from_tx, at[0]), _at(from_rx, at[1])])
    return np.where(rises[0] > 0, at, _last_argmax(over_m * chord.fresnel)), rises  # (150)


def _least_squares_m(profiles: Profiles) -> Floats:
    """The heights at both ends of the straight line that best fits the ground."""
    km, height_m = profiles.distance_km, profiles.height_m
    steps, sums_m = np.diff(km), height_m[:, 1:] + height_m[:, :-1]
    moments = height_m * km
    v1 = np.vecdot(steps, sums_m)  # (161)
    v2 = np.vecdot(steps, sums_m * (km[:, 1:] + km[:, :-1]) + moments[:, 1:] + moments[:, :-1])
    length_km = km[:, -1]
    return np.stack([2 * v1 * length_km - v2, v2 - v1 * length_km]) / length_km**2  # (163), (164)


def _lowering_m(chord: _Chord, over_m: Floats) -> Floats:
    """The highest obstruction, shared between the two ends: (165), (166)."""
    highest_m, slopes = over_m.max(axis=1), np.stack(chord.slopes(over_m))
    return np.where(highest_m > 0, highest_m * slopes / slopes.sum(axis=0), 0)


def _with_clutter(chord: _Chord, over_m: Floats, profiles: Profiles) -> Floats:
    if profiles.clutter_m is None:
        return over_m
    counts = (chord.from_tx_km >= _CLUTTER_FREE_KM) & (chord.from_rx_km >= _CLUTTER_FREE_KM)
    return over_m + profiles.clutter_m[:, 1:-1] * counts


def _edges(chord: _Chord, real_m: Floats, smooth_m: Floats, radius_km: Values) -> Edges:
    bulge_m = chord.bulge_m(radius_km)
    return Edges(radius_km, chord.edge(real_m + bulge_m), chord.edge(smooth_m + bulge_m))


def _highest_between(ends: Indices, height_m: Floats) -> Floats:
    sample = np.arange(height_m.shape[1])
    inside = (sample >= _column(ends.min(axis=0))) & (sample <= _column(ends.max(axis=0)))
    return np.asarray(height_m.max(axis=1, where=inside, initial=-np.inf))


def _column(values: Values | Indices) -> Floats:
    return np.reshape(values, (-1, 1))


def _at(values: Floats, sample: Indices) -> Floats:
    return values[np.arange(len(values)), sample]


def _last_argmax(values: Floats) -> Indices:
    return np.asarray(values.shape[1] - 1 - values[:, ::-1].argmax(axis=1))
