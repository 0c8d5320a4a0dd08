"""The level of a sector's signal at a mobile receiver, and what is kept to compute it again."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from bot.study.ground import Ground
from bot.study.radio.grid import Grid, Points, Tile
from bot.study.radio.models import Models
from bot.study.radio.radial_loss import FlatCurves, FlatLoss, RadialLoss, Singles, TerrainLoss
from bot.study.radio.sectors import Mast, Radio
from bot.study.radio.waters import Waters
from config.study import StudyRules
from propagation.arrays import Floats, Indices
from propagation.geodesy import Chart, earth_centred_km

# These bound a study's memory: a sight of a tile is 0.2 MB, and a `TerrainLoss` 1 to 2 MB.
_KEPT_SIGHTS = 1500
_KEPT_RADIAL_LOSSES = 800
_NEPERS_PER_DB = math.log(10) / 10
NOTHING_MW = 1e-30


class Signal(NamedTuple):
    """How often a level is exceeded, and how far from its mast it counts."""

    time_pct: float
    within_km: float


class Sight(NamedTuple):
    bearing_deg: Singles
    below_horizon_deg: Singles
    loss_db: Singles


class Site(NamedTuple):
    chart: Chart
    waters: Waters


class Levels:
    def __init__(self, rules: StudyRules, ground: Ground) -> None:
        self.rules, self.ground = rules, ground
        self.models = Models(rules, ground)
        self.grid = Grid(rules.co_channel.grid_m / 1000)
        receiver = rules.receiver
        self.wanted = Signal(receiver.wanted_time_pct, rules.co_channel.service_within_km)
        self.interfering = Signal(receiver.interfering_time_pct, math.inf)
        # P.452 losses, by transmitter and frequency, then by receiver and time percentage.
        self.fixed_losses_db = defaultdict[tuple[Mast, float], dict[tuple[Mast, float], float]](
            dict
        )
        self._site = lru_cache(None)(lambda *place: Site(Chart(*place), Waters(Chart(*place))))
        self._curves = lru_cache(_KEPT_RADIAL_LOSSES)(partial(FlatCurves, self.models))
        self._radial_loss = lru_cache(_KEPT_RADIAL_LOSSES)(self._new_radial_loss)
        # Every cure looks again from the request's masts. Those of the register are used once.
        self._sights = {
            "request": lru_cache(_KEPT_SIGHTS)(self._look),
            "register": lru_cache(1)(self._look),
        }
        self._least_loss_db: dict[tuple[Mast, float, Signal, Tile], float] = {}

    def at(self, radio: Radio, points: Points, signal: Signal) -> Singles:
        """The level in dBm at each point."""
        sight = self._sights[radio.inputs.role](radio.mast, radio.shared_mhz, signal, points)
        gain_db = radio.relative_gain_db(sight.bearing_deg, sight.below_horizon_deg)  # type: ignore[arg-type]
        return np.asarray(gain_db - sight.loss_db + self._budget_dbm(radio), dtype=np.float32)

    def aimed_at(self, radio: Radio, points: Points, signal: Signal) -> Singles:
        """The most that any azimuth, tilt and channel could give at each point."""
        sight = self._sights[radio.inputs.role](radio.mast, radio.shared_mhz, signal, points)
        return self._budget_dbm(radio) + radio.retuning_db - sight.loss_db

    def most_dbm(self, radio: Radio, tile: Tile, km: float, signal: Signal) -> float:
        """What it could give in a tile `km` away, if it pointed straight at it."""
        key = radio.mast, radio.shared_mhz, signal, tile
        if key not in self._least_loss_db:
            radials = tile.radials_from(self._site(*radio.mast[:2]).chart, km)
            self._least_loss_db[key] = self._radial_loss(*key[:2], signal.time_pct).least_loss_db(
                radials, max(km - tile.radius_km, 0), km + tile.radius_km
            )
        return self._budget_dbm(radio) + radio.retuning_db - self._least_loss_db[key]

    def _budget_dbm(self, radio: Radio) -> float:
        return radio.budget_dbm + self.rules.receiver.gain_dbi

    def _new_radial_loss(self, mast: Mast, frequency_mhz: float, time_pct: float) -> RadialLoss:
        waters = self._site(*mast[:2]).waters
        if self.models.site_ground_m(mast) is None:
            curves = self._curves(mast.height_m, frequency_mhz, time_pct)
            return FlatLoss(curves, waters, self.models)
        return TerrainLoss(self.models, mast, frequency_mhz, time_pct, waters)

    def _look(self, mast: Mast, frequency_mhz: float, signal: Signal, points: Points) -> Sight:
        bearing_deg, km = points.seen_from(self._site(*mast[:2]).chart)
        loss_db, rise_m = self._radial_loss(mast, frequency_mhz, signal.time_pct).toward(
            bearing_deg, km
        )
        loss_db[km > signal.within_km] = np.inf
        drop_km = (np.float32(mast.height_m - self.rules.receiver.height_m) - rise_m) / 1000
        return Sight(bearing_deg, np.arctan2(drop_km, km) * np.float32(180 / np.pi), loss_db)


class Fleet:
    """Some radios, and which of them can be heard in a tile."""

    def __init__(self, radios: Sequence[Radio], levels: Levels) -> None:
        self.radios, self.levels = radios, levels
        self.centred_km = positions_km(radios)
        # The register is the same in every trial of a cure, so its results are worth keeping.
        self.is_register = any(radio.inputs.role == "register" for radio in radios)

    def heard_in(self, tile: Tile, signal: Signal, floor_dbm: float) -> tuple[Indices, Floats]:
        """Return the radios that may reach `floor_dbm` in a tile, and the most each may give."""
        distance_km = np.linalg.norm(self.centred_km - tile.centred_km[:, None], axis=0)
        reach_km = min(signal.within_km, self.levels.rules.zone.neighbours_within_km)
        near = np.flatnonzero(distance_km < reach_km + tile.radius_km)
        most_dbm = np.array(
            [
                self.levels.most_dbm(self.radios[i], tile, distance_km[i], signal)
                for i in near.tolist()
            ]
        )
        return near[most_dbm >= floor_dbm], most_dbm[most_dbm >= floor_dbm]

    def serving(self, tile: Tile) -> Indices:
        """Return the radios that may give service in a tile."""
        return self.heard_in(tile, self.levels.wanted, self.levels.rules.co_channel.service_dbm)[0]

    def levels_dbm(self, chosen: Indices, tile: Tile, signal: Signal) -> Singles:
        """Return the levels at a tile's points, with a row for each chosen radio."""
        rows = np.empty((len(chosen), len(tile.points)), dtype=np.float32)
        radios = [self.radios[index] for index in chosen.tolist()]
        for row, radio in sorted(enumerate(radios), key=lambda each: each[1].mast):
            rows[row] = self.levels.at(radio, tile.points, signal)
        return rows


def positions_km(radios: Sequence[Radio]) -> Floats:
    return earth_centred_km([r.mast.lat_deg for r in radios], [r.mast.lon_deg for r in radios])


def milliwatts(level_dbm: Singles | Floats | float) -> Singles:
    return into_milliwatts(np.array(level_dbm, dtype=np.float32))


def into_milliwatts(level_dbm: Singles) -> Singles:
    """Convert dBm to milliwatts in place, for an array too large to copy."""
    level_dbm *= _NEPERS_PER_DB
    return np.exp(level_dbm, out=level_dbm)


def decibels(ratio: float) -> float:
    return 10 * math.log10(max(ratio, NOTHING_MW))
