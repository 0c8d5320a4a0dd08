"""Ducting and layer reflection (section 4.4), without gases."""

import numpy as np

from propagation.arrays import Floats, Values
from propagation.formulas import lg
from propagation.p452.climate import Climate
from propagation.p452.geometry import Geometry, Terminal
from propagation.p452.paths import Paths


def ducting_db(paths: Paths, geometry: Geometry, climate: Climate) -> Floats:
    ghz, tx, rx = paths.frequency_ghz, geometry.tx, geometry.rx
    low_band_db = np.where(ghz < 0.5, 45.375 - 137 * ghz + 92.5 * ghz**2, 0)  # (47a)
    coupling_db = (
        102.45
        + 20 * lg(ghz * (tx.horizon_km + rx.horizon_km))
        + low_band_db
        + _shielding_db(tx, ghz)
        + _shielding_db(rx, ghz)
        + _over_sea_db(tx, paths.tx_coast_km, climate)
        + _over_sea_db(rx, paths.rx_coast_km, climate)
    )  # (47)
    return coupling_db + _in_the_duct_db(paths, geometry, climate)  # (46)


def _shielding_db(end: Terminal, ghz: Values) -> Floats:
    mrad = np.maximum(end.horizon_mrad - 0.1 * end.horizon_km, 0)  # (48a)
    edge_db = 20 * lg(1 + 0.361 * mrad * np.sqrt(ghz * end.horizon_km))
    return np.asarray(edge_db + 0.264 * mrad * np.cbrt(ghz))  # (48)


def _over_sea_db(end: Terminal, coast_km: Values, climate: Climate) -> Floats:
    applies = (climate.sea_fraction >= 0.75) & (coast_km <= np.minimum(end.horizon_km, 5))
    gain_db = 3 * np.exp(-0.25 * coast_km**2) * (1 + np.tanh(0.07 * (50 - end.height_m)))
    return np.where(applies, -gain_db, 0)  # (49)


def _in_the_duct_db(paths: Paths, geometry: Geometry, climate: Climate) -> Floats:
    km, radius_km = geometry.length_km, paths.median_radius_km
    angle_mrad = 1000 * km / radius_km
    for end in (geometry.tx, geometry.rx):
        angle_mrad = angle_mrad + np.minimum(end.horizon_mrad, 0.1 * end.horizon_km)  # (52)
    per_mrad_db = 5e-5 * radius_km * np.cbrt(paths.frequency_ghz)  # (51)
    beta = _incidence_pct(paths, geometry, climate)
    lg_beta, ratio = lg(beta), paths.time_pct / beta
    decay = (9.51 - 4.8 * lg_beta + 0.198 * lg_beta**2) * 1e-6 * km**1.13
    gamma = 1.076 * (2.0058 - lg_beta) ** -1.012 * np.exp(-decay)  # (53a)
    time_db = -12 + (1.2 + 0.0037 * km) * lg(ratio) + 12 * ratio**gamma  # (53)
    return np.asarray(per_mrad_db * angle_mrad + time_db)  # (50)


def _incidence_pct(paths: Paths, geometry: Geometry, climate: Climate) -> Floats:
    """β: how often a duct serves this path."""
    km, tx, rx = geometry.length_km, geometry.tx, geometry.rx
    alpha = np.maximum(-0.6 - 3.5e-9 * km**3.1 * climate.inland_factor, -3.4)  # (55a)
    roots = np.sqrt(tx.ducting_height_m) + np.sqrt(rx.ducting_height_m)
    mu2 = np.minimum((500 * km**2 / (paths.median_radius_km * roots**2)) ** alpha, 1)  # (55)
    middle_km = np.minimum(km - tx.horizon_km - rx.horizon_km, 40)  # (56a)
    mu3 = np.exp(-4.6e-5 * np.maximum(geometry.roughness_m - 10, 0) * (43 + 6 * middle_km))  # (56)
    return np.asarray(climate.anomalous_pct * mu2 * mu3)  # (54)
