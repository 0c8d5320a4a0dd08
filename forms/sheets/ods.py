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


def _sheets(elements: Iterator[tuple[str, Element]]) -> Iterator[Sheet]:
    hidden_styles = set()
    sheet, row = Sheet(None), 1
    for _, element in elements:
        if element.tag == f"{_TABLE}table-row":
            row += _read_row(sheet, row, element)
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


def _read_row(sheet: Sheet, row: int, element: Element) -> int:
    """Put a row's cells into the sheet, and return how many rows the element stands for."""
    rows, column = _count(element, "rows-repeated"), 1
    for cell in element:
        columns = _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) is not None:
            for place in ((row + r, column + c) for r in range(rows) for c in range(columns)):
                sheet.put(*place, value)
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
