"""Excel 97-2003 workbooks, through xlrd, which tells a failed formula from a blank."""

import io
from typing import Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from xlrd.biffh import XLRDError

from forms.sheets.grid import Merge, Place, Sheet
from forms.values.cell import Fault, Formula, Value

_LONGEST_DURATION_DAYS = 60


def read_xls(data: bytes) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except XLRDError as error:
        if "encrypted" in str(error):
            raise Fault("password") from None
        raise
    return [_read_sheet(sheet, book.datemode) for sheet in book.sheets()]


def _read_sheet(source: xlrd.sheet.Sheet, from_1904: int) -> Sheet:
    merges = [
        Merge((top + 1, left + 1), (bottom, right))
        for top, bottom, left, right in source.merged_cells
    ]
    sheet = Sheet(source.name, hidden=bool(source.visibility), merges=merges)
    sheet.fill((_value(cell, from_1904) for cell in row) for row in source.get_rows())
    sheet.struck = {place for place in sheet.cells if _is_struck(source, place)}
    return sheet


def _is_struck(source: Any, place: Place) -> bool:
    book, row, column = source.book, place[0] - 1, place[1] - 1
    fonts = [book.xf_list[source.cell_xf_index(row, column)].font_index]
    fonts += [font for _, font in source.rich_text_runlist_map.get((row, column), ())]
    return any(book.font_list[font].struck_out for font in fonts if font < len(book.font_list))


def _value(cell: xlrd.sheet.Cell, from_1904: int) -> Value | None:
    value: Value = cell.value
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Formula(xlrd.error_text_from_code[int(cell.value)])
    if cell.ctype == xlrd.XL_CELL_DATE:
        serial, epoch = float(cell.value), MAC_EPOCH if from_1904 else WINDOWS_EPOCH
        return from_excel(serial, epoch, timedelta=serial < _LONGEST_DURATION_DAYS)
    return bool(value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else value
