"""Steps 12 to 18: corrections to the curves' field. One whose input is absent changes nothing."""

import numpy as np

from propagation.arrays import Floats, Values
from propagation.formulas import between, knife_edge_db, lg, normal_deviate, scatter_enhancement_db
from propagation.p1546.paths import (
    Area,
    Paths,
    free_space_field,
    fresnel_distance_km,
    log_weight,
    slope_distance_km,
)

CLEARANCE_DEG = (0.55, 40.0)
CURVES_START_KM = 1.0
_FREE_SPACE_KM = 0.04
_CURVES_RX_HEIGHT_M = 10.0
_EFFECTIVE_EARTH_KM = 6370 * 4 / 3
_SURFACE_REFRACTIVITY = 325
_USUAL_CLUTTER_M = {Area.SUBURBAN: 10.0, Area.URBAN: 15.0, Area.DENSE_URBAN: 20.0}
_LOCATION_SIGMA_DB = {Area.RURAL: 12.0, Area.SUBURBAN: 10.0, Area.URBAN: 8.0, Area.DENSE_URBAN: 8.0}


def clearance_db(paths: Paths) -> Values:
    """The correction for the terrain clearance angle (step 12).

    The Recommendation itself limits the angle.
    """
    if paths.clearance_deg is None:
        return 0.0
    root = np.sqrt(paths.frequency_mhz)
    nu = 0.065 * root * np.clip(paths.clearance_deg, *CLEARANCE_DEG)  # (32c)
    return knife_edge_db(0.036 * root) - knife_edge_db(nu)  # (32a)


def scatter_field(paths: Paths, km: Floats) -> Values:
    """Step 13: troposcatter, under which no field falls."""
    if paths.tx_horizon_deg is None or paths.rx_horizon_deg is None:
        return -np.inf
    horizons_deg = paths.tx_horizon_deg + paths.rx_horizon_deg
    angle_deg: Floats = np.maximum(np.degrees(km / _EFFECTIVE_EARTH_KM) + horizons_deg, 0)  # (35)
    lg_f = lg(paths.frequency_mhz)
    frequency_db = 5 * lg_f - 2.5 * (lg_f - 3.3) ** 2  # (36a)
    median = 24.4 - 20 * lg(km) - 10 * angle_deg - frequency_db + 0.15 * _SURFACE_REFRACTIVITY
    return median + scatter_enhancement_db(paths.time_pct)  # (36)


def receiver_height_db(paths: Paths, km: Floats, h1_m: Floats) -> Values:
    """The correction for the receiver's height (step 14)."""
    if paths.rx_area == Area.RURAL:
        return _height_gain_db(paths, paths.rx_height_m)  # (28b)
    if paths.rx_area == Area.SEA:
        return _by_the_sea_db(paths, km, h1_m)
    return _among_buildings_db(paths, km, h1_m)


def _height_gain_db(paths: Paths, height_m: Values, over_m: Values = _CURVES_RX_HEIGHT_M) -> Floats:
    return (3.2 + 6.2 * lg(paths.frequency_mhz)) * lg(height_m / over_m)  # (28b), (28f)


def _by_the_sea_db(paths: Paths, km: Floats, h1_m: Floats) -> Floats:
    clear_km = fresnel_distance_km(paths.frequency_mhz, h1_m, paths.rx_height_m)
    d10_km = fresnel_distance_km(paths.frequency_mhz, h1_m, _CURVES_RX_HEIGHT_M)
    in_full = (paths.rx_height_m >= _CURVES_RX_HEIGHT_M) | (km >= d10_km)
    share = np.where(in_full, 1, np.maximum(log_weight(km, clear_km, d10_km), 0))  # (29a), (29b)
    return _height_gain_db(paths, paths.rx_height_m) * share


def _among_buildings_db(paths: Paths, km: Floats, h1_m: Floats) -> Floats:
    given_m = paths.rx_clutter_m
    clutter_m = _USUAL_CLUTTER_M[paths.rx_area] if given_m is None else given_m
    seen_m = np.maximum((1000 * km * clutter_m - 15 * h1_m) / (1000 * km - 15), 1)  # (27)
    under = 6.03 - knife_edge_db(_clutter_nu(paths, seen_m - paths.rx_height_m))  # (28a)
    over = _height_gain_db(paths, paths.rx_height_m, seen_m)  # (28b)
    low_clutter_db = _height_gain_db(paths, np.minimum(seen_m, _CURVES_RX_HEIGHT_M))
    return np.where(paths.rx_height_m < seen_m, under, over) + low_clutter_db


def _clutter_nu(paths: Paths, depth_m: Values) -> Floats:
    """ν for an antenna so far under the clutter, negative when it is above: (28c), (30b)."""
    angle_deg = np.degrees(np.arctan(depth_m / 27))
    nu = 0.0108 * np.sqrt(paths.frequency_mhz * depth_m * angle_deg)
    return np.asarray(np.copysign(nu, depth_m))


def transmitter_clutter_db(paths: Paths) -> Values:
    """The correction for clutter around the transmitter (step 15)."""
    if paths.tx_clutter_m is None:
        return 0.0
    return -knife_edge_db(_clutter_nu(paths, paths.tx_clutter_m - paths.tx_height_m))  # (30a)


def slope_db(paths: Paths, km: Floats) -> Floats:
    """The correction for the path's slope (step 16)."""
    return 20 * lg(km / slope_distance_km(paths, km))  # (37)


def on_short_paths(paths: Paths, field: Values) -> Values:
    """Step 17: under 1 km, join the field at 1 km to free space at 40 m."""
    is_short = paths.distance_km < CURVES_START_KM
    if not np.any(is_short):
        return field
    slope_km, start_km, end_km = (
        slope_distance_km(paths, km) for km in (paths.distance_km, _FREE_SPACE_KM, CURVES_START_KM)
    )
    joined = between(free_space_field(start_km), field, log_weight(slope_km, start_km, end_km))
    short = np.where(paths.distance_km <= _FREE_SPACE_KM, free_space_field(slope_km), joined)
    return np.where(is_short, short, field)  # (38a), (38b)


def locations_db(paths: Paths) -> Values:
    """The correction for the percentage of locations (step 18)."""
    if paths.rx_area == Area.SEA or np.all(paths.locations_pct == 50):
        return 0.0
    sigma_db: Values = _LOCATION_SIGMA_DB[paths.rx_area]
    if paths.square_side_m is not None:
        sigma_db = (0.024 * paths.frequency_mhz / 1000 + 0.52) * paths.square_side_m**0.28  # (34)
    return sigma_db * normal_deviate(paths.locations_pct)  # (33)
