"""Which model gives the loss on which path (5.3), and a record of what each had to assume."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bot.study.ground import Ground, mendable
from bot.study.radio.sectors import Mast
from bot.study.radio.terrain_inputs import Receivers, over_terrain
from config.study import StudyRules
from propagation import borders, p452, p1411, p1546
from propagation.arrays import Bools, Floats, Indices, Values
from propagation.geodesy import Chart
from propagation.terrain import ground_profiles
from propagation.validity import Flag

_SHORT_KM = 1.0
_LOWEST_MAST_M = 1.0  # neither P.1546 nor P.1411 is defined for an antenna on the ground
_TERRAIN_STEP_KM = 0.09  # that of SRTM's 3-second tiles
_FLAT_SAMPLES, _MOST_SAMPLES = 64, 1024
_COASTAL_BELOW_M, _COASTAL_WITHIN_KM = 100, 50  # P.452, Table 2
_PATHS_AT_ONCE = 256
# A site, and places all around it where P.1546 takes the ground's mean, as longitude + i latitude.
_AROUND_DEG = np.append(0, np.outer([0.03, 0.08, 0.13], np.exp(2j * np.pi * np.arange(12) / 12)))
_OPEN_GROUND: dict[str, Any] = {"clearance_deg": 0.0, "rx_horizon_deg": 0.0, "tx_horizon_deg": 0.0}


class Models:
    def __init__(self, rules: StudyRules, ground: Ground) -> None:
        self._rules, self._ground = rules, ground
        self.used: set[str] = set()  # the keys of the assumptions that the result must state
        self.flags: set[Flag] = set()
        self.missing_tiles: set[str] = set()
        self.site_ground_m = lru_cache(None)(self._site_ground_m)

    def mobile_loss_db(
        self,
        km: Floats,
        height_m: float,
        frequency_mhz: float,
        time_pct: float,
        sea_fraction: Values = 0.0,
    ) -> Floats:
        """The loss along flat radials that are sampled at `km`, which must include 1 km."""
        loss_db = self._loss_db(self._paths(km, height_m, frequency_mhz, time_pct, sea_fraction))
        self.shorten(loss_db, km, height_m, frequency_mhz)
        return loss_db

    def terrain_loss_db(
        self,
        receivers: Receivers,
        height_m: float,
        frequency_mhz: float,
        time_pct: float,
        sea_fraction: Values,
    ) -> Floats:
        """The loss by P.1546 to each receiver. Under 1 km it is for `shorten` to replace."""
        km = receivers.km[receivers.samples]
        paths = self._paths(km, height_m, frequency_mhz, time_pct, sea_fraction)
        return self._loss_db(over_terrain(paths, receivers))

    def shorten(
        self, loss_db: NDArray[np.floating], km: Floats, height_m: float, frequency_mhz: float
    ) -> None:
        """Give the samples under 1 km the loss of P.1411.

        It is held to the loss at 1 km, or the signal would weaken as one walks toward the mast.
        """
        short, height_m = int(np.searchsorted(km, _SHORT_KM)), max(height_m, _LOWEST_MAST_M)
        street_db = self._street_loss_db(km[:short] * 1000, height_m, frequency_mhz / 1000)
        loss_db[..., :short] = np.minimum(street_db, loss_db[..., short : short + 1])

    def least_loss_db(
        self,
        masts: Sequence[Mast],
        km: Floats,
        frequency_mhz: Floats,
        time_pct: float,
        sea_fraction: Floats,
    ) -> Floats:
        """By mast and distance: the loss in its best direction. It is no part of a result."""
        heights_m = np.array([mast.height_m for mast in masts])[:, None]
        paths = self._paths(km, heights_m, frequency_mhz[:, None], time_pct, sea_fraction)
        if self._ground.terrain:
            highest_m = heights_m + self._rise_over_surroundings_m(masts)[:, None]
            paths = replace(
                paths, tx_height_m=np.maximum(highest_m, _LOWEST_MAST_M), **_OPEN_GROUND
            )
        return p1546.basic_loss(paths, self._ground.curves).db

    @mendable()
    def _rise_over_surroundings_m(self, masts: Sequence[Mast]) -> Floats:
        assert self._ground.terrain
        lat_deg, lon_deg, _ = np.array(masts).T[:, :, None]
        around = self._ground.terrain.ground(lat_deg + _AROUND_DEG.imag, lon_deg + _AROUND_DEG.real)
        own_m = around.height_m[:, :1]
        return np.asarray(np.nan_to_num(own_m - around.height_m).max(axis=1))

    def _paths(
        self, km: Floats, height_m: Values, mhz: Values, time_pct: float, sea_fraction: Values
    ) -> p1546.Paths:
        return p1546.Paths(
            distance_km=km,
            frequency_mhz=mhz,
            time_pct=time_pct,
            tx_height_m=np.maximum(height_m, _LOWEST_MAST_M),
            rx_height_m=self._rules.receiver.height_m,
            sea_fraction=sea_fraction,
        )

    def _loss_db(self, paths: p1546.Paths) -> Floats:
        loss = p1546.basic_loss(paths, self._ground.curves)
        self.flags.update(loss.flags)
        return loss.db

    def _street_loss_db(self, ground_m: Floats, height_m: float, frequency_ghz: float) -> Floats:
        rule, receiver_m = self._rules.short_paths, self._rules.receiver.height_m
        direct_m = np.hypot(ground_m, height_m - receiver_m)
        if receiver_m < rule.roof_m < height_m:
            street = p1411.Street(
                frequency_ghz=frequency_ghz,
                distance_m=direct_m,
                tx_height_m=height_m,
                rx_height_m=receiver_m,
                roof_height_m=rule.roof_m,
                width_m=rule.street_m,
                angle_deg=rule.street_angle_deg,
            )
            return p1411.suburban_loss(street).db
        self.used.add("general-street")
        is_below = max(height_m, receiver_m) <= rule.roof_m
        setting = p1411.Setting.BELOW_IN_SIGHT if is_below else p1411.Setting.OVER_IN_SIGHT
        return p1411.site_general_loss(setting, frequency_ghz=frequency_ghz, distance_m=direct_m).db

    def fixed_loss_db(
        self, tx: Mast, receivers: Sequence[Mast], km: Floats, frequency_mhz: float, time_pct: float
    ) -> Floats:
        """P.452 between one mast and several, which are `km` away. It is the same both ways."""
        ends = np.array(receivers)
        batches = (slice(n, n + _PATHS_AT_ONCE) for n in range(0, len(km), _PATHS_AT_ONCE))
        return np.concatenate(
            [self._fixed_loss_db(tx, ends[b], km[b], frequency_mhz, time_pct) for b in batches]
        )

    def _fixed_loss_db(
        self, tx: Mast, ends: Floats, km: Floats, frequency_mhz: float, time_pct: float
    ) -> Floats:
        lat_deg, lon_deg, height_m = ends.T
        if self._ground.terrain:
            samples = int(np.clip(km.max() / _TERRAIN_STEP_KM, _FLAT_SAMPLES, _MOST_SAMPLES))
            ground_m = self._profiles_m(tx, lat_deg, lon_deg, samples)
        else:
            ground_m = np.zeros((len(km), _FLAT_SAMPLES))
        share = np.linspace(0, 1, ground_m.shape[1])
        along_km = np.outer(km, share)
        is_wet = borders.is_water(
            tx.lat_deg + np.outer(lat_deg - tx.lat_deg, share),
            tx.lon_deg + np.outer(lon_deg - tx.lon_deg, share),
        )
        paths = p452.Paths(
            frequency_ghz=frequency_mhz / 1000,
            time_pct=time_pct,
            tx_height_m=max(tx.height_m, _LOWEST_MAST_M),
            rx_height_m=np.maximum(height_m, _LOWEST_MAST_M),
            midpoint_lat_deg=(tx.lat_deg + lat_deg) / 2,
            refractivity_lapse=self._rules.fixed_paths.refractivity_lapse,
            surface_refractivity=self._rules.fixed_paths.surface_refractivity,
            tx_coast_km=_to_water_km(along_km, is_wet),
            rx_coast_km=_to_water_km(along_km, is_wet[:, ::-1]),
        )
        zone = _zones(along_km, ground_m, is_wet)
        loss = p452.basic_loss(paths, p452.Profiles(along_km, ground_m, zone=zone))
        self.flags.update(loss.flags)
        self.used.add("fixed-model")
        return loss.db

    def ground_m(self, mast: Mast, bearings_deg: Indices, km: Floats) -> Floats:
        """The ground at `km` along each of these bearings."""
        lat_deg, lon_deg = Chart(*mast[:2]).along(bearings_deg, km[-1])
        return self._profiles_m(mast, lat_deg, lon_deg, km / km[-1])

    @mendable()
    def _site_ground_m(self, mast: Mast) -> float | None:
        """Return the ground's height at a mast, or None where no tile covers the site.

        A void at its very foot is bridged, as any other.
        """
        if self._ground.terrain is None:
            return None
        site = self._ground.terrain.ground(mast.lat_deg, mast.lon_deg)
        self.missing_tiles.update(site.missing_tiles)
        return None if site.missing else float(site.height_m)

    @mendable()
    def _profiles_m(
        self, mast: Mast, lat_deg: Floats, lon_deg: Floats, samples: int | Floats
    ) -> Floats:
        assert self._ground.terrain
        profiles = ground_profiles(
            self._ground.terrain, *mast[:2], lat_deg, lon_deg, samples=samples
        )
        self.missing_tiles.update(profiles.missing_tiles)
        if profiles.void.any():
            self.used.add("voids")
        return profiles.height_m


def _to_water_km(along_km: Floats, is_wet: Bools) -> Floats:
    return np.asarray(along_km.min(axis=1, where=is_wet, initial=p452.paths.NO_COAST_KM))


def _zones(along_km: Floats, ground_m: Floats, is_wet: Bools) -> NDArray[np.intp]:
    """Return the P.452 zone of each sample.

    Low land near the water that the path crosses is coastal.
    """
    behind_km = along_km - np.maximum.accumulate(np.where(is_wet, along_km, -np.inf), axis=1)
    next_km = np.minimum.accumulate(np.where(is_wet, along_km, np.inf)[:, ::-1], axis=1)[:, ::-1]
    is_near = np.minimum(behind_km, next_km - along_km) < _COASTAL_WITHIN_KM
    is_coastal = is_near & (ground_m < _COASTAL_BELOW_M)
    return np.select([is_wet, is_coastal], [p452.Zone.SEA, p452.Zone.COASTAL], p452.Zone.INLAND)
