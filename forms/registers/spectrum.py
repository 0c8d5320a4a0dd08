"""Work out a row's technology, band and carriers from what its table gives."""

import re
from functools import lru_cache
from typing import Any

from config.bands import Band
from forms.channels import RASTERS, WIDTHS_MHZ, rasters_of
from forms.duplex import AWS_3, DCS, PCS, shifted
from forms.fields import understand
from forms.sector import Technology
from forms.values.cell import Fault, folded

_SPACINGS_MHZ = (80, 95, 190, 355, 400)
_WIDEST_BLOCK_MHZ = 45  # a "receive" frequency nearer than this is the block's other edge
_USUAL_BLOCK_MHZ, _WIDEST_CARRIER_MHZ = 15, 20
_IN_A_PLAN = {
    Technology.NR: r"\b(nr|5g|n\d+)\b",
    Technology.LTE: r"e-?utra|lte",
    Technology.UMTS: r"utra|umts|w-?cdma",
    Technology.GSM: r"gsm|dcs",
}
_BAND_IN_A_PLAN = re.compile(r"\b(?:banda? ?|[bn])(\d{1,3})\b")
_MHZ_IN_A_PLAN = re.compile(r"\b\d{3,4}\b(?! ?mhz)")
_BASE_HALVES = (DCS.base, PCS.base, AWS_3.base)
_WIDTH_IN_A_PLAN = re.compile(r"\b(\d{1,3}(?:[.,]\d)?) ?mhz")
_ELSEWHERE = Band(0, 0)

Values = dict[str, Any]


def settle_spectrum(values: Values, guessed: list[str], *, gsm_blocks: bool) -> None:
    """Leave PC, SUB and any carriers in `values`. A band that is not ours comes out as 0 to 0."""
    within = None
    if plan := values.pop("plan", None):
        technology, within, width_mhz = _read_plan(plan)
        values |= {
            k: v for k, v in (("PC", technology), ("BW", width_mhz)) if v and k not in values
        }
    if "PC" not in values:
        values["PC"] = _likeliest_technology(values, within)
        guessed.append("PC")
    technology, receive_mhz = Technology(values["PC"]), values.pop("receive", None)
    if values.get("BW") == WIDTHS_MHZ.get(technology):
        values.pop("BW", None)
    if halves := values.get("SUB"):
        values["SUB"] = max(halves)
        values |= {"SUB_RX": min(halves)} if len(halves) > 1 else {}
    elif centres := values.get("FREQ"):
        _from_frequencies(values, guessed, centres, receive_mhz, gsm_blocks)
    elif within == _ELSEWHERE or not values.get("CC"):
        if not within:
            raise Fault("no-frequency")
        values["SUB"] = within
        guessed.append("SUB")
    else:
        values["SUB"] = _around(_centres(technology, values["CC"], within), _width(values, guessed))


def _from_frequencies(
    values: Values,
    guessed: list[str],
    centres: tuple[float, ...],
    receive_mhz: float | None,
    gsm_blocks: bool,
) -> None:
    spacing_mhz = round(centres[0] - receive_mhz, 3) if receive_mhz else 0
    if receive_mhz and 0 < abs(spacing_mhz) < _WIDEST_BLOCK_MHZ:
        values["SUB"] = Band(*sorted((receive_mhz, values.pop("FREQ")[0])))
    elif gsm_blocks and values["PC"] == Technology.GSM:
        values["SUB"] = _around(values.pop("FREQ"), _USUAL_BLOCK_MHZ)
        guessed.append("SUB")
    else:
        values["SUB"] = _around(centres, _width(values, guessed))
    if spacing_mhz in _SPACINGS_MHZ:
        values["SUB_RX"] = shifted(values["SUB"], -spacing_mhz)


def _width(values: Values, guessed: list[str]) -> float:
    if width_mhz := values.get("BW") or WIDTHS_MHZ.get(values["PC"]):
        return float(width_mhz)
    values["BW"] = _WIDEST_CARRIER_MHZ
    guessed += ["BW", "SUB"]
    return _WIDEST_CARRIER_MHZ


@lru_cache(maxsize=1024)
def _around(centres: tuple[float, ...], width_mhz: float) -> Band:
    """Return the band that some carriers take up, within their half of the pair."""
    if not centres:
        return _ELSEWHERE
    low, high = round(min(centres) - width_mhz / 2, 6), round(max(centres) + width_mhz / 2, 6)
    for base in _BASE_HALVES:
        if base.covers(Band(min(centres), max(centres))):
            return Band(max(low, base.low_mhz), min(high, base.high_mhz))
    return Band(low, high)


def _centres(
    technology: Technology, numbers: tuple[int, ...], within: Band | None
) -> tuple[float, ...]:
    centres: list[float] = []
    for number in numbers:
        found = {r.centre_mhz(number) for r in RASTERS.get(technology, ()) if r.holds(number)}
        found = {mhz for mhz in found if not within or within.covers(Band(mhz, mhz))}
        if len(found) > 1 or (within and not found):
            raise Fault("which-channel", number=number)
        centres += found
    return tuple(centres)


@lru_cache(maxsize=256)
def _read_plan(name: str) -> tuple[Technology | None, Band | None, float | None]:
    """Read a planning tool's name for a band, such as "E-UTRA Band 3 - 20MHz"."""
    text = folded(name).replace("_", " ")
    technology = next((each for each, word in _IN_A_PLAN.items() if re.search(word, text)), None)
    width = _WIDTH_IN_A_PLAN.search(text)
    return technology, _band_in(text), float(width[1].replace(",", ".")) if width else None


def _band_in(plan: str) -> Band | None:
    """Return the base's half of a band that is named by its number, its nickname or its edge."""
    if number := _BAND_IN_A_PLAN.search(plan):
        name = f"B{number[1]}"
    elif mhz := _MHZ_IN_A_PLAN.search(plan):
        name = mhz[0]
    else:
        return None
    if not isinstance(halves := understand("SUB", name), Fault):
        return Band(*max(halves))
    return next((base for base in _BASE_HALVES if f"{base.low_mhz:g}" == name), _ELSEWHERE)


def _likeliest_technology(values: Values, within: Band | None) -> Technology:
    """Guess by the width, unless only another technology has such a channel in the band."""
    by_width = Technology.GSM if values.get("BW", 1) < 1 else Technology.LTE
    candidates = (by_width, *_IN_A_PLAN) if within and values.get("CC") else ()
    fitting = (each for each in candidates if within and rasters_of(each, values["CC"][0], within))
    return next(fitting, by_width)
