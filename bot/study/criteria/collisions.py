"""Warn of sectors that are near: the same code, unlike technologies, or GSM next door."""

from collections.abc import Iterator, Sequence

import numpy as np

from bot.study.radio.levels import positions_km
from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan
from bot.study.results import Note
from config.study import StudyRules
from forms.sector import Technology

_GSM_MHZ = 0.2
# The codes by which terminals tell sectors apart, with the form's symbol for each.
_CODES = {
    "bsic": "BSIC",
    "pn_offset": "PSN",
    "colour_code": "DCC",
    "verification_code": "DVCC",
    "pci": "PCI",
}


def collisions(
    request: Sequence[Radio], register: Sequence[Radio], rules: StudyRules
) -> Iterator[Note]:
    """One warning for each sector and code, which names the nearest station to staff only."""
    sends, centred_km = (
        Plan(r.channels.sends for r in register),
        positions_km([r.mast for r in register]),
    )
    for radio in request:
        distance_km = np.linalg.norm(centred_km - positions_km([radio.mast]), axis=0)
        shares_channel = Plan([radio.channels.sends]).meets(sends)[0]
        is_near = distance_km <= rules.codes.within_km
        near = np.flatnonzero(shares_channel & is_near)
        nearest: dict[tuple[str, str], Radio] = {}
        for index in near[np.argsort(distance_km[near], kind="stable")]:
            for clash in _clashes(radio, register[index], rules):
                nearest.setdefault(clash, register[index])
        beside = np.flatnonzero(is_near) if _is_gsm(radio) else near[:0]
        for index in beside[np.argsort(distance_km[beside], kind="stable")]:
            if mhz := _next_channel_mhz(radio, register[index]):
                nearest.setdefault(("next-gsm-channel", f"{mhz:g}"), register[index])
        for (code, what), other in nearest.items():
            values: dict[str, str | float] = {"station": radio.label, "what": what}
            yield Note(code=code, values=values, private={"other": other.label})


def _is_gsm(radio: Radio) -> bool:
    return radio.inputs.technology is Technology.GSM and radio.channels.stated


def _next_channel_mhz(radio: Radio, other: Radio) -> float | None:
    """Return a carrier of one GSM sector that lies next to one of another's."""
    theirs = other.inputs.centres_mhz if _is_gsm(other) else ()
    beside = (
        c for c in radio.inputs.centres_mhz for t in theirs if round(abs(c - t), 3) == _GSM_MHZ
    )
    return next(beside, None)


def _clashes(radio: Radio, other: Radio, rules: StudyRules) -> Iterator[tuple[str, str]]:
    technologies = radio.inputs.technology, other.inputs.technology
    if technologies[0] is technologies[1]:
        for field, symbol in _CODES.items():
            code = getattr(radio.sector, field)
            if code is not None and code == getattr(other.sector, field):
                yield "same-code", f"{symbol} {code}"
    elif any(technology in rules.fixed_access for technology in technologies):
        yield "unlike-technologies", "/".join(technologies)
