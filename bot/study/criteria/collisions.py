"""Warnings about pairs of sectors that share a channel: the same code, or unlike technologies."""

from collections.abc import Iterator, Sequence

import numpy as np

from bot.study.radio.levels import positions_km
from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan
from bot.study.results import Note
from config.study import StudyRules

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
    sends, centred_km = Plan(r.channels.sends for r in register), positions_km(register)
    for radio in request:
        distance_km = np.linalg.norm(centred_km - positions_km([radio]), axis=0)
        shares_channel = Plan([radio.channels.sends]).meets(sends)[0]
        near = np.flatnonzero(shares_channel & (distance_km <= rules.codes.within_km))
        nearest: dict[tuple[str, str], Radio] = {}
        for index in near[np.argsort(distance_km[near], kind="stable")]:
            for clash in _clashes(radio, register[index], rules):
                nearest.setdefault(clash, register[index])
        for (code, what), other in nearest.items():
            values: dict[str, str | float] = {"station": radio.label, "what": what}
            yield Note(code=code, values=values, private={"other": other.label})


def _clashes(radio: Radio, other: Radio, rules: StudyRules) -> Iterator[tuple[str, str]]:
    technologies = radio.inputs.technology, other.inputs.technology
    if technologies[0] is technologies[1]:
        for field, symbol in _CODES.items():
            code = getattr(radio.sector, field)
            if code is not None and code == getattr(other.sector, field):
                yield "same-code", f"{symbol} {code}"
    elif any(technology in rules.fixed_access for technology in technologies):
        yield "unlike-technologies", "/".join(technologies)
