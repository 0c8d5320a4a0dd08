"""The inputs of P.1546, and the geometry that follows from them alone."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from propagation.arrays import Floats, Values
from propagation.formulas import between, lg

# The effective height is taken over the ground between these distances (section 3).
NEAR_KM, FAR_KM = 3.0, 15.0


class Area(StrEnum):
    """What surrounds the receiver. SEA is on the water, or a shore open to the transmitter."""

    RURAL = "Rural"
    SUBURBAN = "Suburban"
    URBAN = "Urban"
    DENSE_URBAN = "Dense Urban"
    SEA = "Sea"


class Water(StrEnum):
    COLD = "cold_sea"
    WARM = "warm_sea"


@dataclass(frozen=True, kw_only=True)
class Paths:
    """Any number of paths: the numbers broadcast together. None skips an optional step."""

    distance_km: Values  # d, horizontal
    frequency_mhz: Values
    time_pct: Values
    tx_height_m: Values  # ha, above ground
    rx_height_m: Values  # h2, above ground
    sea_fraction: Values = 0.0  # of the length, from 0 to 1
    water: Water = Water.WARM
    rx_area: Area = Area.RURAL
    rx_clutter_m: Values | None = None  # R2; by default what is usual in the area
    tx_clutter_m: Values | None = None  # R1
    locations_pct: Values = 50.0
    square_side_m: Values | None = None  # wa, over which locations vary; with terrain data only

    # What `with_terrain` takes from a profile. Without these the ground is flat.
    effective_height_m: Values | None = None  # heff; by default tx_height_m
    short_path_height_m: Values | None = None  # hb, which replaces heff under 15 km
    clearance_deg: Values | None = None  # θtca, at the receiver
    tx_horizon_deg: Values | None = None  # θeff1, for troposcatter
    rx_horizon_deg: Values | None = None  # θeff2
    tx_ground_m: Values = 0.0  # above sea level
    rx_ground_m: Values = 0.0


def transmitter_height_m(paths: Paths) -> Floats:
    """The transmitter's height h1, before the Recommendation's limits on it (section 3)."""
    effective = paths.effective_height_m
    if effective is None:
        effective = paths.tx_height_m
    short = paths.short_path_height_m
    if short is None:
        share = np.maximum(paths.distance_km - NEAR_KM, 0) / (FAR_KM - NEAR_KM)
        short = between(paths.tx_height_m, effective, share)  # (4), (5)
    return np.where((paths.distance_km >= FAR_KM) | (paths.sea_fraction == 1), effective, short)


def slope_distance_km(paths: Paths, distance_km: Values) -> Floats:
    drop_m = paths.tx_height_m + paths.tx_ground_m - (paths.rx_height_m + paths.rx_ground_m)
    return np.asarray(np.sqrt(distance_km**2 + 1e-6 * drop_m**2))  # (37a), (37b)


def free_space_field(distance_km: Values) -> Floats:
    return 106.9 - 20 * lg(distance_km)  # (2)


def sea_enhancement_db(distance_km: Values, time_pct: Values) -> Floats:
    return np.asarray(2.38 * (1 - np.exp(-distance_km / 8.94)) * lg(50 / time_pct))  # (3)


def maximum_field(paths: Paths, distance_km: Values) -> Floats:
    """The maximum field Emax, slope included."""
    field = free_space_field(slope_distance_km(paths, distance_km))  # (1a)
    if not np.any(paths.sea_fraction):
        return field
    return field + paths.sea_fraction * sea_enhancement_db(distance_km, paths.time_pct)  # (42)


def fresnel_distance_km(frequency_mhz: Values, h1_m: Values, h2_m: Values) -> Floats:
    """D06: where a smooth-Earth path has just 0.6 of the first Fresnel zone clear."""
    h1_m = np.maximum(h1_m, 0)
    by_frequency = 0.0000389 * frequency_mhz * h1_m * h2_m  # (41a)
    by_horizon = 4.1 * (np.sqrt(h1_m) + np.sqrt(h2_m))  # (41b)
    return np.asarray(np.maximum(by_frequency * by_horizon / (by_frequency + by_horizon), 0.001))


def log_weight(x: Values, start: Values, end: Values) -> Floats:
    """How far x lies from start to end on a logarithmic scale."""
    return lg(x / start) / lg(end / start)
