"""Channel numbers and the frequencies that they stand for."""

import math
from typing import NamedTuple

from config.bands import Band
from config.rulebook import Rulebook
from forms.duplex import AWS, AWS_3, DCS, IMT, PCS, Duplex, country_pairs, known_pairs
from forms.sector import Sector, Technology

_HERTZ = 6  # decimals of a megahertz
_NR_STEP_MHZ = 0.005
_NR_NUMBERS_A_CHANNEL = 20  # a carrier is centred on a multiple of 100 kHz


class Carrier(NamedTuple):
    """What a base transmits. `mobile_mhz` is the centre on which it listens, where known."""

    centre_mhz: float
    width_mhz: float
    number: int | None = None
    mobile_mhz: float | None = None

    @property
    def band(self) -> Band:
        return _around(self.centre_mhz, self.width_mhz)


class Raster(NamedTuple):
    """Evenly spaced channels, numbered from `first` at `first_mhz` to `last`."""

    first: int
    last: int
    first_mhz: float
    step_mhz: float
    duplex: Duplex
    names_its_pair: bool = True  # or its numbers serve several pairs

    def holds(self, number: int) -> bool:
        return self.first <= number <= self.last

    def centre_mhz(self, number: int) -> float:
        return round(self.first_mhz + self.step_mhz * (number - self.first), _HERTZ)

    def carrier(self, number: int, width_mhz: float) -> Carrier:
        centre_mhz = self.centre_mhz(number)
        mobile_mhz = round(centre_mhz - self.duplex.spacing_mhz, _HERTZ)
        return Carrier(centre_mhz, width_mhz, number, mobile_mhz if self.names_its_pair else None)


def _nr_raster(duplex: Duplex, *, names_its_pair: bool = True) -> Raster:
    first, last = (round(edge_mhz / _NR_STEP_MHZ) for edge_mhz in duplex.base)
    return Raster(first, last, duplex.base.low_mhz, _NR_STEP_MHZ, duplex, names_its_pair)


def _additional(first: int, last: int, offset_mhz: float, duplex: Duplex) -> list[Raster]:
    """Return UMTS's additional channels, which lie 100 kHz off its raster."""
    return [Raster(n, n, offset_mhz + n / 5, 0, duplex) for n in range(first, last + 1, 25)]


RASTERS: dict[Technology, tuple[Raster, ...]] = {
    Technology.GSM: (Raster(512, 885, 1805.2, 0.2, DCS), Raster(512, 810, 1930.2, 0.2, PCS)),
    Technology.TDMA: (Raster(1, 1999, 1930.05, 0.03, Duplex(PCS.base, 80.04)),),
    Technology.CDMA: (Raster(0, 1199, 1930, 0.05, PCS),),
    Technology.UMTS: (
        Raster(10562, 10838, 2112.4, 0.2, IMT),
        Raster(9662, 9938, 1932.4, 0.2, PCS),
        Raster(1162, 1513, 1807.4, 0.2, DCS),
        Raster(1537, 1738, 2112.4, 0.2, AWS),
        *_additional(412, 687, 1850.1, PCS),
        *_additional(1887, 2087, 1735.1, AWS),
    ),
    Technology.LTE: (
        Raster(0, 599, 2110, 0.1, IMT),
        Raster(600, 1199, 1930, 0.1, PCS),
        Raster(1200, 1949, 1805, 0.1, DCS),
        Raster(1950, 2399, 2110, 0.1, AWS),
        Raster(66436, 67335, 2110, 0.1, AWS_3),
    ),
    Technology.NR: (_nr_raster(DCS), _nr_raster(PCS), _nr_raster(AWS_3, names_its_pair=False)),
}

# LTE, NR and links have no width of their own: BW gives it.
WIDTHS_MHZ = {
    Technology.GSM: 0.2,
    Technology.TDMA: 0.03,
    Technology.CDMA: 1.25,  # times the spreading rate
    Technology.UMTS: 5.0,
    Technology.FHSS: 1.0,  # 5.6.3.2.1
    Technology.DECT: 1.728,  # 5.6.3.2.2
    Technology.PHS: 0.3,  # 5.6.3.2.3
}
_NARROWEST_MHZ, _WIDEST_MHZ = 1.4, 20.0  # LTE's range, assumed where BW is not given

# Both ends take turns on one frequency.
TIME_DIVISION = frozenset({Technology.DECT, Technology.PHS, Technology.FHSS})


def carriers(sector: Sector) -> tuple[Carrier, ...]:
    """What the sector's channel numbers and FREQ name, lowest first. Empty if it gives neither."""
    stated = [_on_frequency(sector, centre_mhz) for centre_mhz in sector.centres_mhz]
    numbered = [
        raster.carrier(number, _own_width_mhz(sector) or _width_mhz(sector, centre_mhz))
        for number in channel_numbers(sector)
        for raster in rasters_of(sector.technology, number, sector.band)
        for centre_mhz in [raster.centre_mhz(number)]
    ]
    by_centre = {each.centre_mhz: _in_stated_pair(sector, each) for each in stated + numbered}
    return tuple(by_centre[centre_mhz] for centre_mhz in sorted(by_centre))


def channels_in(
    technology: Technology, band: Band, width_mhz: float | None = None
) -> tuple[Carrier, ...]:
    """Every numbered channel that fits whole in `band`. LTE needs `width_mhz`."""
    width_mhz = width_mhz or WIDTHS_MHZ.get(technology, _NARROWEST_MHZ)
    stride = _NR_NUMBERS_A_CHANNEL if technology is Technology.NR else 1
    every = (
        raster.carrier(number, width_mhz)
        for raster in RASTERS.get(technology, ())
        if raster.duplex.base.overlaps(band)
        for number in range(raster.first, raster.last + 1, stride)
    )
    return tuple(carrier for carrier in every if band.covers(carrier.band))


