"""Gathers the sectors of every sheet of every file into one form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from forms.form import Problem
from forms.layout import headings
from forms.layout.contents import Contents, Kind
from forms.layout.entries import Cell, Entry
from forms.layout.shared import Circle, Given, agreed, given_beside, given_in, labelled_values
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
        """Whether the sheet is hidden, or named as instructions or an example."""
        name = folded(self.sheet.name or "")
        named_so = headings.EXAMPLE.fullmatch(name) or headings.INSTRUCTIONS.fullmatch(name)
        return self.sheet.hidden or bool(named_so)

    @cached_property
    def given(self) -> list[Given]:
        return self.labelled + [
            given
            for table in self.tables
            for given in given_in(table.sectors) + given_beside(table)
        ]


def gather(sheets: Sequence[Sheet]) -> Gathered:
    """Gather the sectors of all the sheets. Raises `Fault` past the limit on sectors."""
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
    for page, wider in _circles(pages):
        labelled = Circle(page.labelled)
        read_elsewhere = {cell.place for _, cell in page.labelled if cell.place}
        for table in page.tables:
            if table.sectors:
                near = [Circle(given_in(table.sectors)), labelled, Circle(given_beside(table))]
                gathered.entries += _completed(table, [*near, *wider])
                gathered.warnings += table.passed_over(read_elsewhere)
    return gathered


def _has_form(page: _Page) -> bool:
    """Say whether a page holds a form, filled or blank.

    Bare numbers head a form only if sectors follow.
    """
    return any(not contents.table.by_number for contents in page.tables) or page.sector_count > 0


def _circles(pages: list[_Page]) -> Iterator[tuple[_Page, list[Circle]]]:
    """Each page with where a shared field is looked for: on it, in its file, in the mail."""
    mail = Circle(given for page in pages for given in page.given)
    for _, group in groupby(pages, key=lambda page: page.sheet.file):
        its_pages = list(group)
        file = Circle(given for page in its_pages for given in page.given)
        yield from ((page, [Circle(page.given), file, mail]) for page in its_pages)


def _completed(table: Contents, circles: list[Circle]) -> Iterator[Entry]:
    once = agreed(circles)
    for entry in table.sectors:
        lacking = {symbol: [cell] for symbol, cell in once.items() if not entry.filled(symbol)}
        yield Entry(entry.sheet, entry.cells | lacking)
