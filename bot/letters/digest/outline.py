"""The digest in words, once, for the mail and the PDF to lay out."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import TypeVar

from bot.letters.contents import Week
from bot.letters.digest.health import Check, checks
from bot.letters.digest.rows import Row, Rows
from bot.letters.digest.selection import TIMELINE_DAYS, Selection
from bot.letters.rendering.renderer import Renderer

# Nobody reads a longer list. The workbook holds the rest.
_MOST_ROWS = {"decisions": 10, "administration": 20, "upcoming": 12}
_MOST_ROWS_ELSEWHERE = 5

Item = TypeVar("Item")


@dataclass(frozen=True)
class Section:
    name: str
    rows: list[Row]
    total: int

    @property
    def more(self) -> int:
        return self.total - len(self.rows)


@dataclass(frozen=True)
class Day:
    """One cell of the timeline."""

    on: date
    deadlines: int
    has_ours: bool


@dataclass(frozen=True)
class Outline:
    subject: str
    today: date
    since: date
    totals: str
    sections: list[Section]  # those with something in them
    days: list[Day]
    health: list[Check]
    is_well: bool
    quiet: tuple[str, ...]  # all that is said in a week with nothing to report


def shortened(digest: Outline) -> Outline:
    """Return the outline with one row less in its longest sections."""
    most = max(len(section.rows) for section in digest.sections) - 1
    return replace(digest, sections=[replace(s, rows=s.rows[:most]) for s in digest.sections])


def outline(renderer: Renderer, week: Week, selection: Selection) -> Outline:
    sections = [section for section in _sections(renderer, week, selection) if section.total]
    health = list(checks(renderer, week.health))
    is_quiet = week.health.is_well and not sections
    counts = {
        "today": selection.today,
        "decisions": len(selection.decisions) + len(week.correspondence),
        "deadlines": len(selection.upcoming),
        "days": TIMELINE_DAYS,
        "open": sum(not case.concluded_on for case in week.cases),
        "stored": len(week.cases),
        "is_well": week.health.is_well,
        "is_quiet": is_quiet,
    }
    totals = renderer.say("digest.totals", **counts)
    # Of the desk's health, a quiet week tells when the mailbox was read, and any warning.
    state = " ".join(check.text for check in health if check is health[0] or check.is_fault)
    return Outline(
        subject=renderer.say("digest.subject", **counts),
        today=selection.today,
        since=week.since,
        totals=totals,
        sections=sections,
        days=_days(selection),
        health=health,
        is_well=week.health.is_well,
        quiet=(renderer.say("digest.quiet", **counts), totals, state) if is_quiet else (),
    )


def _sections(renderer: Renderer, week: Week, selection: Selection) -> list[Section]:
    rows = Rows(renderer, week)
    return [
        _section("decisions", selection.decisions, rows.decision),
        _section("administration", week.correspondence, rows.correspondence),
        _section("upcoming", selection.upcoming, rows.deadline),
        _section("owed", selection.owed, rows.owed),
        _section("escalations", selection.escalations, rows.escalation),
        _section("opened", selection.opened, rows.opened),
        _section("closed", selection.closed, rows.closed),
        _section("expiring", selection.expiring, rows.expiring),
        _section("held", selection.held, rows.held),
        _section("undelivered", week.undelivered, rows.undelivered),
    ]


def _section(name: str, items: Sequence[Item], row: Callable[[Item], Row]) -> Section:
    shown = items[: _MOST_ROWS.get(name, _MOST_ROWS_ELSEWHERE)]
    return Section(name, [row(item) for item in shown], len(items))


def _days(selection: Selection) -> list[Day]:
    """List the days of the timeline. Today is day 0, as in every period of the Manual."""
    counts = Counter(due.day for due in selection.upcoming)
    ours = {due.day for due in selection.upcoming if due.is_ours}
    days = (selection.today + timedelta(number) for number in range(TIMELINE_DAYS + 1))
    return [Day(day, counts[day], day in ours) for day in days]
