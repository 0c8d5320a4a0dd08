"""The form's date, and the reuse pattern that a spreadsheet mistakes for one."""

import re
from datetime import date, datetime, timedelta

from forms.values.cell import Fault, Value, as_text, folded

_YEARS = range(1980, 2080)  # also the window in which a year of two digits falls
_SERIAL_ZERO = date(1899, 12, 30)

_MONTH_NAMES = (
    "ene jan", "feb fev", "mar", "abr apr", "may mai", "jun",
    "jul", "ago aug", "sep set", "oct out", "nov", "dic dez dec",
)  # fmt: skip
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY = r"(?P<day>\d\d?)(?:°|o|ro|st|nd|rd|th)?"
_YEAR = r"(?P<year>\d\d|\d{4})"
_GAP = r"(?: del? |, | ?[-/. ] ?)"
_WEEKDAY = r"(?:[a-z-]+\.?,? )?"
_CLOCK = r"(?:,?[ t]\d\d?:\d\d.*)?"
_SPELLINGS = [
    re.compile(f"'?{spelling}{_CLOCK}")
    for spelling in (
        rf"{_WEEKDAY}{_DAY}{_GAP}(?P<month>\d\d?){_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}(?P<month>\d\d?){_GAP}{_DAY}",
        r"(?P<year>20\d\d)(?P<month>0\d|1[012])(?P<day>\d\d)",
        rf"{_WEEKDAY}{_DAY}{_GAP}?{_MONTH}{_GAP}?{_YEAR}",
        rf"{_WEEKDAY}{_MONTH} {_DAY}{_GAP}{_YEAR}",
    )
]

_SECTORS_PER_SITE = (1, 3, 6)


def day(value: Value) -> date:
    """Read a date, always day first (5.4.2)."""
    found = _day(value)
    if found.year not in _YEARS:
        raise Fault("not-a-date")
    return found


def reuse_pattern(value: Value) -> str:
    text = folded(value)
    if isinstance(value, float) and not value.is_integer():
        raise Fault("became-fraction")
    if cluster := re.fullmatch(r"'?(\d\d?) ?/ ?(\d\d?)", text):
        return f"{int(cluster[1])}/{int(cluster[2])}"
    if short := re.fullmatch(rf"(?:(?P<before>\d\d?)[-/])?{_MONTH}(?:[-/](?P<after>\d\d?))?", text):
        return _cluster(_MONTHS[short["month"]], int(short["before"] or short["after"] or 0))
    if isinstance(value, date) or any(spelling.fullmatch(text) for spelling in _SPELLINGS):
        return _cluster_from(_day(value))
    return as_text(value)


def _cluster_from(mistaken: date) -> str:
    """Recover the reuse pattern that a spreadsheet took for a date.

    `4/12` became 4 December or 12 April, and `7/21` may have become 1 July 2021.
    """
    year = mistaken.year % 100
    if mistaken.day == 1 and year / mistaken.month in _SECTORS_PER_SITE:
        return _cluster(mistaken.month, year)
    return _cluster(mistaken.month, mistaken.day)


def _cluster(*numbers: int) -> str:
    """Write two numbers as a reuse pattern, sites/sectors.

    A cluster has a whole number of sectors a site, which settles the order.
    """
    sites, sectors = sorted(numbers)
    if not sites or sectors % sites:
        raise Fault("became-date")
    return f"{sites}/{sectors}"


def _day(value: Value) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    text = folded(value)
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", text):
        return _SERIAL_ZERO + timedelta(days=int(serial[1]))
    for spelling in _SPELLINGS:
        if parts := spelling.fullmatch(text):
            month = _MONTHS.get(parts["month"]) or int(parts["month"])
            return _calendar_day(int(parts["year"]), month, int(parts["day"]))
    raise Fault("not-a-date")


def _calendar_day(year: int, month: int, day_of_month: int) -> date:
    if year < 100:
        year = _YEARS.start + (year - _YEARS.start) % 100
    try:
        return date(year, month, day_of_month)
    except ValueError:
        raise Fault("month-first" if day_of_month <= 12 < month else "not-a-date") from None
