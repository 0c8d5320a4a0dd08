"""Sorts a mail's attachments into spreadsheets, antenna patterns and the rest."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from forms.form import File
from forms.sheets.sniff import Format, is_pattern, sniff
from forms.values.cell import folded

_WORKBOOK_NAME = re.compile(r".*\.(xls[xmb]?|ods)")
_OTHER_OFFICE_NAME = re.compile(r".*\.(doc|ppt|msg)[xm]?")

_PDF = b"%PDF"
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*")
_PATTERN_NAME = re.compile(r"diagram|patr[oa]|padr|pattern|anten|radia|data ?sheet")
_LETTER_NAME = re.compile(r"nota|carta|oficio|letter|request|solicit|pedido|formul|-20\d\d-\d{4}")


class Patterns(NamedTuple):
    """The names of the attachments that are, or may show, antenna patterns."""

    msi: tuple[str, ...]
    pictures: tuple[str, ...]  # every PDF and image
    drawings: tuple[str, ...]  # those of them that may well show a pattern


def spreadsheets(files: Sequence[File]) -> list[File]:
    """Return the attachments that are meant as spreadsheets.

    Each gets a name of its own, so that a problem's file is never in doubt.
    """
    found: dict[str, bytes] = {}
    for name, data in files:
        if _is_meant_as_one(folded(name), data):
            names = (f"{name} ({copy})" if copy > 1 else name for copy in range(1, len(found) + 2))
            found[next(free for free in names if free not in found)] = data
    return list(found.items())


def patterns(files: Sequence[File]) -> Patterns:
    pictures = [(name, data) for name, data in files if data.startswith((_PDF, *_PICTURES))]
    return Patterns(
        msi=tuple(name for name, data in files if is_pattern(data)),
        pictures=tuple(name for name, _ in pictures),
        drawings=tuple(name for name, data in pictures if _may_be_a_pattern(folded(name), data)),
    )


def _is_meant_as_one(name: str, data: bytes) -> bool:
    kind = sniff(data)
    # A Word file with a password looks the same, and one may embed a workbook.
    if kind in (Format.ENCRYPTED, Format.LABELLED, Format.XLS) and _OTHER_OFFICE_NAME.fullmatch(
        name
    ):
        return False
    return kind is not None or bool(_WORKBOOK_NAME.fullmatch(name))


def _may_be_a_pattern(name: str, data: bytes) -> bool:
    """Say whether a picture or a PDF may show an antenna pattern.

    A picture is a logo unless its name says otherwise. A data sheet bears a model's name.
    """
    return bool(_PATTERN_NAME.search(name)) or (
        data.startswith(_PDF) and not _LETTER_NAME.search(name)
    )
