"""The fields of the form (5.4) in its order: how each is read, and who must fill it."""

from collections.abc import Callable
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

from forms.sector import Sector, Technology
from forms.values import dates, spectrum, words
from forms.values.cell import Fault, Formula, Value
from forms.values.coordinates import LATITUDE, LONGITUDE
from forms.values.numbers import ANGLE, FREQUENCY, GAIN, LENGTH, LEVEL, POWER, Code, Quantity


class Need(Enum):
    ALWAYS = auto()
    UNLESS_SUPPRESSED = auto()
    ADVISED = auto()  # a warning when absent
    OPTIONAL = auto()


class Field(NamedTuple):
    number: int | None  # None for the columns that the Manual's table lacks
    symbol: str
    parse: Callable[[Value], Any]
    need: Need = Need.UNLESS_SUPPRESSED
    unit: str = ""
    needed_by: tuple[Technology, ...] = ()  # empty for every technology


_GSM, _TDMA, _CDMA, _LINK = Technology.GSM, Technology.TDMA, Technology.CDMA, Technology.P2P
_OMNIDIRECTIONAL = dict.fromkeys(
    ("omni", "omnidireccional", "omnidirecional", "onidirecional"), 360.0
)
_POWER = Quantity(POWER, possible=(-40, 50), usual=(-10, 40), too_high="power-too-high")
_TILT = Quantity(ANGLE, possible=(-90, 90), usual=(-20, 20))

FIELDS = (
    Field(1, "ADM", words.COUNTRY, Need.ALWAYS),
    Field(2, "A", words.ACTION, Need.ALWAYS),
    Field(3, "SUB", spectrum.bands, Need.ALWAYS, "MHz"),
    Field(4, "CC", spectrum.channels, needed_by=(_TDMA,)),
    Field(5, "CV", spectrum.channels, needed_by=(_TDMA,)),
    Field(6, "DCC", Code(0, 3), needed_by=(_TDMA,)),
    Field(7, "DVCC", Code(1, 255), needed_by=(_TDMA,)),
    Field(8, "PR", dates.reuse_pattern, needed_by=(_TDMA, _GSM)),
    Field(9, "PC", words.TECHNOLOGY),
    Field(10, "NCP", spectrum.channels, needed_by=(_CDMA,)),
    Field(11, "SR", words.SPREADING_RATE, needed_by=(_CDMA,)),
    Field(12, "CP", spectrum.one_channel, needed_by=(_CDMA,)),
    Field(13, "PSN", Code(0, 511), needed_by=(_CDMA,)),
    Field(14, "BSIC", Code(0, 63), needed_by=(_GSM,)),
    Field(15, "LOC", words.text, Need.ALWAYS),
    Field(16, "SIG", words.text, Need.OPTIONAL),
    Field(17, "LON", LONGITUDE, Need.ALWAYS),
    Field(18, "LAT", LATITUDE, Need.ALWAYS),
    Field(19, "POT", _POWER, unit="dBW"),
    Field(20, "G", Quantity(GAIN, possible=(-15, 50), usual=(-3, 25)), unit="dBd"),
    Field(21, "POL", words.POLARISATION),
    Field(22, "TE", _TILT, unit="°"),
    Field(23, "TM", _TILT, unit="°"),
    Field(24, "ACU", Quantity(ANGLE, possible=(0, 360), words=_OMNIDIRECTIONAL), unit="°"),
    Field(25, "AH", Quantity(ANGLE, possible=(0.1, 360), words=_OMNIDIRECTIONAL), unit="°"),
    Field(26, "CT", Quantity(LENGTH, possible=(-110, 7000), usual=(-5, 4000)), unit="m"),
    Field(27, "HA", Quantity(LENGTH, possible=(0, 600), usual=(2, 150)), unit="m"),
    Field(28, "FE", dates.day, Need.ALWAYS),
    Field(29, "PS", words.text, Need.ALWAYS),
    Field(30, "NOM", words.text, Need.ALWAYS),
    Field(31, "TEL", words.text, Need.ALWAYS),
    Field(32, "FAX", words.text, Need.ADVISED),
    Field(33, "EM", words.email, Need.ALWAYS),
    Field(None, "FREQ", spectrum.centres, Need.OPTIONAL, "MHz"),
    Field(None, "BW", spectrum.Width(FREQUENCY, possible=(0.01, 100)), Need.OPTIONAL, "MHz"),
    Field(None, "PCI", Code(0, 1007), Need.OPTIONAL),
    Field(None, "RX", spectrum.CENTRE, Need.ADVISED, "MHz", needed_by=(_LINK,)),
    Field(None, "PIM", Quantity(LEVEL, possible=(-180, 0)), Need.ADVISED, "dBm", (_LINK,)),
    Field(None, "DIAG", words.text, Need.OPTIONAL),
)

# A register may add each station's standing under 4.7.1. It is no part of a sector.
STATUS = Field(None, "STATUS", words.text, Need.OPTIONAL)

BY_SYMBOL = {field.symbol: field for field in (*FIELDS, STATUS)}

# These may be given once for all the sectors.
SHARED = frozenset({"ADM", "FE", "PS", "NOM", "TEL", "FAX", "EM"})

# Any words are a valid value of these.
FREE_TEXT = frozenset(
    s for s, f in BY_SYMBOL.items() if f.parse in (words.text, dates.reuse_pattern)
)


@lru_cache(maxsize=4096, typed=True)  # most of a form's values repeat from sector to sector
def understand(symbol: str, value: Value, heading_units: tuple[str, ...] = ()) -> Any:
    """A filled cell as a value of its field, or else the `Fault` that says why it is none."""
    if isinstance(value, Formula):
        return Fault("formula-error" if value.error else "formula-empty")
    parse = BY_SYMBOL[symbol].parse
    try:
        return parse(value, heading_units) if isinstance(parse, Quantity) else parse(value)
    except Fault as fault:
        return fault.with_traceback(None)


def missing_fields(sector: Sector) -> list[str]:
    """Return the symbols that a request for this sector must have, and that it lacks."""
    values = sector.model_dump()
    return [
        field.symbol
        for field in FIELDS
        if field.need in (Need.ALWAYS, Need.UNLESS_SUPPRESSED)
        and (not field.needed_by or sector.technology in field.needed_by)
        and values[field.symbol] in (None, (), "")
    ]
