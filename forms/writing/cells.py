"""What all our workbooks have in common."""

import io
from collections.abc import Iterable
from datetime import date, datetime

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

INK = "1F3A5F"
DATE_FORMAT = "dd/mm/yyyy"

_NARROWEST, _WIDEST, _PADDING = 6, 50, 4  # in characters


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour)


def empty_book() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "coordbot"
    return book


def add_sheet(book: Workbook, title: str) -> Worksheet:
    """Add a sheet, under a title that Excel accepts.

    Excel allows 31 characters in a title, and bans some.
    """
    sheet: Worksheet = book.create_sheet(title.translate(dict.fromkeys(b"\\/?*[]:", " "))[:31])
    return sheet


def put(sheet: Worksheet, row: int, column: int, value: object) -> Cell:
    """Write a value into a cell.

    Text stays text, even when it begins with `=`, and a date is a real date.
    """
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", str(value))
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # or editing the cell would make a formula of it
    elif isinstance(value, datetime):
        cell.value = value.replace(tzinfo=None)  # a workbook knows only wall-clock time
        cell.number_format = f"{DATE_FORMAT} hh:mm" if value.hour or value.minute else DATE_FORMAT
    elif isinstance(value, date):
        cell.value = value
        cell.number_format = DATE_FORMAT
    else:
        cell.value = value  # type: ignore[assignment]
    return cell


def put_header(sheet: Worksheet, row: int, headings: Iterable[str]) -> None:
    for column, heading in enumerate(headings, 1):
        cell = put(sheet, row, column, heading)
        cell.font = Font(name="Calibri", bold=True, color="FFFFFF")
        cell.fill = fill(INK)
        cell.alignment = Alignment(vertical="center", wrap_text=True)


def set_widths(sheet: Worksheet, widths: Iterable[float]) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def fit_widths(sheet: Worksheet, cells: Iterable[tuple[int, object]]) -> None:
    """Fit the columns' widths to their values, given as pairs of a column and a value in it."""
    longest: dict[int, int] = {}
    for column, value in cells:
        longest[column] = max(longest.get(column, 0), len(str(value or "")))
    for column, length in longest.items():
        width = min(max(length + _PADDING, _NARROWEST), _WIDEST)
        sheet.column_dimensions[get_column_letter(column)].width = width


def fit_to_page_width(sheet: Worksheet) -> None:
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)


def saved(book: Workbook) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
