"""Which model gives the loss on which path (5.3), and a record of what each had to assume."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from bot.study.ground import Ground, mendable
from bot.study.radio.sectors import Mast
from bot.study.radio.terrain_inputs import over_terrain
from config.study import StudyRules
from propagation import borders, p452, p1411, p1546
from propagation.arrays import Bools, Floats, Values
from propagation.terrain import ground_profiles
from propagation.validity import Flag

_SHORT_KM = 1.0
_LOWEST_MAST_M = 1.0  # neither P.1546 nor P.1411 is defined for an antenna on the ground
_TERRAIN_STEP_KM = 0.09  # that of SRTM's 3-second tiles
_FLAT_SAMPLES, _MOST_SAMPLES = 64, 1024
_COASTAL_BELOW_M, _COASTAL_WITHIN_KM = 100, 50  # P.452, Table 2
_PATHS_AT_ONCE = 256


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
        ground_m: Floats | None = None,
    ) -> Floats:
        """The loss along radials that are sampled at `km`, which must include 1 km."""
        height_m = max(height_m, _LOWEST_MAST_M)
        paths = p1546.Paths(
            distance_km=km,
            frequency_mhz=frequency_mhz,
            time_pct=time_pct,
            tx_height_m=height_m,
            rx_height_m=self._rules.receiver.height_m,
            sea_fraction=sea_fraction,
        )
        if ground_m is not None:
            paths = over_terrain(paths, km, ground_m)
        loss = p1546.basic_loss(paths, self._ground.curves)
        self.flags.update(loss.flags)
        # Held to the loss at 1 km, or the signal would weaken as one walks toward the mast.
        short = int(np.searchsorted(km, _SHORT_KM))
        street_db = self._street_loss_db(km[:short] * 1000, height_m, frequency_mhz / 1000)
        loss.db[..., :short] = np.minimum(street_db, loss.db[..., short : short + 1])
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
        """P.452 from one mast to several, which are `km` away."""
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

    def ground_m(self, mast: Mast, lat_deg: Floats, lon_deg: Floats, km: Floats) -> Floats:
        """The ground at `km` on the way to each of these ends."""
        samples = int(km[-1] / _TERRAIN_STEP_KM) + 2
        even_m = self._profiles_m(mast, lat_deg, lon_deg, samples)
        even_km = np.linspace(0, km[-1], samples)
        return np.array([np.interp(km, even_km, row) for row in even_m])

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
    def _profiles_m(self, mast: Mast, lat_deg: Floats, lon_deg: Floats, samples: int) -> Floats:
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
