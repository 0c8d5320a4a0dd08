"""The level of a sector's signal at a mobile receiver, and what is kept to compute it again."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bot.study.fan import Fan, Singles
from bot.study.grid import Grid, Points, Tile
from bot.study.ground import Ground
from bot.study.models import Models
from bot.study.radio import Mast, Radio
from config.study import StudyRules
from propagation.arrays import Floats, Indices
from propagation.geodesy import earth_centred_km

# These bound a study's memory: a sight of a tile is 0.2 MB, and a fan over terrain 1 to 2 MB.
_KEPT_SIGHTS = 1500
_KEPT_FANS = 400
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


class Levels:
    def __init__(self, rules: StudyRules, ground: Ground) -> None:
        self.rules, self.ground = rules, ground
        self.models = Models(rules, ground)
        self.grid = Grid(rules.co_channel.grid_m / 1000)
        receiver = rules.receiver
        self.wanted = Signal(receiver.wanted_time_pct, rules.co_channel.service_within_km)
        self.interfering = Signal(receiver.interfering_time_pct, math.inf)
        self._fan = lru_cache(_KEPT_FANS)(lambda *key: Fan(self.models, *key))
        self._sight = lru_cache(_KEPT_SIGHTS)(self._look)
        self._least_loss_db: dict[tuple[Mast, float, Signal, Tile], float] = {}
        # P.452 losses, by transmitter and frequency, then by receiver and time percentage.
        self.fixed_losses_db = defaultdict[tuple[Mast, float], dict[tuple[Mast, float], float]](
            dict
        )

    def at(self, radio: Radio, points: Points, signal: Signal) -> Singles:
        """The level in dBm at each point."""
        sight = self._sight(radio.mast, radio.shared_mhz, signal, points)
        gain_db = radio.relative_gain_db(sight.bearing_deg, sight.below_horizon_deg)  # type: ignore[arg-type]
        return np.asarray(gain_db - sight.loss_db + self._budget_dbm(radio), dtype=np.float32)

    def most_dbm(self, radio: Radio, tile: Tile, distance_km: float, signal: Signal) -> float:
        """What it could give in a tile if it pointed straight at it."""
        key = radio.mast, radio.shared_mhz, signal, tile
        if key not in self._least_loss_db:
            fan = self._fan(*key[:2], signal.time_pct)
            self._least_loss_db[key] = fan.least_loss_db(
                tile.centred_km, distance_km, tile.radius_km
            )
        return self._budget_dbm(radio) - self._least_loss_db[key]

    def _budget_dbm(self, radio: Radio) -> float:
        return radio.budget_dbm + self.rules.receiver.gain_dbi

    def _look(self, mast: Mast, frequency_mhz: float, signal: Signal, points: Points) -> Sight:
        fan = self._fan(mast, frequency_mhz, signal.time_pct)
        east_km, north_km = (km.astype(np.float32) for km in fan.chart.place(points.centred_km))
        distance_km = np.sqrt(east_km * east_km + north_km * north_km)
        bearing_deg = np.degrees(np.arctan2(east_km, north_km))
        loss_db, rise_m = fan.toward(bearing_deg, distance_km)
        loss_db[distance_km > signal.within_km] = np.inf
        drop_m = np.float32(mast.height_m - self.rules.receiver.height_m) - rise_m
        return Sight(bearing_deg, np.degrees(np.arctan2(drop_m, distance_km * 1000)), loss_db)


class Fleet:
    """Some radios, and which of them can be heard in a tile."""

    def __init__(self, radios: Sequence[Radio], levels: Levels) -> None:
        self.radios, self.levels = radios, levels
        self.centred_km = positions_km(radios)

    def heard_in(self, tile: Tile, signal: Signal, floor_dbm: float) -> tuple[Indices, Floats]:
        """Those that may reach `floor_dbm` there, and the most that each may give."""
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
        """Those that may give service there."""
        return self.heard_in(tile, self.levels.wanted, self.levels.rules.co_channel.service_dbm)[0]

    def levels_dbm(self, chosen: Indices, tile: Tile, signal: Signal) -> Singles:
        """A row for each chosen radio."""
        rows = np.empty((len(chosen), len(tile.points)), dtype=np.float32)
        for row, index in zip(rows, chosen, strict=True):
            row[:] = self.levels.at(self.radios[index], tile.points, signal)
        return rows


def positions_km(radios: Sequence[Radio]) -> Floats:
    return earth_centred_km([r.mast.lat_deg for r in radios], [r.mast.lon_deg for r in radios])


def milliwatts(level_dbm: Singles | Floats | float) -> Singles:
    return np.asarray(np.exp(np.asarray(level_dbm, dtype=np.float32) * _NEPERS_PER_DB))


def decibels(ratio: float) -> float:
    return 10 * math.log10(max(ratio, NOTHING_MW))
