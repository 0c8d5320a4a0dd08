"""Read a date as people and mail programs write it, in Spanish, Portuguese or English."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta, timezone

from bot.mail.text import folded

_MONTHS = (
    *("ene|jan", "feb|fev", "mar", "abr|apr", "may|mai", "jun"),
    *("jul", "ago|aug", "sep|set", "oct|out", "nov", "dic|dez|dec"),
)
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAY, _YEAR = r"(?<!\d)(?P<day>\d\d?)", r"(?P<year>20\d\d)(?!\d)"
_PATTERNS = (
    rf"{_YEAR}-(?P<month>\d\d)-{_DAY}",
    rf"{_DAY}(?:o|st|nd|rd|th)?[ ./-]+(?:de )?{_MONTH},?[ /-]+(?:del? )?{_YEAR}",
    rf"\b{_MONTH} {_DAY}(?:st|nd|rd|th)?,? {_YEAR}",
    rf"{_DAY}[/.-](?P<month>\d\d?)[/.-](?P<year>(?:20)?\d\d)(?![\d/])",
)
# Only a program that is set up for the United States puts the month first.
_AMERICAN = re.compile(r"^(sent|date) ?:.*\d [ap]m\b")
_TIME_AND_ZONE = re.compile(r"\b(\d\d):\d\d(?::\d\d)? ([+-]\d\d)\d\d\b")
_REGION = timezone(timedelta(hours=-3))  # of the four capitals
_LONGEST_LINE = 300


def read_date(text: str) -> date | None:
    """Return the first whole date in a line of text. Figures are read as day, month and year."""
    plain = " ".join(folded(text[:_LONGEST_LINE].replace("º", "o").replace("°", "o")).split())
    for pattern in _PATTERNS:
        if not (found := re.search(pattern, plain)):
            continue
        day, month = int(found["day"]), _month(found["month"])
        if pattern is _PATTERNS[-1] and _AMERICAN.match(plain):
            day, month = month, day
        with suppress(ValueError):
            return date(2000 + int(found["year"][-2:]), month, day) + _days_to_ours(plain)
    return None


def day_at(moment: datetime) -> date:
    return moment.astimezone(_REGION).date()


def _days_to_ours(plain: str) -> timedelta:
    """Return how far the day moves if the line gives its time in another zone."""
    if not (found := _TIME_AND_ZONE.search(plain)):
        return timedelta()
    hours = int(found[1]) - int(found[2]) + _REGION.utcoffset(None) / timedelta(hours=1)
    return timedelta(days=hours // 24)


def _month(text: str) -> int:
    if text.isdecimal():
        return int(text)
    return next(number for number, names in enumerate(_MONTHS, 1) if text in names.split("|"))
