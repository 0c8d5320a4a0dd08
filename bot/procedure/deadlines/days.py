"""Counting days (4.4.14): calendar days, from day 0, with the whole of the last day."""

import calendar
from dataclasses import dataclass
from datetime import date, timedelta

from config.rulebook import Days


@dataclass(frozen=True)
class Period:
    last_day: date
    clause: str

    @classmethod
    def of(cls, rule: Days, start: date) -> "Period":
        return cls(start + timedelta(rule.days), rule.clause)

    @property
    def lapses_on(self) -> date:
        return self.last_day + timedelta(1)

    def at_least_until(self, day: date | None) -> "Period":
        return Period(max(self.last_day, day or date.min), self.clause)

    def days_before_end(self, days: int) -> date:
        return self.last_day - timedelta(days)


def years_after(day: date, years: int) -> date:
    """A year from 29 February ends on 28 February."""
    year = day.year + years
    return date(year, day.month, min(day.day, calendar.monthrange(year, day.month)[1]))
