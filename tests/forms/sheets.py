"""Builds spreadsheets as other people do, without our own writer."""

import io
import zipfile

import openpyxl

import forms
from config.rulebook import default_rulebook
from tests.paths import FORMS

PATTERN = ("panel.msi", b"NAME panel\r\nGAIN 15 dBd\r\nHORIZONTAL 360\r\n0 0.0\r\n1 0.1\r\n")


def sample(name: str) -> bytes:
    return (FORMS / name).read_bytes()


def grid(name: str) -> list[list]:
    return [list(row) for row in openpyxl.load_workbook(FORMS / name).active.values]


# The 33 rows of request-pt.xlsx: number, label, symbol, and three sectors.
MANUAL = grid("request-pt.xlsx")[3:]
TYPED = {row[2]: row[3] for row in MANUAL}


def as_list(*changes: dict) -> list[list]:
    """A header of symbols, and the sample's first sector once for each set of changes."""
    sectors = [TYPED | change for change in changes]
    header = list(dict.fromkeys(symbol for sector in sectors for symbol in sector))
    return [header, *([sector.get(symbol) for symbol in header] for sector in sectors)]


def transposed(rows: list[list]) -> list[list]:
    return [list(column) for column in zip(*rows, strict=True)]


def book(**sheets: list[list]) -> openpyxl.Workbook:
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return workbook


def saved(workbook: openpyxl.Workbook) -> bytes:
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def xlsx(rows: list[list]) -> bytes:
    return saved(book(Hoja=rows))


def rezipped(data: bytes, *replacements: tuple[bytes, bytes]) -> bytes:
    source, buffer, used = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO(), set()
    with zipfile.ZipFile(buffer, "w") as target:
        for entry in source.infolist():
            part = source.read(entry)
            for old, new in replacements:
                used |= {old} if old in part else set()
                part = part.replace(old, new)
            target.writestr(entry, part)
    assert len(used) == len(replacements)
    return buffer.getvalue()


def read(*files: bytes | tuple[str, bytes], **options) -> forms.Form:
    named = [f if isinstance(f, tuple) else (f"form{n}.xlsx", f) for n, f in enumerate(files, 1)]
    return forms.read_form(named, default_rulebook(), **options)


def checked(**changes) -> forms.Form:
    return read(xlsx(as_list(changes)))


def found(form: forms.Form) -> list[tuple]:
    """Severity, field and code of each problem, but for the pattern that no sample attaches.

    It also proves that each problem can be put into words in every language.
    """
    for problem in form.problems:
        assert all(forms.describe(problem, language) for language in ("en", "es", "pt"))
    return [(p.severity, p.field, p.code) for p in form.problems if p.code != "pattern-missing"]
