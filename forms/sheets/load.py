"""Opens a spreadsheet of any format, within the limits."""

import io
import zipfile
from collections.abc import Callable

from forms.limits import MAX_FILE_MB, MAX_UNPACKED_MB, MB
from forms.sheets.delimited import read_csv
from forms.sheets.grid import Merge, Sheet, check_size
from forms.sheets.ods import read_ods
from forms.sheets.sniff import Format, sniff
from forms.sheets.xls import read_xls
from forms.sheets.xlsx import read_mended_xlsx, read_xlsx
from forms.values.cell import Fault


def _read_leniently(data: bytes) -> list[Sheet]:
    """Read a workbook with calamine.

    It opens what others refuse, such as faulty styles, but hides failed formulas.
    """
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = []
    for about in book.sheets_metadata:
        source = book.get_sheet_by_name(about.name)
        merges = [
            Merge((top + 1, left + 1), (bottom + 1, right + 1))
            for (top, left), (bottom, right) in source.merged_cell_ranges or ()
        ]
        sheet = Sheet(about.name, about.visible != SheetVisibleEnum.Visible, merges=merges)
        sheets.append(sheet.fill(source.to_python(skip_empty_area=False)))
    return sheets


# Each format's readers, in the order in which they are tried.
_READERS: dict[Format | None, tuple[Callable[[bytes], list[Sheet]], ...]] = {
    Format.XLSX: (read_xlsx, read_mended_xlsx, _read_leniently),
    Format.XLS: (read_xls, _read_leniently),
    Format.XLSB: (_read_leniently,),
    Format.ODS: (read_ods,),
    Format.CSV: (read_csv,),
}


def load(name: str, data: bytes) -> list[Sheet]:
    """Read a spreadsheet of any format into sheets.

    Raises `Fault` when the file is broken, has a password or is past a limit.
    """
    if len(data) > MAX_FILE_MB * MB:
        raise Fault("too-large", limit=MAX_FILE_MB)
    if (kind := sniff(data)) in (Format.ENCRYPTED, Format.LABELLED):
        raise Fault("password" if kind is Format.ENCRYPTED else "sensitivity-label")
    for read in _READERS.get(kind, ()):
        try:
            _check_unpacked_size(data)
            sheets = read(data)
        except (Fault, MemoryError):
            raise
        except Exception:  # parsers raise every kind of error on a damaged file
            continue
        check_size(sum(len(sheet.cells) for sheet in sheets))
        for sheet in sheets:
            sheet.file = name
        return sheets
    raise Fault("broken" if kind else "not-a-spreadsheet")


def _check_unpacked_size(data: bytes) -> None:
    if data.startswith(b"PK\x03\x04"):
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED_MB * MB:
            raise Fault("too-large-unpacked", limit=MAX_UNPACKED_MB)
