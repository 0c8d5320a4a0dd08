"""A returned form with its bad cells coloured and annotated. This runs in a child process."""

import io
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import filterfalse

import openpyxl
from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, PatternFill
from openpyxl.worksheet.worksheet import Worksheet

import templates
from forms.form import Problem
from forms.sheets.grid import Merge, Sheet
from forms.sheets.load import load
from forms.sheets.sniff import Format, sniff
from forms.values.cell import Formula, as_text
from forms.wording import describe, locate
from forms.writing import cells

_AUTHOR = "coordbot"
_COLOURS = {"error": "FFFFB3B3", "warning": "FFFFE08A"}
_MOST_NOTES = 1_000  # a spreadsheet crawls with more; the list of problems has them all
_NOTE_SIZE_PX = {"width": 340, "height": 130}
_LIST_WIDTH, _LINE_HEIGHT = 120, 15

# openpyxl makes an object of every merged cell, and a stray merge may cover millions.
_LARGEST_MERGE = 10_000


def mark(name: str, data: bytes, problems: Sequence[Problem], language: str) -> bytes:
    sheets = load(name, data)
    if sniff(data) is Format.XLSX and not any(
        _is_stray(m) for sheet in sheets for m in sheet.merges
    ):
        # The sender's own workbook keeps its look. If openpyxl cannot, a plain copy will do.
        with suppress(Exception):
            # Results stand in for formulas, because openpyxl would save formulas without them.
            original = openpyxl.load_workbook(io.BytesIO(data), data_only=True, keep_links=False)
            return _marked(original, sheets, problems, language)
    return _marked(_rebuilt(sheets, language), sheets, problems, language)


def _marked(
    book: Workbook, sheets: list[Sheet], problems: Sequence[Problem], language: str
) -> bytes:
    by_name = {sheet.name: copy for sheet, copy in zip(sheets, book.worksheets, strict=True)}
    for source, copy in zip(sheets, book.worksheets, strict=True):
        _widen(copy, source)
        _remove_old_marks(book, copy, source)
    by_cell = defaultdict(list)
    for problem in problems:
        if problem.cell:
            by_cell[problem.sheet, problem.cell].append(problem)
    for count, ((sheet, cell), found) in enumerate(by_cell.items()):
        _mark(by_name[sheet][cell], found, language, annotate=count < _MOST_NOTES)
    _list_problems(book, problems, language)
    return cells.saved(book)


def _is_stray(merge: Merge) -> bool:
    (top, left), (bottom, right) = merge
    return (bottom - top + 1) * (right - left + 1) > _LARGEST_MERGE


def _rebuilt(sheets: list[Sheet], language: str) -> Workbook:
    """Build a new workbook with the same values in the same cells."""
    book = cells.empty_book()
    for sheet in sheets:
        copy = cells.add_sheet(
            book, sheet.name or templates.phrase(language, "form", "sheets.form")
        )
        copy.sheet_state = "hidden" if sheet.hidden else "visible"
        for (row, column), value in sheet.cells.items():
            cell = cells.put(
                copy, row, column, value.error if isinstance(value, Formula) else value
            )
            cell.alignment = Alignment(horizontal="left")
            if isinstance(value, str):
                cell.number_format = "@"  # so that a mended 4/12 stays as typed
        for (top, left), (bottom, right) in filterfalse(_is_stray, sheet.merges):
            copy.merge_cells(start_row=top, start_column=left, end_row=bottom, end_column=right)
    return book


def _widen(copy: Worksheet, source: Sheet) -> None:
    """Fit the columns to their values, unless the sender chose the widths.

    A title, alone in its row, does not count.
    """
    if not any(column.width for column in copy.column_dimensions.values()):
        sizes = Counter(row for row, _ in source.cells)
        values = source.cells.items()
        cells.fit_widths(copy, [(c, as_text(value)) for (r, c), value in values if sizes[r] > 1])
        cells.fit_to_page_width(copy)


def _remove_old_marks(book: Workbook, copy: Worksheet, source: Sheet) -> None:
    """Remove the marks of an earlier return, since a mended copy may be returned again."""
    titles = {templates.phrase(each, "form", "marked.title") for each in ("en", "es", "pt")}
    if source.cells.get((1, 1)) in titles:
        book.remove(copy)
    for cell in copy._cells.values():  # iter_rows would fill the gap to a stray cell
        if cell.fill.tagname == "patternFill" and cell.fill.fgColor.rgb in _COLOURS.values():
            cell.fill, cell.comment = PatternFill(), None


def _mark(cell: Cell, problems: list[Problem], language: str, *, annotate: bool) -> None:
    cell.fill = cells.fill(_COLOURS[min(problem.severity for problem in problems)])
    if annotate and isinstance(cell, Cell):  # the inside of a merge takes no note
        text = "\n".join(describe(problem, language) for problem in problems)
        cell.comment = Comment(text, _AUTHOR, **_NOTE_SIZE_PX)


def _list_problems(book: Workbook, problems: Sequence[Problem], language: str) -> None:
    """Add a sheet that lists the problems.

    It has one column, so that it is never mistaken for a form when the copy comes back.
    """
    sheet = cells.add_sheet(book, templates.phrase(language, "form", "sheets.problems"))
    cells.put_header(sheet, 1, [templates.phrase(language, "form", "marked.title")])
    cells.put(sheet, 2, 1, templates.phrase(language, "form", "marked.note"))
    for row, problem in enumerate(problems, 4):
        place, words = locate(problem, language), describe(problem, language)
        text = templates.phrase(
            language,
            "form",
            "marked.line",
            error=problem.severity == "error",
            place=place,
            words=words,
        )
        cell = cells.put(sheet, row, 1, text)
        cell.fill = cells.fill(_COLOURS[problem.severity])
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[row].height = _LINE_HEIGHT * (len(text) // _LIST_WIDTH + 1)
    cells.set_widths(sheet, [_LIST_WIDTH])
    cells.fit_to_page_width(sheet)
