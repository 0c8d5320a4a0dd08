"""The four mechanisms, blended into one loss (section 4.5)."""

import numpy as np

from propagation.arrays import Floats
from propagation.formulas import between, lg, normal_deviate, scatter_enhancement_db
from propagation.p452.climate import Climate
from propagation.p452.diffraction import diffraction_db
from propagation.p452.ducting import ducting_db
from propagation.p452.gases import absorption
from propagation.p452.geometry import Geometry
from propagation.p452.paths import Paths


def blended_loss_db(paths: Paths, geometry: Geometry, climate: Climate) -> Floats:
    """The basic transmission loss, Lb. The names are the Recommendation's."""
    km, tx, rx = geometry.length_km, geometry.tx, geometry.rx
    p, b0, omega = paths.time_pct, climate.anomalous_pct, climate.sea_fraction
    gases = absorption(paths, omega)

    direct_km = np.hypot(km, (tx.height_m - rx.height_m) / 1000)
    lbfsg = 92.4 + 20 * lg(paths.frequency_ghz * direct_km) + gases.near_ground * direct_km  # (8)
    focusing_db = 2.6 * (1 - np.exp(-0.1 * (tx.horizon_km + rx.horizon_km)))  # (10)
    lb0p, lb0b = lbfsg + focusing_db * lg(p / 50), lbfsg + focusing_db * lg(b0 / 50)  # (11), (12)

    fi = np.where(p > b0, normal_deviate(p) / normal_deviate(b0), 1)  # (41)
    ld50 = diffraction_db(paths, geometry, geometry.median, omega)
    ldp = between(ld50, diffraction_db(paths, geometry, geometry.anomalous, omega), fi)  # (42)
    lbd50, lbd = lbfsg + ld50, lb0p + ldp  # (43), (44)
    lbs = _troposcatter_db(paths, geometry) + gases.aloft * km  # (45)
    lba = ducting_db(paths, geometry, climate) + gases.near_ground * km  # (46)

    fj = 0.5 * (1 - np.tanh(8 * geometry.obstruction_mrad))  # (58)
    fk = 0.5 * (1 - np.tanh(0.075 * (km - 20)))  # (59)
    over_land = (1 - omega) * ldp
    lminb0p = np.where(p < b0, lb0p + over_land, between(lbd50, lb0b + over_land, fi))  # (60)
    lminbap = _smooth_maximum(lba, lb0p, 2.5)  # (61)
    lbda = np.where(lminbap > lbd, lbd, between(lminbap, lbd, fk))  # (62)
    lbam = between(lbda, lminb0p, fj)  # (63)
    return -_smooth_maximum(-lbs, -np.asarray(lbam), 5 / np.log(10))  # (64)


def _troposcatter_db(paths: Paths, geometry: Geometry) -> Floats:
    ghz, km = paths.frequency_ghz, geometry.length_km
    horizons_mrad = geometry.tx.horizon_mrad + geometry.rx.horizon_mrad
    angle_mrad = 1000 * km / paths.median_radius_km + horizons_mrad  # (159)
    frequency_db = 25 * lg(ghz) - 2.5 * lg(ghz / 2) ** 2  # (45a)
    coupling_db = 0.051 * np.exp(0.055 * (paths.tx_gain_dbi + paths.rx_gain_dbi))  # (45b)
    median_db = 190 + frequency_db + 20 * lg(km) + 0.573 * angle_mrad + coupling_db
    climate_db = 0.15 * paths.surface_refractivity + scatter_enhancement_db(paths.time_pct)
    return np.asarray(median_db - climate_db)


def _smooth_maximum(a: Floats, b: Floats, width_db: float) -> Floats:
    return np.asarray(width_db * np.logaddexp(a / width_db, b / width_db))
