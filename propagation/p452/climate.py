"""How much of a path is land or sea, and how often its air is anomalous (section 3.2.1)."""

from typing import NamedTuple

import numpy as np

from propagation.arrays import Bools, Floats, Values
from propagation.p452.paths import EARTH_RADIUS_KM, Profiles, Zone
from propagation.validity import require, require_coordinates


class Climate(NamedTuple):
    sea_fraction: Floats  # ω
    inland_factor: Floats  # τ
    anomalous_pct: Floats  # β0


def midpoint_latitude_deg(
    tx_lat_deg: Values,
    tx_lon_deg: Values,
    rx_lat_deg: Values,
    rx_lon_deg: Values,
    length_km: Values,
) -> Floats:
    """The latitude after half of `length_km` on the great circle toward the receiver."""
    require_coordinates(tx_lat_deg, tx_lon_deg)
    require_coordinates(rx_lat_deg, rx_lon_deg)
    tx, rx = np.radians(tx_lat_deg), np.radians(rx_lat_deg)
    east = np.radians(rx_lon_deg - tx_lon_deg)
    bearing = np.arctan2(
        np.cos(rx) * np.sin(east), np.cos(tx) * np.sin(rx) - np.sin(tx) * np.cos(rx) * np.cos(east)
    )
    arc = length_km / (2 * EARTH_RADIUS_KM)
    sine = np.sin(tx) * np.cos(arc) + np.cos(tx) * np.sin(arc) * np.cos(bearing)
    return np.asarray(np.degrees(np.arcsin(sine)))


def climate_of(profiles: Profiles, midpoint_lat_deg: Values) -> Climate:
    sea_fraction, land_km, inland_km = _stretches(profiles)
    tau = 1 - np.exp(-4.12e-4 * inland_km**2.41)  # (3a)
    by_land = 10 ** (-land_km / (16 - 6.6 * tau)) + 10 ** (-5 * (0.496 + 0.354 * tau))
    mu1 = np.minimum(by_land**0.2, 1)  # (3)
    latitude = np.abs(midpoint_lat_deg)
    temperate = 10 ** (1.67 - 0.015 * latitude) * mu1 ** (1 + 0.0176 * latitude - 0.935)
    return Climate(sea_fraction, tau, np.where(latitude <= 70, temperate, 4.17 * mu1**1.3))  # (2)


def _stretches(profiles: Profiles) -> tuple[Floats, Floats, Floats]:
    """ω (7), and the longest unbroken stretches of land (dtm) and of inland (dlm)."""
    km, zone = profiles.distance_km, np.asarray(profiles.zone)
    length_km, is_inland = km[:, -1], zone == Zone.INLAND.value
    if is_inland.all():
        return np.zeros_like(length_km), length_km, length_km
    is_land = is_inland | (zone == Zone.COASTAL.value)
    require(is_land | (zone == Zone.SEA.value), "a zone must be 1 (coastal), 2 (inland) or 3 (sea)")
    all_land_km, land_km = _total_and_longest_km(km, is_land)
    _, inland_km = _total_and_longest_km(km, is_inland)
    return 1 - all_land_km / length_km, land_km, inland_km


def _total_and_longest_km(km: Floats, chosen: Bools) -> tuple[Floats, Floats]:
    """The total length of the chosen samples on each path, and their longest unbroken stretch.

    Each sample owns the ground up to the midpoints with its neighbours.
    """
    count, samples = km.shape
    changes = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
    path, after = np.divmod(changes, samples + 1)
    edges_km = (km[path, np.maximum(after - 1, 0)] + km[path, np.minimum(after, samples - 1)]) / 2
    runs_km = edges_km[1::2] - edges_km[::2]
    total_km, longest_km = np.zeros((2, count))
    np.add.at(total_km, path[::2], runs_km)
    np.maximum.at(longest_km, path[::2], runs_km)
    return total_km, longest_km
