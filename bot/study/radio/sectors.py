"""A sector made ready for computing: its mast, its antenna and its channels."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from bot.study.radio.antennas import Antenna, antenna_of, is_omnidirectional
from bot.study.radio.spectrum import Channels, channels_of
from bot.study.results import Inputs, Side, Station
from config.model import UserError
from config.operators import company_key
from config.rulebook import Rulebook
from forms.sector import Action, Sector
from forms.sites import same_site
from propagation.antenna.patterns import DIPOLE_DBI, FULL_CIRCLE_DEG
from propagation.arrays import Floats, Values

_DBM_PER_DBW = 30
# The sectors of a mast share the paths computed for the nearest multiple of this, and differ by
# the free-space term. The rest of the difference is under 0.05 dB.
_SHARED_MHZ = 25
_SAME_SITE_M = 500  # generous: which sectors are replaced at all is the caller's to say
_RADIO_FIELDS = ("technology", "erp_dbw", "gain_dbd", "azimuth_deg", "beamwidth_deg", "height_m")
_SPECTRUM = attrgetter(
    *("country", "technology", "band", "receive_band", "link_receive_mhz", "bandwidth_mhz"),
    *("control_channels", "voice_channels", "carrier_numbers", "preferred_channel"),
    *("centres_mhz", "spreading_rate"),
)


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
    antenna: Antenna
    service_dbm: float  # the weakest signal with which it serves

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
        return self.antenna.relative_gain_db(bearing_deg, below_horizon_deg)

    def as_registered(self) -> "Radio":
        return replace(self, inputs=self.inputs.model_copy(update={"number": None}))

    @property
    def operator(self) -> str:
        return company_key(self.station.holder or self.inputs.operator)

    @cached_property
    def emitter(self) -> tuple[object, ...]:
        """What two rows have in common if they are one antenna sending the same carriers."""
        aim = (self.inputs.azimuth_deg or 0, self.inputs.beamwidth_deg, self.inputs.tilt_deg)
        return self.mast, aim, self.channels.sends, self.inputs.country, self.operator


class Roster:
    """Prepares the stations of one study, and gives each a label that no other has.

    Radios come in an order of their own, so that the order of the rows changes no result.
    """

    def __init__(self, rules: Rulebook) -> None:
        self._rules = rules
        self._seen = Counter[str]()
        self._channels: dict[tuple[object, ...], Channels] = {}

    def form(self, stations: Iterable[Station], side: Side) -> list[Radio]:
        return [self._prepare(station, side, number) for number, station in _on_air(stations)]

    def register(self, stations: Iterable[Station], side: Side) -> list[Radio]:
        return [self._prepare(station, side, None) for _, station in _on_air(stations)]

    def label(self, sector: Sector) -> str:
        label = sector.name or sector.locality
        if sector.azimuth_deg is not None and sector.azimuth_deg != FULL_CIRCLE_DEG:
            label += f"/{sector.azimuth_deg:.0f}°"
        return self._unique(label)

    def _unique(self, label: str) -> str:
        self._seen[label] += 1
        return label if self._seen[label] == 1 else self._unique(f"{label} ({self._seen[label]})")

    def _prepare(self, station: Station, side: Side, number: int | None) -> Radio:
        sector = station.sector
        key = _SPECTRUM(sector)  # a register repeats few of these
        if key not in self._channels and sector.technology:
            self._channels[key] = channels_of(sector, self._rules)
        label = self.label(sector)
        return prepare(station, self._rules, label, side, number, self._channels.get(key))


def without_twins(radios: Sequence[Radio]) -> dict[Radio, list[Radio]]:
    """Keep the strongest of the rows that are one antenna and carrier, each with its other rows."""
    alike = defaultdict[object, list[Radio]](list)
    for radio in radios:
        alike[radio.emitter].append(radio)
    ranked = (sorted(rows, key=lambda radio: -radio.inputs.erp_dbw) for rows in alike.values())
    return {first: others for first, *others in ranked}


def original_of(radio: Radio, replaced: Sequence[Radio]) -> Radio | None:
    """Return the sector that a modification replaces: at its site, in its band, aimed nearest."""

    def unlikeness(other: Radio) -> tuple[float, bool]:
        turn = abs((other.inputs.azimuth_deg or 0) - (radio.inputs.azimuth_deg or 0)) % 360
        return min(turn, 360 - turn), other.channels.sends != radio.channels.sends

    alike = (
        other
        for other in (replaced if radio.sector.action is Action.MOD else ())
        if other.inputs.band.overlaps(radio.inputs.band)
        and same_site(other.sector, radio.sector, _SAME_SITE_M)
    )
    return min(alike, key=unlikeness, default=None)


def _on_air(stations: Iterable[Station]) -> list[tuple[int, Station]]:
    found = [(n, s) for n, s in enumerate(stations, 1) if s.sector.action is not Action.SUP]
    return sorted(
        found, key=lambda each: (each[1].sector.model_dump_json(), each[1].pattern or b"")
    )


def prepare(
    station: Station,
    rules: Rulebook,
    label: str,
    side: Side,
    number: int | None,
    channels: Channels | None = None,
) -> Radio:
    sector = station.sector
    given = {name: getattr(sector, name) for name in _RADIO_FIELDS}
    if missing := [Sector.model_fields[name].alias for name in given if given[name] is None]:
        raise UserError(f"{label} cannot be studied without {', '.join(map(str, missing))}.")
    if is_omnidirectional(sector):
        given |= {"azimuth_deg": None, "beamwidth_deg": FULL_CIRCLE_DEG}
    channels = channels or channels_of(sector, rules)
    antenna = antenna_of(sector, station.pattern, station.guessed)
    tilts_deg = sector.electrical_tilt_deg or 0, sector.mechanical_tilt_deg or 0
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
        tilt_deg=abs(sum(tilts_deg)),
        electrical_tilt_deg=tilts_deg[0],
        mechanical_tilt_deg=tilts_deg[1],
        own_pattern=antenna.is_measured,
        **given,
    )
    return Radio(station, inputs, channels, antenna, _service_dbm(inputs, channels, rules))


def _service_dbm(inputs: Inputs, channels: Channels, rules: Rulebook) -> float:
    wide = rules.study.wide_carriers
    if inputs.technology not in wide.technologies:
        return rules.study.co_channel.service_dbm
    width_mhz = min(slot.width_mhz for slot in channels.serves)
    return wide.service_dbm + 10 * math.log10(width_mhz / wide.bandwidth_mhz)