def receive_bands(sector: Sector, rules: Rulebook) -> tuple[Band, ...]:
    """Every plausible reading of where the base listens."""
    if sector.link_receive_mhz is not None:
        width_mhz = sector.bandwidth_mhz or sector.band.high_mhz - sector.band.low_mhz
        return (_around(sector.link_receive_mhz, width_mhz),)
    if sector.receive_band:
        return (sector.receive_band,)
    if sector.technology in (*TIME_DIVISION, Technology.P2P):
        return (sector.band,)
    halves = {pair.mobile_half(sector.band) for pair in _plausible_pairs(sector, rules)}
    widest = [half for half in halves if not any(other.covers(half) for other in halves - {half})]
    return tuple(sorted(widest)) or (sector.band,)


def channel_symbols(technology: Technology | None) -> tuple[str, ...]:
    """The fields that hold a technology's channel numbers."""
    if technology is Technology.CDMA:
        return ("NCP", "CP")
    return ("CC", "CV") if technology in (Technology.GSM, Technology.TDMA) else ("CC", "CV", "NCP")


def channel_numbers(sector: Sector) -> tuple[int, ...]:
    by_symbol = {
        "CC": sector.control_channels,
        "CV": sector.voice_channels,
        "NCP": sector.carrier_numbers,
        "CP": () if sector.preferred_channel is None else (sector.preferred_channel,),
    }
    return tuple(n for symbol in channel_symbols(sector.technology) for n in by_symbol[symbol])


def rasters_of(technology: Technology | None, number: int, band: Band) -> list[Raster]:
    """The rasters that put a channel number inside `band`. A number alone is ambiguous."""
    # A carrier that LTE shares with NR counts as LTE, and may bear the number of either.
    shared = _rasters(Technology.NR) if technology is Technology.LTE else ()
    return [
        raster
        for raster in (*_rasters(technology), *shared)
        if raster.holds(number) and band.low_mhz <= raster.centre_mhz(number) <= band.high_mhz
    ]


def standard_pairs(technology: Technology | None) -> set[Duplex]:
    numbered_as = Technology.LTE if technology is Technology.NR else technology
    return {raster.duplex for raster in _rasters(numbered_as)}


def _rasters(technology: Technology | None) -> tuple[Raster, ...]:
    return RASTERS.get(technology, ()) if technology else ()


def _plausible_pairs(sector: Sector, rules: Rulebook) -> set[Duplex]:
    """Return the duplex pairs that a sector may be using.

    The channels decide, then the country's table, and failing both anything in use.
    """
    band = sector.band
    by_channel = {
        raster.duplex
        for number in channel_numbers(sector)
        for raster in rasters_of(sector.technology, number, band)
        if raster.names_its_pair
    }
    if by_channel:
        return by_channel
    national = {pair for pair in country_pairs(sector.country, rules) if pair.base.covers(band)}
    if not national:
        return {pair for pair in known_pairs(rules) if pair.base.overlaps(band)}
    # The tables date from 2006, and no equipment was ever made for some of their pairs.
    standard = {pair for pair in standard_pairs(sector.technology) if pair.base.overlaps(band)}
    built = any(pair.is_spaced(other.spacing_mhz) for pair in national for other in standard)
    return national if built else national | standard


def _on_frequency(sector: Sector, centre_mhz: float) -> Carrier:
    width_mhz = _width_mhz(sector, centre_mhz)
    if sector.technology in TIME_DIVISION:
        return Carrier(centre_mhz, width_mhz, mobile_mhz=centre_mhz)
    spacings = {
        pair.spacing_mhz
        for pair in standard_pairs(sector.technology)
        if pair.base.low_mhz <= centre_mhz <= pair.base.high_mhz
    }
    if len(spacings) == 1:
        return Carrier(centre_mhz, width_mhz, mobile_mhz=round(centre_mhz - spacings.pop(), _HERTZ))
    return Carrier(centre_mhz, width_mhz, mobile_mhz=sector.link_receive_mhz)


def _in_stated_pair(sector: Sector, carrier: Carrier) -> Carrier:
    """Return the carrier with the mobile frequency that SUB implies.

    A pair stated in SUB outranks the standard's spacing, where the two differ.
    """
    if sector.receive_band is None or sector.link_receive_mhz is not None:
        return carrier
    mobile_mhz = carrier.centre_mhz - sector.band.low_mhz + sector.receive_band.low_mhz
    if carrier.mobile_mhz and math.isclose(carrier.mobile_mhz, mobile_mhz, abs_tol=0.1):
        return carrier
    return carrier._replace(mobile_mhz=round(mobile_mhz, _HERTZ))


def _own_width_mhz(sector: Sector) -> float | None:
    if sector.technology is Technology.CDMA:
        return WIDTHS_MHZ[Technology.CDMA] * (sector.spreading_rate or 1)
    return WIDTHS_MHZ.get(sector.technology) if sector.technology else None


def _width_mhz(sector: Sector, centre_mhz: float) -> float:
    """BW, or the technology's width, or the widest carrier that SUB has room for."""
    room_mhz = 2 * min(centre_mhz - sector.band.low_mhz, sector.band.high_mhz - centre_mhz)
    widest_mhz = round(max(_NARROWEST_MHZ, min(_WIDEST_MHZ, room_mhz)), _HERTZ)
    return sector.bandwidth_mhz or _own_width_mhz(sector) or widest_mhz


def _around(centre_mhz: float, width_mhz: float) -> Band:
    return Band(
        round(centre_mhz - width_mhz / 2, _HERTZ), round(centre_mhz + width_mhz / 2, _HERTZ)
    )
