"""Plain tables, and sectors as a list that reads back the same."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from types import MappingProxyType

from openpyxl import Workbook

import templates
from forms.fields import FIELDS, missing_fields, understand
from forms.sector import Sector
from forms.wording import bare_text, degrees_text
from forms.writing.cells import add_sheet, empty_book, fill, fit_widths, put, put_header, saved

_TO_FILL_IN = "FFC7CE"

# A header, and the rows below it.
Rows = tuple[Sequence[str], Iterable[Sequence[object]]]


def write_table(sheets: Mapping[str, Rows]) -> bytes:
    """A workbook with one table a sheet, by title."""
    return saved(_book(sheets))


def _book(sheets: Mapping[str, Rows]) -> Workbook:
    book = empty_book()
    for title, (header, rows) in sheets.items():
        sheet = add_sheet(book, title)
        put_header(sheet, 1, header)
        cells = [(r, c, value) for r, row in enumerate(rows, 2) for c, value in enumerate(row, 1)]
        for row, column, value in cells:
            if value is not None:
                put(sheet, row, column, value)
        fit_widths(sheet, [*enumerate(header, 1), *(cell[1:] for cell in cells)])
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = sheet.dimensions
    return book


def write_form(
    sectors: Sequence[Sector],
    language: str,
    extra_columns: Mapping[str, Sequence[object]] = MappingProxyType({}),
) -> bytes:
    """Write sectors as a workbook, one to a row.

    `extra_columns` maps a heading, such as STATUS, to a value for each sector.
    """
    return write_table(_form_sheet(sectors, language, extra_columns))


def write_draft(
    sectors: Sequence[Sector], unknown: Sequence[Collection[str]], language: str
) -> bytes:
    """Write a form to complete. It leaves out `unknown` values, and marks every gap."""
    book = _book(_form_sheet(sectors, language, {}))
    header, *rows = book.worksheets[0].iter_rows()
    for sector, symbols, row in zip(sectors, unknown, rows, strict=True):
        gaps = {*symbols, *missing_fields(sector)}
        for heading, cell in zip(header, row, strict=True):
            if heading.value in gaps:
                cell.value, cell.fill = None, fill(_TO_FILL_IN)
    return saved(book)


def _form_sheet(
    sectors: Sequence[Sector], language: str, extra_columns: Mapping[str, Sequence[object]]
) -> dict[str, Rows]:
    dumps = [sector.model_dump() for sector in sectors]
    fields = [f for f in FIELDS if f.number or any(d[f.symbol] not in (None, ()) for d in dumps)]
    header = [field.symbol for field in fields]
    rows = [
        [_cell(sector, field.symbol, dump[field.symbol], language) for field in fields]
        + [column[index] for column in extra_columns.values()]
        for index, (sector, dump) in enumerate(zip(sectors, dumps, strict=True))
    ]
    title = templates.phrase(language, "form", "sheets.stations")
    return {title: ([*header, *extra_columns], rows)}


def _cell(sector: Sector, symbol: str, value: object, language: str) -> object:
    if symbol in ("LAT", "LON") and isinstance(value, float):
        # Sexagesimal, as the Manual asks, unless that would move the station.
        text = degrees_text(value, language, places=3)
        return text if understand(symbol, text) == value else value
    if isinstance(value, tuple):
        return bare_text(sector, symbol, language) if value else None
    return value
