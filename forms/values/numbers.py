"""Numbers, with either decimal mark and in any stated unit."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from forms.values.cell import Fault, Value, folded, refuse_dates

DIPOLE_DBI = 2.15
_FOOT_M = 0.3048
_CONVERTED_PLACES = 4

Units = Mapping[str, Callable[[float], float]]


def _dbw(watts: float) -> float:
    return 10 * math.log10(watts) if watts > 0 else -math.inf


_ERP: Units = {
    "dbw": float,
    "db": float,
    "dbm": lambda dbm: dbm - 30,
    "dbk": lambda dbk: dbk + 30,
    **dict.fromkeys(("w", "watt", "watts", "vatios"), _dbw),
    "kw": lambda kilowatts: _dbw(kilowatts) + 30,
    "mw": lambda milliwatts: _dbw(milliwatts) - 30,
}


def _over_isotropic(to_dbw: Callable[[float], float]) -> Callable[[float], float]:
    return lambda power: to_dbw(power) - DIPOLE_DBI


POWER: Units = {**_ERP, **{f"{unit} eirp": _over_isotropic(to) for unit, to in _ERP.items()}}
LEVEL: Units = {"dbm": float, "dbw": lambda dbw: dbw + 30}
GAIN: Units = {"dbd": float, "db": float, "dbi": lambda dbi: dbi - DIPOLE_DBI}
ANGLE: Units = dict.fromkeys(("°", "deg", "grado", "grados", "grau", "graus"), float)
LENGTH: Units = {
    **dict.fromkeys(("m", "mt", "mts", "metro", "metros", "msnm"), float),
    **dict.fromkeys(("ft", "pies", "pes"), lambda feet: feet * _FOOT_M),
    "km": lambda kilometres: kilometres * 1000,
}
FREQUENCY: Units = {"mhz": float, "khz": lambda khz: khz / 1000, "ghz": lambda ghz: ghz * 1000}
UNITS = frozenset({*_ERP, *LEVEL, *GAIN, *ANGLE, *LENGTH, *FREQUENCY})

_NUMBER_AND_UNIT = re.compile(r"'?([-+]?) ?([.,]?\d(?:[\d.,' ]*\d)?(?:e[-+]?\d{1,2})?)[.,]? ?(\D*)")
_DECIMAL = re.compile(r"\d*[.,]?\d+(e[-+]?\d+)?")
_GROUPED = re.compile(
    r"(?P<whole>[1-9]\d{0,2}(?P<mark>[.,' ])\d{3}((?P=mark)\d{3})*)"
    r"((?!(?P=mark))[.,](?P<fraction>\d+))?"
)
_ISOTROPIC = {"eirp", "pire"}
_DIPOLE = {"erp", "pra", "per"}


def readings(digits: str) -> set[float]:
    """What unsigned digits may mean: `1.805` is a little under 2, or 1805."""
    found = set()
    if _DECIMAL.fullmatch(digits):
        found.add(float(digits.replace(",", ".")))
    if grouped := _GROUPED.fullmatch(digits):
        whole = grouped["whole"].replace(grouped["mark"], "")
        found.add(float(f"{whole}.{grouped['fraction'] or 0}"))
    return found


def unit_words(text: str) -> list[str]:
    """The words of folded text, with `e.i.r.p.` as one."""
    return re.findall(r"°|[^\W_]+", text.replace(".", ""))


def is_unit_word(word: str) -> bool:
    return word in UNITS or word in _ISOTROPIC or word in _DIPOLE


@dataclass(frozen=True)
class Quantity:
    """A measure in the first of its `units`. Outside `possible` it is an error."""

    units: Units
    possible: tuple[float, float]
    usual: tuple[float, float] | None = None
    too_high: str = "impossible"
    words: Mapping[str, float] = field(default_factory=dict)

    def __call__(self, value: Value, heading_units: tuple[str, ...] = ()) -> float:
        refuse_dates(value)
        if (text := folded(value)) in self.words:
            return self.words[text]
        numbers, units = self._split(value)
        convert = self._conversion(units, heading_units)
        if convert is not float:
            numbers = {round(convert(number), _CONVERTED_PLACES) for number in numbers}
        return self._the_possible_one(numbers)

    def is_unusual(self, number: float) -> bool:
        return self.usual is not None and not self.usual[0] <= number <= self.usual[1]

    @staticmethod
    def _split(value: Value) -> tuple[set[float], list[str]]:
        if isinstance(value, int | float):
            return {float(value)}, []
        match = _NUMBER_AND_UNIT.fullmatch(folded(value))
        if not match or not (numbers := readings(match[2])) or "%" in match[3]:
            raise Fault("not-a-number")
        return {-number if match[1] == "-" else number for number in numbers}, unit_words(match[3])

    def _conversion(self, typed: list[str], headed: tuple[str, ...]) -> Callable[[float], float]:
        """Return the function that converts from the stated unit.

        A unit beside the number outranks one in the heading.
        """
        kinds = _ISOTROPIC | _DIPOLE
        unit = " ".join(sorted(set(typed) - kinds or set(headed) - kinds)) or next(iter(self.units))
        if (set(typed) & kinds or set(headed) & kinds) & _ISOTROPIC:
            unit += " eirp"
        if unit not in self.units:
            raise Fault("wrong-unit", unit=unit)
        return self.units[unit]

    def _the_possible_one(self, numbers: set[float]) -> float:
        low, high = self.possible
        possible = sorted(number for number in numbers if low <= number <= high)
        if len(possible) > 1:
            raise Fault("ambiguous-number", readings=list(possible))
        if not possible:
            raise Fault(self.too_high if min(numbers) > high else "impossible", low=low, high=high)
        return possible[0] + 0.0  # never a negative zero


@dataclass(frozen=True)
class Code:
    """A whole number in a range."""

    low: int
    high: int

    def __call__(self, value: Value) -> int:
        refuse_dates(value)
        match = re.fullmatch(r"'?([-+]?\d{1,9})([.,]0{1,2})?", folded(value))
        if not match or not self.low <= int(match[1]) <= self.high:
            raise Fault("out-of-range", low=self.low, high=self.high)
        return int(match[1])
