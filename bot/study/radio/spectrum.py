"""Where a sector sends and listens, and how much of one carrier falls in another's channel."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from config.bands import Band
from config.rulebook import Rulebook
from forms.channels import WIDTHS_MHZ, Carrier, carriers, receive_bands, standard_pairs
from forms.sector import Sector, Technology
from propagation.arrays import Bools, Floats

_HERTZ_MHZ = 1e-6
_WIDEBAND_MHZ = (1.4, 20.0)  # the narrowest and the widest carrier of LTE


class Slot(NamedTuple):
    """One carrier of this width, somewhere in this range. A stated carrier fills its range."""

    low_mhz: float
    high_mhz: float
    width_mhz: float

    @classmethod
    def at(cls, centre_mhz: float, width_mhz: float) -> "Slot":
        return cls(centre_mhz - width_mhz / 2, centre_mhz + width_mhz / 2, width_mhz)

    @classmethod
    def anywhere_in(cls, band: Band, width_mhz: float) -> "Slot":
        return cls(*band, min(width_mhz, band.high_mhz - band.low_mhz))

    @property
    def centre_mhz(self) -> float:
        return round((self.low_mhz + self.high_mhz) / 2, 6)

    @property
    def band(self) -> Band:
        return Band(round(self.low_mhz, 6), round(self.high_mhz, 6))

    def resized(self, width_mhz: float) -> "Slot":
        """The same channel, measured in another bandwidth."""
        is_stated = self.high_mhz - self.low_mhz < self.width_mhz + _HERTZ_MHZ
        if is_stated:
            return Slot.at(self.centre_mhz, width_mhz)
        return Slot.anywhere_in(self.band, width_mhz)


class Channels(NamedTuple):
    """A sector's use of the spectrum. What its form leaves open is taken at its worst."""

    stated: bool
    sends: tuple[Slot, ...]  # as others suffer it
    serves: tuple[Slot, ...]  # as its own terminals receive it
    listens: tuple[Slot, ...]
    receive_bands: tuple[Band, ...]
    knows_uplink: bool = False  # its channel numbers name it


def channels_of(sector: Sector, rules: Rulebook) -> Channels:
    readings = receive_bands(sector, rules)
    if stated := carriers(sector):
        sends = tuple(Slot.at(each.centre_mhz, each.width_mhz) for each in stated)
        listens = (slot for each in stated for slot in uplinks(each, sector.band, readings))
        is_known = all(each.mobile_mhz for each in stated)
        return Channels(True, sends, sends, tuple(dict.fromkeys(listens)), readings, is_known)
    narrowest, widest = (Slot.anywhere_in(sector.band, width) for width in _widths_mhz(sector))
    anywhere = tuple(Slot.anywhere_in(band, widest.width_mhz) for band in readings)
    return Channels(False, (narrowest,), (widest,), anywhere, readings)


def uplinks(carrier: Carrier, band: Band, readings: Sequence[Band]) -> Iterator[Slot]:
    """Where a base that sends this carrier listens, under each reading of its receive band."""
    if carrier.mobile_mhz:
        yield Slot.at(carrier.mobile_mhz, carrier.width_mhz)
        return
    for reading in readings:
        spacing_mhz = band.low_mhz - reading.low_mhz
        if abs(band.high_mhz - reading.high_mhz - spacing_mhz) < _HERTZ_MHZ:
            yield Slot.at(carrier.centre_mhz - spacing_mhz, carrier.width_mhz)
        else:
            yield Slot.anywhere_in(reading, carrier.width_mhz)


def uplink_bands(sector: Sector, channels: Channels) -> tuple[Slot, ...]:
    """Return the whole of each band in which a base may listen, which its filter lets through."""
    pairs = [pair for pair in standard_pairs(Technology.LTE) if pair.base.overlaps(sector.band)]
    found = []
    for slot in channels.listens:
        whole = [pair.mobile for pair in pairs if pair.mobile.covers(slot.band)]
        stated = [band for band in channels.receive_bands if band.overlaps(slot.band)]
        found.append(min(whole, default=next(iter(stated), slot.band)))
    return tuple(Slot.anywhere_in(band, np.inf) for band in dict.fromkeys(found))


