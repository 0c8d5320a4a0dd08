"""The level of a sector's signal at a mobile receiver."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from bot.study.ground import Ground
from bot.study.radio.grid import Grid, Points, Singles
from bot.study.radio.models import Models
from bot.study.radio.radial_loss import FlatCurves, FlatLoss, RadialLoss, TerrainLoss
from bot.study.radio.sectors import Mast, Radio
from bot.study.radio.waters import Waters
from config.study import StudyRules
from propagation.arrays import Floats, Indices
from propagation.geodesy import Chart, earth_centred_km

_KEPT_CURVES = 800
_NEPERS_PER_DB = math.log(10) / 10
_DEGREES = np.float32(180 / np.pi)
NOTHING_MW = 1e-30


class Signal(NamedTuple):
    """How often a level is exceeded, and how far from its mast it counts."""

    time_pct: float
    within_km: float


class Sight(NamedTuple):
    """What a mast sees of those points that are within its reach."""

    points: Indices
    bearing_deg: Singles
    below_horizon_deg: Singles
    loss_db: Singles


class Levels:
    """The models and the ground of one study, with what they have computed of each site."""

    def __init__(self, rules: StudyRules, ground: Ground) -> None:
        self.rules, self.ground = rules, ground
        self.models = Models(rules, ground)
        self.grid = Grid(rules.co_channel.grid_m / 1000, rules.open_water.beyond_shore_m / 1000)
        receiver = rules.receiver
        self.wanted = Signal(receiver.wanted_time_pct, rules.co_channel.service_within_km)
        self.interfering = Signal(receiver.interfering_time_pct, rules.zone.neighbours_within_km)
        self.chart = lru_cache(None)(Chart)
        self._waters = lru_cache(None)(Waters)
        self._curves = lru_cache(_KEPT_CURVES)(partial(FlatCurves, self.models))
        # The sectors of a mast come one after another, and each is tried in many ways.
        self._whole_sight = lru_cache(8)(self.look)

    def at(self, radio: Radio, points: Points, signal: Signal) -> Singles:
        """The level in dBm at each point, however far."""
        sight = self._whole_sight(radio.mast, radio.shared_mhz, signal, points, math.inf)
        return self.in_sight(radio, sight)

    def in_sight(self, radio: Radio, sight: Sight) -> Singles:
        gain_db = radio.relative_gain_db(sight.bearing_deg, sight.below_horizon_deg)  # type: ignore[arg-type]
        return np.asarray(gain_db - sight.loss_db + self.budget_dbm(radio), dtype=np.float32)

    def budget_dbm(self, radio: Radio) -> float:
        return radio.budget_dbm + self.rules.receiver.gain_dbi

    def look(
        self, mast: Mast, frequency_mhz: float, signal: Signal, points: Points, within_km: float
    ) -> Sight:
        chart = self.chart(*mast[:2])
        east_km, north_km = points.offsets_km(chart)
        squared = east_km * east_km + north_km * north_km
        near = np.flatnonzero(squared <= within_km**2)
        if len(near) < len(squared):
            east_km, north_km, squared = east_km[near], north_km[near], squared[near]
        bearing_deg, km = np.arctan2(east_km, north_km) * _DEGREES, np.sqrt(squared)
        if not near.size:
            return Sight(near, km, km, km)
        loss = self._radial_loss(mast, frequency_mhz, signal.time_pct, self._waters(chart))
        loss_db, rise_m = loss.toward(bearing_deg, km)
        drop_km = (np.float32(mast.height_m - self.rules.receiver.height_m) - rise_m) / 1000
        return Sight(near, bearing_deg, np.arctan2(drop_km, km) * _DEGREES, loss_db)

    def _radial_loss(
        self, mast: Mast, frequency_mhz: float, time_pct: float, waters: Waters
    ) -> RadialLoss:
        if self.models.site_ground_m(mast) is None:
            curves = self._curves(mast.height_m, frequency_mhz, time_pct)
            return FlatLoss(curves, waters, self.models)
        return TerrainLoss(self.models, mast, frequency_mhz, time_pct, waters)


def positions_km(masts: Sequence[Mast]) -> Floats:
    return earth_centred_km([mast.lat_deg for mast in masts], [mast.lon_deg for mast in masts])


def distances_km(these_km: Floats, those_km: Floats) -> Floats:
    """Return the distance from each of some earth-centred places to each of some others."""
    return np.asarray(np.linalg.norm(these_km[:, :, None] - those_km[:, None, :], axis=0))


def within_range(radios: Sequence[Radio], others: Sequence[Radio], km: float) -> list[Radio]:
    """Return the radios that are at most so far from one of the others."""
    if not (radios and others):
        return []
    places_km = positions_km(list({radio.mast for radio in others}))
    nearest_km = distances_km(positions_km([radio.mast for radio in radios]), places_km).min(axis=1)
    return list(compress(radios, nearest_km <= km))


def milliwatts(level_dbm: Singles | Floats | float) -> Singles:
    nepers = np.asarray(level_dbm, dtype=np.float32) * np.float32(_NEPERS_PER_DB)
    return np.asarray(np.exp(nepers))


def decibels(ratio: float) -> float:
    return 10 * math.log10(max(ratio, NOTHING_MW))
