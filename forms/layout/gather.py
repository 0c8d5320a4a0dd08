"""Gathers the sectors of every sheet of every file into one form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from forms.form import Problem
from forms.layout import headings
from forms.layout.entries import Cell, Contents, Entry, Kind
from forms.layout.shared import Given, agreed, given_beside, given_in, labelled_values
from forms.layout.tables import find_tables
from forms.limits import MAX_SECTORS
from forms.sheets.grid import Sheet
from forms.values.cell import Fault, folded


@dataclass
class Gathered:
    entries: list[Entry] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    has_headings: bool = False


class _Page:
    """A sheet with its tables."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.tables = [Contents(table) for table in find_tables(sheet)]
        self.sector_count = sum(len(table.lines(Kind.SECTOR)) for table in self.tables)
        self.labelled = labelled_values(sheet, self.tables)

    @property
    def is_aside(self) -> bool:
        """Hidden, or named as instructions or an example."""
        name = folded(self.sheet.name or "")
        named_so = headings.EXAMPLE.fullmatch(name) or name.startswith(("instru", "ayuda", "ajuda"))
        return self.sheet.hidden or bool(named_so)

    def given(self) -> list[Given]:
        return self.labelled + [
            given
            for table in self.tables
            for given in given_in(table.sectors) + given_beside(table)
        ]


def gather(sheets: Sequence[Sheet]) -> Gathered:
    """Raises `Fault` past the limit on sectors."""
    pages = [_Page(sheet) for sheet in sheets]
    gathered = Gathered(has_headings=any(_has_form(page) for page in pages))
    if any(_has_form(page) and not page.is_aside for page in pages):
        gathered.warnings += [
            Cell(page.sheet).problem("sheet-ignored", None, "warning")
            for page in pages
            if page.is_aside and page.sector_count
        ]
        pages = [page for page in pages if not page.is_aside]
    if sum(page.sector_count for page in pages) > MAX_SECTORS:
        raise Fault("too-many-sectors", limit=MAX_SECTORS)
    given = {page: page.given() for page in pages}
    for page in pages:
        for table in page.tables:
            if table.sectors:
                gathered.entries += _completed(table, _circles(table, page, given))
                gathered.warnings += table.passed_over(
                    {c.place for _, c in page.labelled if c.place}
                )
    return gathered


def _has_form(page: _Page) -> bool:
    """Filled or blank. Bare numbers head a form only if sectors follow."""
    return any(not contents.table.by_number for contents in page.tables) or page.sector_count > 0


def _circles(table: Contents, page: _Page, given: dict[_Page, list[Given]]) -> list[list[Given]]:
    """Where a shared field is looked for, nearest first."""
    in_file = [other for other in given if other.sheet.file == page.sheet.file]
    wider = [
        [each for other in pages for each in given[other]] for pages in ([page], in_file, given)
    ]
    return [given_in(table.sectors), page.labelled, given_beside(table), *wider]


def _completed(table: Contents, circles: list[list[Given]]) -> Iterator[Entry]:
    once = agreed(circles)
    for entry in table.sectors:
        lacking = {symbol: [cell] for symbol, cell in once.items() if not entry.filled(symbol)}
        yield Entry(entry.sheet, entry.cells | lacking)