def _widths_mhz(sector: Sector) -> tuple[float, float]:
    """Return the narrowest and the widest carrier that a sector may use.

    The narrowest does the most harm, and the widest takes the most.
    """
    if sector.bandwidth_mhz:
        return sector.bandwidth_mhz, sector.bandwidth_mhz
    if sector.technology is Technology.P2P:
        return np.inf, np.inf
    if sector.technology not in WIDTHS_MHZ:
        return _WIDEBAND_MHZ
    rate = sector.spreading_rate if sector.technology is Technology.CDMA else None
    width_mhz = WIDTHS_MHZ[sector.technology] * (rate or 1)
    return width_mhz, width_mhz


class Plan:
    """The slots of many sectors side by side. Channels are rows of a low and a high edge."""

    def __init__(self, by_sector: Iterable[Sequence[Slot]]) -> None:
        groups = list(by_sector)
        self._starts = np.cumsum([0, *map(len, groups)])[:-1]
        self._slots = np.array([slot for group in groups for slot in group]).reshape(-1, 3)
        self._distinct = np.array(list({slot for group in groups for slot in group})).reshape(-1, 3)

    def channels_under(self, other: "Plan") -> Floats:
        """The channels of this plan on which the other can do its worst.

        A channel that is free to slide takes the most when it meets an edge of a carrier.
        """
        low, high, width = self._distinct.T[:, :, None]
        their_low, their_high, _ = other._distinct.T
        meet = np.minimum(high, their_high) - np.maximum(low, their_low) > _HERTZ_MHZ
        starts = np.stack(np.broadcast_arrays(their_low, their_high - width))
        starts = np.minimum(np.maximum(starts, low), high - width)
        edges = np.stack([starts, starts + width], axis=-1)[:, meet]
        # Complex numbers sort as pairs do, and much faster.
        return np.unique(edges.round(6).reshape(-1, 2) @ [1, 1j]).view(float).reshape(-1, 2)

    def stretches(self) -> Floats:
        """The spectrum cut at every edge of every slot."""
        edges = np.unique(self._distinct[:, :2].round(6))
        return np.column_stack([edges[:-1], edges[1:]])

    def shares(self, channels: Floats) -> Floats:
        """By channel and sector: how many carriers' worth of power fall in the channel."""
        low, high, width = self._slots.T
        overlap = np.minimum(channels[:, 1:], high) - np.maximum(channels[:, :1], low)
        share = np.where(overlap > _HERTZ_MHZ, np.minimum(overlap / width, 1), 0)
        return np.add.reduceat(share.round(6), self._starts, axis=1)

    def beside(self, channels: Floats, within_mhz: float) -> Floats:
        """By channel and sector: how many carriers lie outside the channel, but this close."""
        low, high, _ = self._slots.T
        gap = np.maximum(channels[:, :1] - high, low - channels[:, 1:])
        is_near = (gap > -_HERTZ_MHZ) & (gap < within_mhz - _HERTZ_MHZ)
        return np.add.reduceat(is_near.astype(float), self._starts, axis=1)

    def ranges(self) -> tuple[Floats, Bools]:
        """The distinct ranges of its slots, and by range and sector whether the sector has it."""
        ranges = np.unique(self._slots[:, :2], axis=0)
        has_it = (ranges[:, None] == self._slots[:, :2]).all(axis=2)
        return ranges, np.logical_or.reduceat(has_it, self._starts, axis=1)

    def meets(self, other: "Plan") -> Bools:
        """By sector of this plan and of the other: whether any of their slots overlap."""
        return np.logical_or.reduceat(other.shares(self._slots[:, :2]) > 0, self._starts, axis=0)

    def users(self, channels: Floats) -> Bools:
        """By channel and sector: whether the sector uses that very channel, or may."""
        low, high, width = self._slots.T
        start, end = channels[:, :1], channels[:, 1:]
        misfit = np.maximum(np.maximum(low - start, end - high), np.abs(end - start - width))
        return np.logical_or.reduceat(misfit < 2 * _HERTZ_MHZ, self._starts, axis=1)
