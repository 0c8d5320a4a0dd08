"""Search and sort the cases, quickly enough for a page."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from bot.app.unit_of_work import UnitOfWork
from bot.app.views.administration import waiting_correspondence
from bot.mail.text import folded
from bot.procedure import Direction, Summary
from bot.store import cases

Showing = Literal["all", "open", "waiting", "concluded"]


class Found(NamedTuple):
    summary: Summary
    due: date | None  # the last day of the period that ends first


@dataclass(frozen=True)
class Search:
    text: str = ""  # each word must be in its reference, a site, a town or an operator
    showing: Showing = "all"
    direction: Direction | None = None
    by_last_day: bool = False  # or else the latest case first


# Each stored summary, parsed and with its words, as of the latest search.
_parsed: dict[str, tuple[Summary, str]] = {}


def search_cases(work: UnitOfWork, search: Search) -> list[Found]:
    global _parsed
    known, today, words = _parsed, work.desk.today(), folded(search.text).split()
    _parsed = now = {t: known.get(t) or _parse(t) for t in cases.summary_texts(work.session)}
    owed: dict[str | None, list[date]] = {}
    for mail in waiting_correspondence(work):
        owed.setdefault(mail.ref, []).extend(filter(None, [mail.due_on]))
    found = [
        Found(case, _due(case, owed, today))
        for case, text in now.values()
        if all(word in text for word in words) and _is_shown(case, search)
    ]
    return sorted(found, key=lambda each: each.due or date.max) if search.by_last_day else found


def _due(case: Summary, owed: dict[str | None, list[date]], today: date) -> date | None:
    days = [deadline.on(today) for deadline in case.deadlines] + owed.get(case.ref, [])
    return min(days) if days else None


def _is_shown(case: Summary, search: Search) -> bool:
    if search.direction not in (None, case.direction):
        return False
    if search.showing == "waiting":
        return bool(case.tasks)
    return search.showing == "all" or (search.showing == "open") == (case.concluded_on is None)


def _parse(text: str) -> tuple[Summary, str]:
    case = Summary.model_validate_json(text)
    return case, folded(" ".join((case.ref, *case.stations, *case.localities, *case.parties)))
