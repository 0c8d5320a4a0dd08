"""The blank form: the Manual's table with drop-downs and hints, and a sheet of instructions."""

from functools import cache

from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

import templates
from forms.fields import FIELDS, Field, Need
from forms.values.numbers import Code, Quantity
from forms.values.words import Choice
from forms.wording import label
from forms.writing import cells

_SECTORS = 12
_HEADER_ROW = 4
_FIELD_COLUMNS = {"number": 4, "field": 50, "symbol": 10, "unit": 9}  # with their widths
_SECTOR_WIDTH, _HINT_WIDTH, _EXAMPLE_WIDTH = 22, 80, 30
_LINE_HEIGHT = 15

_REQUIRED_FILL, _LABEL_FILL = "FFFBE6", "EEF2F7"
_RULE = Side(style="thin", color="C5CCD6")
_BOX = Border(left=_RULE, right=_RULE, top=_RULE, bottom=_RULE)


@cache
def blank_form(language: str) -> bytes:
    book = cells.empty_book()
    _write_form(cells.add_sheet(book, _say(language, "sheets.form")), language)
    _write_instructions(cells.add_sheet(book, _say(language, "sheets.instructions")), language)
    return cells.saved(book)


def _say(language: str, key: str, **values: object) -> str:
    return templates.phrase(language, "form", key, **values)


def _write_form(sheet: Worksheet, language: str) -> None:
    sectors = [_say(language, "columns.sector", number=n) for n in range(1, _SECTORS + 1)]
    _write_fields(sheet, language, "blank", dict.fromkeys(sectors, _SECTOR_WIDTH))
    first, last = len(_FIELD_COLUMNS) + 1, len(_FIELD_COLUMNS) + _SECTORS
    for row, field in enumerate(FIELDS, _HEADER_ROW + 1):
        required = field.need in (Need.ALWAYS, Need.UNLESS_SUPPRESSED) and not field.needed_by
        for column in range(first, last + 1):
            cell = sheet.cell(row, column)
            cell.border = _BOX
            cell.alignment = Alignment(horizontal="left", shrink_to_fit=True)
            # As text, or a spreadsheet makes a date of 4/12 and a formula of +54 3772.
            if not isinstance(field.parse, Quantity | Code):
                cell.number_format = "@"
            if required:
                cell.fill = cells.fill(_REQUIRED_FILL)
        validation = _validation(field, language)
        validation.add(f"{get_column_letter(first)}{row}:{get_column_letter(last)}{row}")
        sheet.add_data_validation(validation)
    sheet.freeze_panes = f"{get_column_letter(first)}{_HEADER_ROW + 1}"
    sheet.print_title_cols = f"A:{get_column_letter(first - 1)}"
    sheet.page_setup.fitToWidth = 0  # as many pages across as the sectors need


def _validation(field: Field, language: str) -> DataValidation:
    hint = _say(language, f"hints.{field.symbol}")
    validation = DataValidation(
        allow_blank=True, showInputMessage=True, promptTitle=field.symbol, prompt=hint, error=hint
    )
    if isinstance(field.parse, Choice):
        validation.type = "list"
        validation.formula1 = f'"{",".join(map(str, field.parse.spellings))}"'
    elif isinstance(field.parse, Code):
        validation.type, validation.operator = "whole", "between"
        validation.formula1, validation.formula2 = str(field.parse.low), str(field.parse.high)
    validation.showErrorMessage = validation.type is not None
    return validation


def _write_instructions(sheet: Worksheet, language: str) -> None:
    hint, example = _say(language, "columns.hint"), _say(language, "columns.example")
    _write_fields(sheet, language, "instructions", {hint: _HINT_WIDTH, example: _EXAMPLE_WIDTH})
    examples = templates.phrases(language, "form")["example"]
    for row, field in enumerate(FIELDS, _HEADER_ROW + 1):
        texts = (_say(language, f"hints.{field.symbol}"), examples.get(field.symbol))
        for column, text in enumerate(texts, len(_FIELD_COLUMNS) + 1):
            cell = cells.put(sheet, row, column, text)
            cell.border = _BOX
            cell.alignment = Alignment(horizontal="left", vertical="center", wrap_text=True)
        sheet.row_dimensions[row].height = _LINE_HEIGHT * (len(texts[0]) // _HINT_WIDTH + 1)


def _write_fields(sheet: Worksheet, language: str, page: str, columns: dict[str, int]) -> None:
    """Write the title and the Manual's own columns, followed by `columns` with their widths."""
    title = cells.put(sheet, 1, 1, _say(language, f"{page}.title"))
    title.font = Font(name="Calibri", size=15, bold=True, color=cells.INK)
    sheet.merge_cells(start_row=2, end_row=2, start_column=1, end_column=len(_FIELD_COLUMNS))
    cells.put(sheet, 2, 1, _say(language, f"{page}.note")).alignment = Alignment(
        wrap_text=True, vertical="top"
    )
    sheet.row_dimensions[2].height = 4 * _LINE_HEIGHT
    sheet.row_dimensions[3].height = _LINE_HEIGHT / 3
    headings = [_say(language, f"columns.{name}") for name in _FIELD_COLUMNS]
    cells.put_header(sheet, _HEADER_ROW, [*headings, *columns])
    for row, field in enumerate(FIELDS, _HEADER_ROW + 1):
        values = (field.number, label(field.symbol, language), field.symbol, field.unit or None)
        for column, value in enumerate(values, 1):
            cell = cells.put(sheet, row, column, value)
            cell.border, cell.fill = _BOX, cells.fill(_LABEL_FILL)
            cell.alignment = Alignment(horizontal="left", vertical="center")
    cells.set_widths(sheet, [*_FIELD_COLUMNS.values(), *columns.values()])
    sheet.sheet_view.showGridLines = False
    cells.fit_to_page_width(sheet)
    sheet.page_setup.fitToHeight = 1
