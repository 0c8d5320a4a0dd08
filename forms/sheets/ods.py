"""OpenDocument spreadsheets.

Read here because the libraries hide merged cells and failed formulas, or expand the million
repeated blanks that lead to a stray cell.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from forms.sheets.grid import Merge, Sheet
from forms.values.cell import Fault, Formula, Value

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"-?P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(data: bytes) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise Fault("password")
    with archive.open("content.xml") as content:
        return list(_sheets(iterparse(content)))


class _Strikes:
    """Tells whether a cell is struck out: by its style, its column's, or that of a span in it."""

    def __init__(self) -> None:
        self._styles: set[str | None] = set()
        self._columns: list[range] = []
        self._next_column = 1

    def note(self, element: Element) -> None:
        if element.tag == f"{_STYLE}style":
            marks = [f"{_STYLE}text-line-through-{each}" for each in ("style", "type")]
            lines = {part.get(mark, "none") for part in element for mark in marks}
            self._styles.update([element.get(f"{_STYLE}name")] * bool(lines - {"none"}))
        elif element.tag == f"{_TABLE}table-column":
            first = self._next_column
            self._next_column += _count(element, "columns-repeated")
            if element.get(f"{_TABLE}default-cell-style-name") in self._styles:
                self._columns.append(range(first, self._next_column))
        elif element.tag == f"{_TABLE}table":
            self._columns, self._next_column = [], 1

    def __call__(self, cell: Element, column: int) -> bool:
        style = cell.get(f"{_TABLE}style-name")
        spans = (span.get(f"{_TEXT}style-name") for span in cell.iter(f"{_TEXT}span"))
        is_by_column = style is None and any(column in each for each in self._columns)
        return is_by_column or not self._styles.isdisjoint((style, *spans))


def _sheets(elements: Iterator[tuple[str, Element]]) -> Iterator[Sheet]:
    hidden_styles, strikes = set(), _Strikes()
    sheet, row = Sheet(None), 1
    for _, element in elements:
        strikes.note(element)
        if element.tag == f"{_TABLE}table-row":
            row += _read_row(sheet, row, element, strikes)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            sheet.name = element.get(f"{_TABLE}name")
            sheet.hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            yield sheet
            sheet, row = Sheet(None), 1
        elif element.tag == f"{_STYLE}style" and any(
            part.get(f"{_TABLE}display") == "false" for part in element
        ):
            hidden_styles.add(element.get(f"{_STYLE}name"))


def _read_row(sheet: Sheet, row: int, element: Element, is_struck: _Strikes) -> int:
    """Put a row's cells into the sheet, and return how many rows the element stands for."""
    rows, column = _count(element, "rows-repeated"), 1
    for cell in element:
        columns = _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) is not None:
            for place in ((row + r, column + c) for r in range(rows) for c in range(columns)):
                sheet.put(*place, value, is_struck=is_struck(cell, place[1]))
            last = (
                row + _count(cell, "rows-spanned") - 1,
                column + _count(cell, "columns-spanned") - 1,
            )
            if last != (row, column):
                sheet.merges.append(Merge((row, column), last))
        column += columns
    return rows


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _value(cell: Element) -> Value | None:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(_text(paragraph) for paragraph in cell.findall(f"{_TEXT}p"))
    if cell.get(_CALC_TYPE) == "error":
        return Formula(text)
    if kind in ("float", "currency", "percentage"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "date":
        return datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "time" and (parts := _DURATION.fullmatch(cell.attrib[f"{_OFFICE}time-value"])):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups())
        return timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    if kind is None and len(cell) == 0 and cell.get(f"{_TABLE}formula"):
        return Formula()
    return text.strip() or None


def _text(element: Element) -> str:
    blank = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}.get(element.tag, "")
    return (
        blank + (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
    )
