"""A suggested change, written into the form's own fields."""

import math
from collections.abc import Sequence
from typing import Any

from bot.study.results import Change
from config.bands import Band
from forms.channels import WIDTHS_MHZ, channel_numbers
from forms.sector import Sector

_NO_CHANNELS: dict[str, Any] = {
    "control_channels": (),
    "voice_channels": (),
    "carrier_numbers": (),
    "preferred_channel": None,
    "centres_mhz": (),
}


def applied(change: Change, sector: Sector) -> Sector:
    """The sector as it would be sent again. More tilt is mechanical, in the form's own sign."""
    update: dict[str, Any] = {}
    if change.more_tilt_deg:
        mechanical_deg = sector.mechanical_tilt_deg or 0
        sign = (sector.electrical_tilt_deg or 0) + mechanical_deg
        update["mechanical_tilt_deg"] = mechanical_deg + math.copysign(change.more_tilt_deg, sign)
    if change.less_power_db:
        update["erp_dbw"] = (sector.erp_dbw or 0) - change.less_power_db
    if change.azimuth_deg is not None:
        update["azimuth_deg"] = change.azimuth_deg
    if change.centres_mhz:
        update |= _renumbered(sector, change.channels) or _by_centres(change)
        if sector.technology not in WIDTHS_MHZ:
            update["bandwidth_mhz"] = change.width_mhz
    if change.band:
        update |= _NO_CHANNELS | {"band": change.band}
        update["receive_band"] = _mobile_half(sector, change.band)
    return sector.model_copy(update=update)


def _renumbered(sector: Sector, channels: Sequence[int]) -> dict[str, Any]:
    """Put each new channel in the field of one that goes, since TDMA and CDMA require those."""
    old = set(channel_numbers(sector))
    if sector.centres_mhz or not old or len(old) != len(channels):
        return {}
    new = dict(zip(sorted(old - set(channels)), sorted(set(channels) - old), strict=True))
    lists = ("control_channels", "voice_channels", "carrier_numbers")
    update: dict[str, Any] = {f: tuple(new.get(n, n) for n in getattr(sector, f)) for f in lists}
    if (preferred := sector.preferred_channel) is not None:
        update["preferred_channel"] = new.get(preferred, preferred)
    return update


def _by_centres(change: Change) -> dict[str, Any]:
    return _NO_CHANNELS | {"centres_mhz": change.centres_mhz, "bandwidth_mhz": change.width_mhz}


def _mobile_half(sector: Sector, band: Band) -> Band | None:
    if sector.receive_band is None:
        return None
    spacing_mhz = sector.band.low_mhz - sector.receive_band.low_mhz
    return Band(band.low_mhz - spacing_mhz, band.high_mhz - spacing_mhz)
