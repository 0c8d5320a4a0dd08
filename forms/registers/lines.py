"""Open a file as tables whose lines are read one by one, so that none is held whole."""

import csv
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from forms.form import File
from forms.limits import MAX_TABLE_MB, MAX_UNPACKED_MB, MB
from forms.sheets.delimited import split_separator
from forms.sheets.sniff import Format, decode, evident_encoding, sniff
from forms.values.cell import Fault

_CHUNK_BYTES = 256 * 1024
_MOST_MEMBERS = 5000
_WORKBOOKS = (Format.XLSX, Format.XLSB, Format.XLS, Format.ODS)

Line = Sequence[object]


class Part(NamedTuple):
    """A file, or one inside a zip."""

    name: str
    size: int
    open: Callable[[], IO[bytes]]


class Table(NamedTuple):
    name: str
    lines: Iterator[Line]
    done: Callable[[], float]  # the share of it that has been read


def parts_of(file: File) -> list[Part]:
    """Return a file, or the files in it if it is a zip. Raises `Fault`."""
    name, data = file
    parts = [Part(name, len(data), partial(io.BytesIO, data))]
    if data.startswith(b"PK\x03\x04") and sniff(data) is None:
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
        except zipfile.BadZipFile:
            raise Fault("broken") from None
        members = [m for m in archive.infolist() if not (m.is_dir() or "__MACOSX" in m.filename)]
        if any(member.flag_bits & 1 for member in members):
            raise Fault("password")
        if len(members) > _MOST_MEMBERS:
            raise Fault("too-complex")
        parts = [
            Part(PurePosixPath(m.filename).name, m.file_size, partial(archive.open, m))
            for m in members
        ]
    if sum(part.size for part in parts) > MAX_TABLE_MB * MB:
        raise Fault("table-too-large", limit=MAX_TABLE_MB)
    return parts


def beginning(part: Part, size: int = _CHUNK_BYTES) -> bytes:
    try:
        with part.open() as stream:
            return stream.read(size)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError):
        raise Fault("broken") from None


def tables_in(part: Part) -> Iterator[Table]:
    """Yield a CSV, or each sheet of a workbook. Reading their lines may raise `Fault`."""
    start = beginning(part)
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        if sniff(data := beginning(part, part.size)) in _WORKBOOKS:
            yield from _sheets(part.name, data)
    elif start:
        stream = part.open()
        yield Table(part.name, _csv_lines(stream, start), lambda: stream.tell() / part.size)


def _csv_lines(stream: IO[bytes], start: bytes) -> Iterator[Line]:
    try:
        chunks = _text(stream, evident_encoding(start))
        separator, first = split_separator(next(chunks, ""))
        lines = chain.from_iterable(io.StringIO(c, newline="") for c in chain([first], chunks))
        yield from csv.reader(lines, delimiter=separator, skipinitialspace=True)
    except (csv.Error, zipfile.BadZipFile, zlib.error, EOFError):
        raise Fault("broken") from None


def _text(stream: IO[bytes], encoding: str | None) -> Iterator[str]:
    """Yield the text in pieces that end with a line."""
    if encoding:
        text = io.TextIOWrapper(stream, encoding, errors="replace", newline="")
        while chunk := text.read(_CHUNK_BYTES):
            yield chunk + text.readline()
        text.detach()
    else:
        while data := stream.read(_CHUNK_BYTES):
            yield decode(data + stream.readline())


def _sheets(name: str, data: bytes) -> Iterator[Table]:
    from python_calamine import CalamineWorkbook

    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist() if data.startswith(b"PK") else []
        if sum(entry.file_size for entry in entries) > MAX_UNPACKED_MB * MB:
            raise Fault("too-large-unpacked", limit=MAX_UNPACKED_MB)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [book.get_sheet_by_name(title) for title in book.sheet_names]
    except Fault:
        raise
    except Exception:  # parsers raise every kind of error on a damaged file
        raise Fault("broken") from None
    for sheet in sheets:
        if sheet.height:
            title = name if len(sheets) == 1 else f"{name}, {sheet.name}"
            yield Table(title, iter(sheet.iter_rows()), lambda: 0)
