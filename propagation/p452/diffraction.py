"""Delta-Bullington diffraction (section 4.2)."""

from typing import NamedTuple

import numpy as np

from propagation.arrays import Floats, Values
from propagation.formulas import between, knife_edge_db, lg, wavelength_m
from propagation.p452.geometry import Edges, Geometry
from propagation.p452.paths import Paths, Polarisation


class _Ground(NamedTuple):
    permittivity: float
    conductivity_s_per_m: float


_LAND, _SEA = _Ground(22, 0.003), _Ground(80, 5)


def diffraction_db(paths: Paths, geometry: Geometry, edges: Edges, sea_fraction: Values) -> Floats:
    """The diffraction loss Ld, at the Earth radius of `edges`."""
    sphere_db = _sphere_db(paths, geometry, edges.radius_km, sea_fraction)
    real_db, smooth_db = (_bullington_db(paths, geometry, nu) for nu in (edges.real, edges.smooth))
    return np.asarray(real_db + np.maximum(sphere_db - smooth_db, 0))  # (40)


def _bullington_db(paths: Paths, geometry: Geometry, nu_at_1_m: Floats) -> Floats:
    nu = nu_at_1_m / np.sqrt(wavelength_m(paths.frequency_ghz))
    edge_db = np.where(nu > -0.78, knife_edge_db(nu), 0)  # (17), (21)
    return np.asarray(
        edge_db + (1 - np.exp(-edge_db / 6)) * (10 + 0.02 * geometry.length_km)
    )  # (22)


def _sphere_db(paths: Paths, geometry: Geometry, radius_km: Values, sea: Values) -> Floats:
    """The spherical-Earth diffraction loss, Ldsph (section 4.2.2)."""
    roots = np.sqrt(geometry.tx.diffraction_height_m) + np.sqrt(geometry.rx.diffraction_height_m)
    grazing_km = 500 * (geometry.length_km / roots) ** 2  # (27)
    is_in_sight = grazing_km < radius_km  # (23)
    used_km = np.where(is_in_sight, grazing_km, radius_km)
    over_land_db, over_sea_db = (_first_term_db(paths, geometry, used_km, g) for g in (_LAND, _SEA))
    first_term_db = between(over_land_db, over_sea_db, sea)  # (29)
    in_sight_db = _blocked_share(paths, geometry, radius_km) * np.maximum(first_term_db, 0)  # (28)
    return np.where(is_in_sight, in_sight_db, first_term_db)


def _blocked_share(paths: Paths, geometry: Geometry, radius_km: Values) -> Floats:
    """How much of the clearance that it needs a line-of-sight ray lacks."""
    km, tx_m, rx_m = (
        geometry.length_km,
        geometry.tx.diffraction_height_m,
        geometry.rx.diffraction_height_m,
    )
    c, m = (tx_m - rx_m) / (tx_m + rx_m), 250 * km**2 / (radius_km * (tx_m + rx_m))  # (25d), (25e)
    angle = np.arccos(1.5 * c * np.sqrt(3 * m / (m + 1) ** 3))
    b = 2 * np.sqrt((m + 1) / (3 * m)) * np.cos(np.pi / 3 + angle / 3)  # (25c)
    near, far = km * (1 + b) / 2, km * (1 - b) / 2  # (25a), (25b)
    clear_m = (tx_m * far + rx_m * near) / km - 500 * near * far / radius_km  # (24)
    needed_m = 17.456 * np.sqrt(near * far * wavelength_m(paths.frequency_ghz) / km)  # (26)
    return np.asarray(np.maximum(1 - clear_m / needed_m, 0))


def _first_term_db(paths: Paths, geometry: Geometry, radius_km: Floats, ground: _Ground) -> Floats:
    """The first term of the residue series (section 4.2.2.1)."""
    ghz = paths.frequency_ghz
    lossy = (18 * ground.conductivity_s_per_m / ghz) ** 2
    k = (
        0.036 / np.cbrt(radius_km * ghz) * ((ground.permittivity - 1) ** 2 + lossy) ** -0.25
    )  # (30a)
    is_vertical = paths.polarisation == Polarisation.VERTICAL
    k = k * np.where(is_vertical, np.sqrt(ground.permittivity**2 + lossy), 1)  # (30b)
    beta = (1 + 1.6 * k**2 + 0.67 * k**4) / (1 + 4.5 * k**2 + 1.53 * k**4)  # (31)

    def height_gain_db(height_m: Floats) -> Floats:
        b = 0.9575 * beta**2 * np.cbrt(ghz**2 / radius_km) * height_m  # (33), (36)
        high_db = 17.6 * np.sqrt(b - 1.1) - 5 * lg(b - 1.1) - 8
        gain_db = np.where(b > 2, high_db, 20 * lg(b + 0.1 * b**3))  # (35)
        return np.asarray(np.maximum(gain_db, 2 + 20 * lg(k)))

    x = 21.88 * beta * np.cbrt(ghz / radius_km**2) * geometry.length_km  # (32)
    distance_db = np.where(x >= 1.6, 11 + 10 * lg(x) - 17.6 * x, -20 * lg(x) - 5.6488 * x**1.425)
    tx_db, rx_db = (height_gain_db(end.diffraction_height_m) for end in (geometry.tx, geometry.rx))
    return np.asarray(-distance_db - tx_db - rx_db)  # (34), (37)
