"""A sector made ready for computing: its mast, its antenna and its channels."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from bot.study.radio.spectrum import Channels, channels_of
from bot.study.results import Inputs, Side, Station
from config.model import UserError
from config.rulebook import Rulebook
from forms.sector import Action, Sector, Technology
from propagation.antenna import DefaultPattern, MeasuredPattern, Pattern, read_msi
from propagation.antenna.patterns import DIPOLE_DBI, FULL_CIRCLE_DEG
from propagation.arrays import Floats, Values
from propagation.validity import PropagationError

_DBM_PER_DBW = 30
# The sectors of a mast share the paths computed for the nearest multiple of this, and differ by
# the free-space term. The rest of the difference is under 0.05 dB.
_SHARED_MHZ = 25
_RADIO_FIELDS = ("technology", "erp_dbw", "gain_dbd", "azimuth_deg", "beamwidth_deg", "height_m")


class Mast(NamedTuple):
    lat_deg: float
    lon_deg: float
    height_m: float


@dataclass(frozen=True, eq=False)
class Radio:
    """A sector made ready for computing.

    Compared by identity, so that it is a cheap key for what was computed about it.
    """

    station: Station
    inputs: Inputs
    channels: Channels
    pattern: Pattern
    added_tilt_deg: float  # what the pattern does not hold already

    @property
    def sector(self) -> Sector:
        return self.station.sector

    @property
    def label(self) -> str:
        return self.inputs.label

    @cached_property
    def mast(self) -> Mast:
        return Mast(self.inputs.lat_deg, self.inputs.lon_deg, self.inputs.height_m)

    @cached_property
    def shared_mhz(self) -> float:
        return round(self.channels.sends[0].low_mhz / _SHARED_MHZ) * _SHARED_MHZ

    @cached_property
    def budget_dbm(self) -> float:
        """Its e.i.r.p., less the extra loss at its lowest frequency over that at `shared_mhz`."""
        extra_db = 20 * math.log10(self.channels.sends[0].low_mhz / self.shared_mhz)
        return self.inputs.erp_dbw + _DBM_PER_DBW + DIPOLE_DBI - extra_db

    @cached_property
    def retuning_db(self) -> float:
        """The most that it could gain by moving to other channels of its band."""
        lowest_mhz = min(self.inputs.band.low_mhz, self.channels.sends[0].low_mhz)
        return 30 * math.log10(self.channels.sends[0].low_mhz / lowest_mhz) + 0.1

    @property
    def gain_dbi(self) -> float:
        return self.inputs.gain_dbd + DIPOLE_DBI

    def relative_gain_db(self, bearing_deg: Values, below_horizon_deg: Values) -> Floats:
        off_axis_deg = bearing_deg - (self.inputs.azimuth_deg or 0)
        return self.pattern.relative_gain_db(off_axis_deg, below_horizon_deg, self.added_tilt_deg)


class Roster:
    """Prepares the stations of one study, and gives each a label that no other has."""

    def __init__(self, rules: Rulebook) -> None:
        self._rules = rules
        self._seen = Counter[str]()

    def form(self, stations: Iterable[Station], side: Side) -> list[Radio]:
        return [
            prepare(station, self._rules, self.label(station.sector), side, number)
            for number, station in _on_air(stations)
        ]

    def register(self, stations: Iterable[Station], side: Side) -> list[Radio]:
        return [
            prepare(station, self._rules, self.label(station.sector), side, None)
            for _, station in _on_air(stations)
        ]

    def label(self, sector: Sector) -> str:
        label = sector.name or sector.locality
        if sector.azimuth_deg is not None and sector.azimuth_deg != FULL_CIRCLE_DEG:
            label += f"/{sector.azimuth_deg:.0f}°"
        self._seen[label] += 1
        if self._seen[label] == 1:
            return label
        return self.label(
            sector.model_copy(
                update={"name": f"{label} ({self._seen[label]})", "azimuth_deg": None}
            )
        )


def _on_air(stations: Iterable[Station]) -> Iterator[tuple[int, Station]]:
    return ((n, s) for n, s in enumerate(stations, 1) if s.sector.action is not Action.SUP)


def prepare(station: Station, rules: Rulebook, label: str, side: Side, number: int | None) -> Radio:
    sector = station.sector
    given = {name: getattr(sector, name) for name in _RADIO_FIELDS}
    if missing := [Sector.model_fields[name].alias for name in given if given[name] is None]:
        raise UserError(f"{label} cannot be studied without {', '.join(map(str, missing))}.")
    # A link that points north is no omnidirectional antenna, however its azimuth is written.
    if sector.azimuth_deg == FULL_CIRCLE_DEG and sector.technology is not Technology.P2P:
        given |= {"azimuth_deg": None, "beamwidth_deg": FULL_CIRCLE_DEG}
    elif sector.beamwidth_deg == FULL_CIRCLE_DEG:
        given["azimuth_deg"] = None
    channels = channels_of(sector, rules)
    measured = _read_pattern(station.pattern) if station.pattern else None
    electrical_deg, mechanical_deg = (
        sector.electrical_tilt_deg or 0,
        sector.mechanical_tilt_deg or 0,
    )
    inputs = Inputs(
        label=label,
        side=side,
        number=number,
        site=sector.name or sector.locality,
        locality=sector.locality,
        operator=sector.operator,
        country=sector.country,
        lat_deg=sector.lat_deg,
        lon_deg=sector.lon_deg,
        band=sector.band,
        receive_bands=channels.receive_bands,
        centres_mhz=tuple(slot.centre_mhz for slot in channels.sends if channels.stated),
        width_mhz=channels.sends[0].width_mhz,
        # The Manual gives tilt no sign, and operators write downtilt with either.
        tilt_deg=abs(electrical_deg + mechanical_deg),
        own_pattern=measured is not None,
        **given,
    )
    if measured:
        return Radio(station, inputs, channels, measured, inputs.tilt_deg - abs(electrical_deg))
    default = DefaultPattern(inputs.gain_dbd + DIPOLE_DBI, inputs.beamwidth_deg)
    return Radio(station, inputs, channels, default, inputs.tilt_deg)


@lru_cache(maxsize=64)
def _read_pattern(content: bytes) -> MeasuredPattern | None:
    """Read an antenna pattern, or return None.

    A file that is no pattern does not stop the study, which warns of it.
    """
    try:
        return read_msi(content)
    except PropagationError:
        return None
