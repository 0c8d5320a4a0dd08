"""XLSX and XLSM, through openpyxl."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import openpyxl
from defusedxml.ElementTree import iterparse
from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.escape import unescape
from openpyxl.worksheet import _reader as xml

from forms.sheets.grid import Merge, Sheet
from forms.values.cell import Formula, Value
from forms.values.numbers import UNITS

_MERGE_TAG = xml.MERGE_TAG.removesuffix("s")
_MENDS = (
    # The namespaces of strict OOXML.
    (b"purl.oclc.org/ooxml/spreadsheetml/", b"schemas.openxmlformats.org/spreadsheetml/2006/"),
    (b"purl.oclc.org/ooxml/officeDocument/", b"schemas.openxmlformats.org/officeDocument/2006/"),
    (b"<fill/>", b"<fill><patternFill/></fill>"),
)
# A format that shows 30.5340 as 30°.53'40".
_SEXAGESIMAL = "sexagesimal"
_MINUTES_AFTER_THE_POINT = re.compile(r"(\.[^0#]*[°º]|[°º][^0#]*\.)[^0#]*00[^0#]*['′]")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


def read_xlsx(data: bytes) -> list[Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    if not book.worksheets:
        raise ValueError("openpyxl finds no sheets in strict OOXML")
    strikes = _Strikes(book)
    return [_read_sheet(book, worksheet, strikes) for worksheet in book.worksheets]


def read_mended_xlsx(data: bytes) -> list[Sheet]:
    """Mend an XLSX file, and read it.

    Other programs write valid workbooks that openpyxl opens only after small changes.
    """
    source, mended = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(mended, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            for theirs, usual in _MENDS:
                part = part.replace(theirs, usual)
            target.writestr(name, part)
    return read_xlsx(mended.getvalue())


class _Strikes:
    """Tells whether a cell is struck out: by its font, or by that of a run of its text."""

    def __init__(self, book: Any) -> None:
        fonts = {number for number, font in enumerate(book._fonts) if font.strike}
        self._styles = {n for n, style in enumerate(book._cell_styles) if style.fontId in fonts}
        self._texts: set[str] = set()
        names = [name for name in book._archive.namelist() if name.endswith("sharedStrings.xml")]
        if names and b"strike" in (shared := book._archive.read(names[0])):
            texts = (node for _, node in iterparse(io.BytesIO(shared)) if node.tag.endswith("}si"))
            self._texts = {str(n) for n, node in enumerate(texts) if _has_a_struck_run(node)}

    def __call__(self, node: Element, style_id: int) -> bool:
        if style_id in self._styles:
            return True
        if node.get("t") == "s":
            return node.findtext(xml.VALUE_TAG) in self._texts
        return node.get("t") == "inlineStr" and _has_a_struck_run(node)


def _has_a_struck_run(node: Element) -> bool:
    marks = (each for each in node.iter() if each.tag.endswith("}strike"))
    return any(mark.get("val") not in ("0", "false") for mark in marks)


def _read_sheet(book: Any, worksheet: Any, is_struck: _Strikes) -> Sheet:
    """Read a sheet with the parser behind openpyxl's read-only mode.

    That mode itself leaves out merged cells, shows a formula without a result as a blank, and pads
    its way to a stray cell a million rows down.
    """
    sheet = Sheet(worksheet.title, hidden=worksheet.sheet_state != "visible")
    parser = xml.WorkSheetParser(
        io.BytesIO(),  # it is handed one row at a time
        worksheet._shared_strings,
        data_only=True,
        epoch=book.epoch,
        date_formats=book._date_formats,
        timedelta_formats=book._timedelta_formats,
    )
    units = dict(_units_shown(book))
    with worksheet._get_source() as source:
        for _, element in iterparse(source):
            if element.tag == xml.ROW_TAG:
                for node, cell in zip(element, parser.parse_row(element)[1], strict=True):
                    value, struck = _value(node, cell, units), is_struck(node, cell["style_id"])
                    sheet.put(cell["row"], cell["column"], value, is_struck=struck)
                parser.row_dimensions.clear()
                element.clear()
            elif element.tag == _MERGE_TAG:
                first, _, last = element.attrib["ref"].partition(":")
                sheet.merges.append(Merge(*map(coordinate_to_tuple, (first, last or first))))
    return sheet


def _value(node: Element, cell: Any, units: dict[int, str]) -> Value | None:
    value: Value | None = cell["value"]
    if cell["data_type"] == "e":
        return Formula(str(value))
    if value is None:
        gives_empty_text = node.get("t") == "str" and node.find(xml.VALUE_TAG) is not None
        return None if node.find(xml.FORMULA_TAG) is None or gives_empty_text else Formula()
    if isinstance(value, int | float) and units.get(cell["style_id"]) == _SEXAGESIMAL:
        whole, _, decimals = f"{abs(value):.6f}".partition(".")
        return f"{whole}°{decimals[:2]}'{decimals[2:4]}.{decimals[4:]}\""
    if isinstance(value, int | float) and cell["style_id"] in units:
        # Six decimals, so that the point is not taken for a thousands mark.
        return f"{value:.6f} {units[cell['style_id']]}"
    return unescape(value) if isinstance(value, str) else value


def _units_shown(book: Any) -> Iterator[tuple[int, str]]:
    """The styles whose number format prints a unit, as `0.0 "dBm"` does."""
    for style_id, style in enumerate(book._cell_styles):
        custom = style.numFmtId - BUILTIN_FORMATS_MAX_SIZE
        if 0 <= custom < len(book._number_formats):
            positive = book._number_formats[custom].partition(";")[0]
            unit = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(positive))
            if unit.strip().lower() in UNITS:
                yield style_id, unit.strip()
            elif _MINUTES_AFTER_THE_POINT.search(positive):
                yield style_id, _SEXAGESIMAL
