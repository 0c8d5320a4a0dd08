"""What a file is, by its bytes. Cheap and safe enough to run outside a child process."""

import codecs
import csv
import io
import re
import zipfile
from collections import Counter
from contextlib import suppress
from enum import Enum, auto

_SAMPLE_BYTES = 64 * 1024
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_ODS_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_PATTERN = re.compile(r"^ *(HORIZONTAL|VERTICAL)[ \t]+\d+\s+-?\d", re.IGNORECASE | re.MULTILINE)
_NOT_A_TABLE = re.compile(r"\s*(<|\{|%PDF|BEGIN:V|-----BEGIN)")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_MOST_CONTROLS = 0.02  # as a share of a text; random bytes have four times that
_LIST_WIDTH = 15  # more cells than a sentence has commas
_MOST_PARTS = 10_000  # in a workbook's zip

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" in the region.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_REGIONAL = re.compile("[a-z][áéíóúñçãõâêôàü]|[A-Z][ÁÉÍÓÚÑÇÃÕÂÊÔÀÜ]|[\\dN][°º]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WELL_FORMED = re.compile("[\x80-\xff]")  # the accents and signs of the region
SEPARATORS = ";,\t|"


class Format(Enum):
    XLSX = auto()  # and .xlsm, whose macros are never looked at
    XLSB = auto()
    XLS = auto()
    ODS = auto()
    ENCRYPTED = auto()  # an Office file with a password
    LABELLED = auto()  # one that a sensitivity label encrypts
    CSV = auto()


# What an OLE file is, by the first of these streams that it has.
_STREAMS = {
    "DRMEncryptedTransform": Format.LABELLED,
    "DRMContent": Format.LABELLED,
    "EncryptedPackage": Format.ENCRYPTED,
    "Workbook": Format.XLS,
    "Book": Format.XLS,
}


def is_spreadsheet(data: bytes) -> bool:
    return sniff(data) is not None


def is_pattern(data: bytes) -> bool:
    """Whether this is an antenna pattern in the MSI/Planet text format."""
    return bool(_PATTERN.search(decode(data[:_SAMPLE_BYTES]).replace("\r", "\n")))


def sniff(data: bytes) -> Format | None:
    if data.startswith(_ZIP):
        return _zipped_format(data)
    if data.startswith(_OLE):
        named = (kind for name, kind in _STREAMS.items() if f"{name}\0".encode("utf-16-le") in data)
        return next(named, None)
    return (
        Format.CSV if _is_delimited(decode(data[:_SAMPLE_BYTES])) and not is_pattern(data) else None
    )


def decode(data: bytes) -> str:
    """Decode a text file.

    It is read by its byte order mark; or as UTF-8; or in the code page that gives most Spanish and
    Portuguese.
    """
    if encoding := evident_encoding(data):
        return data.decode(encoding, errors="replace")
    with suppress(UnicodeDecodeError):
        return data.decode()
    # Not final, because a sample may end inside a character.
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(data)
    if len(_STRAY_BYTE.findall(text)) <= len(_WELL_FORMED.findall(text)):
        return _STRAY_BYTE.sub(_as_windows_text, text)
    texts = [data.decode(page, errors="replace") for page in _CODE_PAGES]
    return max(texts, key=lambda text: len(_REGIONAL.findall(text, 0, _SAMPLE_BYTES)))


def evident_encoding(data: bytes) -> str | None:
    """Return the encoding that a text's byte order mark shows, or its zero bytes."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return encoding
    return None


def _as_windows_text(stray: re.Match[str]) -> str:
    """Decode stray bytes as Windows-1252.

    They come from a line pasted into a UTF-8 file from an older one.
    """
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def row_widths(text: str, separator: str) -> Counter[int]:
    """How many of the first lines have each number of cells."""
    rows = csv.reader(io.StringIO(text[:_SAMPLE_BYTES], newline=""), delimiter=separator)
    return Counter(len(row) for row in rows if row)


def _is_delimited(text: str) -> bool:
    """Say whether text is a delimited table.

    Most lines of a table have a separator, and many have the same number of them.
    """
    if len(_CONTROL.findall(text)) > _MOST_CONTROLS * len(text) or _NOT_A_TABLE.match(text):
        return False
    for separator in SEPARATORS:
        widths = row_widths(text, separator)
        lines = widths.total()
        del widths[1]
        wide = sum(count for width, count in widths.items() if width >= _LIST_WIDTH)
        if wide >= min(2, lines or 1) or max(widths.values(), default=0) >= max(2, lines / 2):
            return True
    return False


def _zipped_format(data: bytes) -> Format | None:
    if _ODS_TYPE in data[:200]:
        return Format.ODS
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        return None
    try:
        names = set(zipfile.ZipFile(io.BytesIO(data)).namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        # Cut short: the entries' own headers still say what it was.
        return Format.XLSX if b"xl/w" in data else None
    if "xl/workbook.bin" in names:
        return Format.XLSB
    if "content.xml" in names and b"application/vnd.oasis" not in data[:200]:
        return Format.ODS
    return Format.XLSX if any(name.startswith("xl/") for name in names) else None
