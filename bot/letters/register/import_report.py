"""What an import did with each row, and that as a workbook."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import forms
import templates
from bot.procedure.register import Assignment
from bot.procedure.submission import station_name

_TAKEN = ("added", "updated")


class RowResult(NamedTuple):
    table: str
    number: int
    result: str  # "added", "updated", or why it was skipped
    site: str = ""
    detail: str = ""


@dataclass
class ImportReport:
    rows: list[RowResult] = field(default_factory=list)
    foreign: int = 0  # of the sectors added or updated
    guessed: Counter[str] = field(default_factory=Counter)  # how many of those lack each field
    vanished: list[Assignment] = field(default_factory=list)  # since an earlier such import
    unread_sites: set[str] = field(default_factory=set)  # they have a row that was not understood
    ignored: list[str] = field(default_factory=list)  # files that hold no table

    @property
    def counts(self) -> Counter[str]:
        return Counter(row.result for row in self.rows)

    @property
    def skipped(self) -> dict[str, int]:
        counts = self.counts.most_common()
        return {"out-of-band": 0} | {reason: n for reason, n in counts if reason not in _TAKEN}

    @property
    def other_operators(self) -> list[str]:
        """The names in our own country that were not taken for ours."""
        return sorted({row.detail for row in self.rows if row.result == "other-operator"})


def describe_result(result: str, language: str) -> str:
    return templates.phrase(language, "register", f"result.{result}")


def write_import_report(report: ImportReport, language: str) -> bytes:
    def say(*keys: str) -> list[str]:
        return [templates.phrase(language, "register", f"column.{key}") for key in keys]

    words = {result: describe_result(result, language) for result in report.counts}
    totals = [(words[result], count) for result, count in report.counts.most_common()]
    vanished = [
        (
            s.operator,
            station_name(s),
            s.azimuth_deg,
            s.technology,
            str(s.band),
            s.lat_deg,
            s.lon_deg,
        )
        for s in (each.sector for each in report.vanished)
    ]
    summary, rows, gone = say("summary", "rows", "vanished")
    return forms.write_table(
        {
            summary: (say("result", "rows"), totals),
            rows: (say("file", "first", "last", "site", "result", "detail"), _runs(report, words)),
            gone: (say("operator", "site", "azimuth", "system", "band", "lat", "lon"), vanished),
        }
    )


def _runs(report: ImportReport, words: dict[str, str]) -> Iterator[tuple[object, ...]]:
    """Yield one line for each run of rows that fared alike."""
    for _, group in groupby(sorted(report.rows), lambda row: row._replace(number=0)):
        first, *rest = group
        last = rest[-1] if rest else first
        yield first.table, first.number, last.number, first.site, words[first.result], first.detail
