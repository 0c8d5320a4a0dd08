"""Reads an MSI/Planet pattern file, whatever its extension (.msi, .pln, .txt)."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from propagation.antenna.patterns import DIPOLE_DBI, FULL_CIRCLE_DEG, Cut, MeasuredPattern
from propagation.validity import PropagationError, require

_LARGEST_BYTES = 1_000_000  # ten times a file in tenths of a degree
_WIDEST_GAP_DEG = 45
_CUTS = ("HORIZONTAL", "VERTICAL")
_NUMBER = r"[-+]?(?:\d{1,9}(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,2})?(?!\d)"
_POINT = re.compile(rf"({_NUMBER})[\s;]+({_NUMBER})")
_QUANTITY = re.compile(rf"({_NUMBER})\s*\(?([A-Za-z]*)")

_Lines = Iterator[tuple[int, str]]


def read_msi(content: bytes) -> MeasuredPattern:
    """The pattern in a file's bytes. Anything else raises PropagationError."""
    require(len(content) <= _LARGEST_BYTES, "the file is too large to be an MSI/Planet pattern")
    header: dict[str, str] = {}
    cuts: dict[str, Cut] = {}
    lines = _lines(content)
    for number, line in lines:
        word, *rest = line.split(maxsplit=1)
        keyword, value = word.upper(), "".join(rest)
        if keyword in _CUTS:
            require(keyword not in cuts, f"the pattern has a second {keyword} cut on line {number}")
            cuts[keyword] = _cut(keyword, value, lines)
        elif cuts and _POINT.fullmatch(line):
            raise PropagationError(f"line {number} of the pattern is a point more than it declares")
        else:
            header[keyword] = value
    for keyword in _CUTS:
        require(keyword in cuts, f"the file is not an MSI/Planet pattern: it has no {keyword} cut")
    return MeasuredPattern(
        name=header.get("NAME", ""),
        frequency_mhz=_frequency_mhz(header.get("FREQUENCY", "")),
        gain_dbi=_gain_dbi(header.get("GAIN", "")),
        horizontal=cuts["HORIZONTAL"],
        vertical=cuts["VERTICAL"],
    )


def _lines(content: bytes) -> _Lines:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
    return ((n, line.strip()) for n, line in enumerate(text.splitlines(), 1) if line.strip())


def _cut(keyword: str, declared: str, lines: _Lines) -> Cut:
    require(
        re.fullmatch(r"[1-9]\d{0,5}", declared) is not None,
        f"the pattern's {keyword} line does not give a number of points",
    )
    points = np.array([_point(keyword, *line) for line in islice(lines, int(declared))])
    require(
        len(points) == int(declared),
        f"the pattern's {keyword} cut has {len(points)} of its {declared} points",
    )
    angle_deg, first = np.unique(points[:, 0] % FULL_CIRCLE_DEG, return_index=True)
    gaps_deg = np.diff(angle_deg, append=angle_deg[0] + FULL_CIRCLE_DEG)
    require(gaps_deg <= _WIDEST_GAP_DEG, f"the pattern's {keyword} cut does not go all round")
    attenuation_db = points[first, 1]
    # Some makers write relative gain, which is never positive, in place of attenuation.
    if attenuation_db.max() <= 0:
        attenuation_db = -attenuation_db
    require(
        attenuation_db.min() > -1,  # a peak may be rounded to just under 0
        f"the pattern's {keyword} cut mixes positive and negative attenuations",
    )
    return Cut(angle_deg, attenuation_db)


def _point(keyword: str, number: int, line: str) -> tuple[float, float]:
    if found := _POINT.fullmatch(line):
        return _number(found[1]), _number(found[2])
    raise PropagationError(
        f"line {number} of the pattern, in its {keyword} cut, is not an angle and an attenuation"
    )


def _frequency_mhz(text: str) -> float | None:
    if found := _QUANTITY.match(text):
        return _number(found[1]) * (1000 if found[2].lower() == "ghz" else 1)
    return None


def _gain_dbi(text: str) -> float | None:
    if found := _QUANTITY.match(text):
        # The format's gain is over a dipole unless it says otherwise.
        return _number(found[1]) + (0 if found[2].lower() == "dbi" else DIPOLE_DBI)
    return None


def _number(text: str) -> float:
    return float(text.replace(",", "."))
