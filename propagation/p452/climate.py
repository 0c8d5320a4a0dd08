"""How much of a path is land or sea, and how often its air is anomalous (section 3.2.1)."""

from dataclasses import dataclass

import numpy as np

from propagation.arrays import Bools, Floats, Values
from propagation.p452.paths import EARTH_RADIUS_KM, Profiles, Zone
from propagation.validity import require_coordinates


@dataclass(frozen=True)
class Climate:
    sea_fraction: Values  # ω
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


def _stretches(profiles: Profiles) -> tuple[Values, Floats, Floats]:
    """ω (7), and the longest unbroken stretches of land (dtm) and of inland (dlm)."""
    km, zone = profiles.distance_km, np.asarray(profiles.zone)
    length_km = km[:, -1]
    if np.all(zone == Zone.INLAND):
        return 0.0, length_km, length_km
    # Each sample owns the ground up to the midpoints with its neighbours.
    edges_km = np.concatenate([km[:, :1], (km[:, 1:] + km[:, :-1]) / 2, km[:, -1:]], axis=1)
    is_sea = zone == Zone.SEA
    sea_km = (np.diff(edges_km) * is_sea).sum(axis=1)
    return (
        sea_km / length_km,
        _longest_km(edges_km[:, 1:], broken=is_sea),
        _longest_km(edges_km[:, 1:], broken=zone != Zone.INLAND),
    )


def _longest_km(ends_km: Floats, broken: Bools) -> Floats:
    last_break_km = np.maximum.accumulate(ends_km * broken, axis=1)
    return np.asarray((ends_km - last_break_km).max(axis=1))
