"""Latitudes and longitudes. The form's are south and west, whatever the sign."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from forms.values.cell import Fault, Value, folded

_PLACES = 9  # a tenth of a millimetre, and few enough digits to survive a spreadsheet

_PART = r"\d+(?:[.,]\d+)?"
_HEMISPHERE = r"sur|sul|south|oeste|west|norte|north|leste|este|east|[sownel]"
_LETTERED = re.compile(rf"(?:({_HEMISPHERE})\.? ?)?[-+]? ?(\d.*?) ?(?:({_HEMISPHERE})\.?)?")
_PACKED = re.compile(r"(\d{1,3}) ?([sownel]) ?(\d\d)(\d\d)[.,]?(\d*)")  # Anatel's 29S451700
_NOTATIONS = (
    re.compile(
        rf"({_PART})(?: ?[°:*ogd] ?|[- ]|$)"
        rf"(?:({_PART})(?: ?[':m] ?|[- ]|$)(?:({_PART}) ?(?:''|\"|'|s)?)?)?"
    ),
    re.compile(r"(\d\d)[.,] ?(\d\d?)[.,] ?(\d\d?(?:[.,]\d+)?)"),
    re.compile(r"0?(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)"),
)
_QUOTES = str.maketrans(dict.fromkeys("′’‘`", "'") | dict.fromkeys("”“", '"'))

# A duration shown without its days comes back as a date in the first days of 1900.
_DAY_ZERO = datetime.fromisoformat("1899-12-31")
_LONGEST = timedelta(hours=180)


@dataclass(frozen=True)
class Coordinate:
    limit_deg: int
    hemisphere: tuple[str, ...]
    opposite: tuple[str, ...]

    def __call__(self, value: Value) -> float:
        degrees = self._unsigned(value)
        if not degrees <= self.limit_deg:
            raise Fault("not-a-coordinate")
        return -round(degrees, _PLACES) + 0.0

    def _unsigned(self, value: Value) -> float:
        if isinstance(value, date | time | timedelta):
            return _duration(value) / timedelta(hours=1)
        text = folded(value).translate(_QUOTES).lstrip("'")
        if packed := _PACKED.fullmatch(text):
            self._check_hemisphere(packed[2])
            return _degrees(packed[1], packed[3], f"{packed[4]}.{packed[5]}0")
        # In 57g05m18s the last letter is seconds, not south.
        lettered = _LETTERED.fullmatch(re.sub(rf"(m ?{_PART}) ?s", r"\1", text))
        if not lettered:
            raise Fault("not-a-coordinate")
        for letters in filter(None, (lettered[1], lettered[3])):
            self._check_hemisphere(letters)
        for notation in _NOTATIONS:
            if (parts := notation.fullmatch(lettered[2])) and _number(parts[1]) <= 360:
                return _degrees(*filter(None, parts.groups()))
        raise Fault("not-a-coordinate")

    def _check_hemisphere(self, letters: str) -> None:
        if letters[0] in self.opposite:
            raise Fault("wrong-hemisphere")
        if letters[0] not in self.hemisphere:
            raise Fault("swapped")


LATITUDE = Coordinate(90, hemisphere=("s",), opposite=("n",))
LONGITUDE = Coordinate(180, hemisphere=("w", "o"), opposite=("e", "l"))


def sexagesimal(degrees: float, places: int = 2) -> tuple[int, int, float]:
    """Unsigned degrees, minutes and seconds."""
    minutes, seconds = divmod(round(abs(degrees) * 3600, places), 60)
    return int(minutes // 60), int(minutes % 60), round(seconds, places)


def _degrees(*parts: str) -> float:
    numbers = [_number(part) for part in parts]
    if not all(number.is_integer() for number in numbers[:-1]):
        raise Fault("not-a-coordinate")
    if any(number >= 60 for number in numbers[1:]):
        raise Fault("over-sixty")
    return float(sum(number / 60**place for place, number in enumerate(numbers)))


def _number(part: str) -> float:
    return float(part.replace(",", "."))


def _duration(value: date | time | timedelta) -> timedelta:
    """Recover the duration that a spreadsheet made of a coordinate.

    It takes `29:45:17` for hours, minutes and seconds.
    """
    if isinstance(value, timedelta):
        return abs(value)
    moment = datetime.combine(_DAY_ZERO, value) if isinstance(value, time) else value
    if (
        isinstance(moment, datetime)
        and abs(since := moment.replace(tzinfo=None) - _DAY_ZERO) <= _LONGEST
    ):
        return abs(since)
    raise Fault("became-date")
