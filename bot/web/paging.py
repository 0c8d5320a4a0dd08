"""Cut a long list into pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from bot.web.visit import Visit


@dataclass(frozen=True)
class Page:
    rows: Sequence[object]
    first: int  # counted from 1
    total: int
    earlier: str | None
    later: str | None


def page_of(visit: Visit, rows: Sequence[object], size: int = 50) -> Page:
    query = dict(visit.request.query_params)
    asked, last = query.get("page", "")[:9], max((len(rows) - 1) // size, 0) + 1
    number = min(max(int(asked) if asked.isdecimal() else 1, 1), last)

    def link(to: int) -> str | None:
        return f"?{urlencode(query | {'page': to})}" if 1 <= to <= last else None

    start = (number - 1) * size
    return Page(
        rows[start : start + size], start + 1, len(rows), link(number - 1), link(number + 1)
    )
