"""Bands, centre frequencies and lists of channel numbers."""

import re

from config.bands import Band
from forms.channels import RASTERS
from forms.duplex import AWS, AWS_3, DCS, IMT, PCS
from forms.values.cell import Fault, Value, folded, refuse_dates
from forms.values.numbers import FREQUENCY, Quantity, readings

CENTRE = Quantity(FREQUENCY, possible=(30, 100_000))

_MOST_CHANNELS = 2_000  # all of TDMA's, the longest raster
_DIGITS = r"\d(?:[.,]?\d| \d{3}(?!\d))*"
_BAND_WORDS = re.compile(
    r"[\W_]|[mg]hz|\b(a|al|ate|hasta|to|de|desde|entre|y|e|tx|rx|dl|ul|erb|em|banda|faixa|base|movi?e?l)\b"
)
_BAND_NAMES = re.compile(r"\b(gsm|dcs|pcs|umts|imt|lte|aws|banda|faixa|band)[- ]?([a-z]|\d+)?\b")
_NAMED = {
    "b1": (IMT.base, IMT.mobile),
    "b2|(pcs ?)?1900|pcs": (PCS.base,),
    "b3|(dcs ?)?1800|dcs": (DCS.base,),
    "b4|aws([ -]?1)?": (AWS.base, AWS.mobile),
    "b66|aws[ -]?3": (AWS_3.base, Band(1710, 1780)),
    "2100": (IMT.base,),  # the country's table says which pair
}
_DESIGNATOR = re.compile(r"(?=\w{4}(?:[a-z]\w[a-z]\w{0,2})?$)(\d{0,3})([km])(?!hz)(\d{0,3})\w*")
_CHANNEL = r"(\d{1,2}\.\d{3}|\d{1,6})(?:\.0{1,2})?"
_CHANNEL_RANGE = re.compile(rf"{_CHANNEL}(?:-{_CHANNEL})?")


def bands(value: Value) -> tuple[Band, ...]:
    """One range, or the two halves of a pair in the order typed."""
    refuse_dates(value)
    text = folded(value)
    if named := _named_band(text):
        return named
    if len(re.findall(_DIGITS, bare := _BAND_NAMES.sub(" ", text))) in (2, 4):
        text = bare
    edges = [_edge_mhz(digits, "ghz" in text) for digits in re.findall(_DIGITS, text)]
    if len(edges) not in (2, 4) or _BAND_WORDS.sub("", re.sub(_DIGITS, " ", text)):
        raise Fault("several-bands" if len(edges) > 4 else "not-a-band")
    found = tuple(Band(*sorted(edges[at : at + 2])) for at in range(0, len(edges), 2))
    if any(band.low_mhz == band.high_mhz for band in found) or _names_a_pair(text, found):
        raise Fault("not-a-band")
    return found


def _named_band(text: str) -> tuple[Band, ...]:
    """Return a band that is given by its name or its 3GPP number, with its pair if that tells."""
    name = re.sub(r"^(gsm|umts|lte|nr)[ /-]?| ?mhz$", "", text)
    name = re.sub(r"^(banda|faixa|band|b|n)[ .-]?(?=\d)", "b", name)
    return next((halves for names, halves in _NAMED.items() if re.fullmatch(names, name)), ())


class Width(Quantity):
    """A carrier's width, which may be an emission designator: 20M0G7W is 20 MHz."""

    def __call__(self, value: Value, heading_units: tuple[str, ...] = ()) -> float:
        if found := _DESIGNATOR.fullmatch(folded(value)):
            value = f"{found[1] or 0}.{found[3]:0<6} {found[2]}hz"
        return super().__call__(value, heading_units)


def centres(value: Value) -> tuple[float, ...]:
    if not isinstance(value, str):
        return (CENTRE(value),)
    # A comma before four digits parts two frequencies; any other is a decimal mark.
    text = folded(value.replace("\n", ";"))
    items = re.split(r"[;/|]|, |,(?=\d{4}\b)| [ye] | (?=\d{4}\b)", text)
    found = tuple(dict.fromkeys(CENTRE(item.strip()) for item in items if item.strip()))
    if not found:
        raise Fault("not-a-number")
    return found


def channels(value: Value) -> tuple[int, ...]:
    refuse_dates(value)
    if isinstance(value, float) and not value.is_integer():
        raise Fault("became-decimal")
    text = folded(value).lstrip("'")
    if one_or_two(value):
        text = re.sub("[, ]", "", text)
    text = re.sub(r" ?(-|\.{2,3}|\b(a|al|ate|hasta|to)\b) ?", "-", text)
    found: dict[int, None] = {}
    for item in filter(None, re.split(r"[;,/| ]|\b[ye]\b", text)):
        found |= dict.fromkeys(_channel_range(item))
    if not 0 < len(found) <= _MOST_CHANNELS:
        raise Fault("not-channels")
    return tuple(found)


def one_or_two(value: Value) -> tuple[int, ...]:
    """Return the two channels that a value read as one, such as `1,510`, could also be, if any."""
    parts = re.fullmatch(r"(\d\d?)[, ](\d{3})", folded(value))
    return (
        (int(parts[1]), int(parts[2])) if parts and _is_a_channel(int(parts[1] + parts[2])) else ()
    )


def one_channel(value: Value) -> int:
    first, *others = channels(value)
    if others:
        raise Fault("one-channel")
    return first


def _channel_range(item: str) -> range:
    if not (match := _CHANNEL_RANGE.fullmatch(item)):
        raise Fault("not-channels")
    first, last = (int(digits.replace(".", "")) for digits in (match[1], match[2] or match[1]))
    if not 0 <= last - first < _MOST_CHANNELS:
        raise Fault("not-channels")
    return range(first, last + 1)


def _is_a_channel(number: int) -> bool:
    return any(raster.holds(number) for rasters in RASTERS.values() for raster in rasters)


def _edge_mhz(digits: str, in_ghz: bool) -> float:
    """Read a band's edge in MHz.

    No band lies at 1.805 MHz or at 1805 GHz, so the point's meaning follows from the unit.
    """
    if not (found := readings(digits)):
        raise Fault("not-a-band")
    edge_mhz = round(FREQUENCY["ghz"](min(found)), 6) if in_ghz else max(found)
    if not edge_mhz <= CENTRE.possible[1]:
        raise Fault("not-a-band")
    return edge_mhz


def _names_a_pair(text: str, found: tuple[Band, ...]) -> bool:
    """Say whether the text names the two halves of a pair, and not one wide range.

    `1710/1805` and `1700/2100` do.
    """
    width_mhz = found[0].high_mhz - found[0].low_mhz
    paired = any(pair.is_spaced(width_mhz) for pair in (DCS, PCS, IMT, AWS))
    both_are_names = all(edge % 100 == 0 for edge in found[0])
    return len(found) == 1 and "/" in text and (paired or both_are_names)
