"""CSV, in any usual encoding and with any usual separator."""

import csv
import io
import re

from forms.sheets.grid import Sheet
from forms.sheets.sniff import SEPARATORS, decode, row_widths

_DECLARED = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)  # Excel hides this line
_KEPT_AS_TEXT = re.compile(r'="(.*)"')


def read_csv(data: bytes) -> list[Sheet]:
    text = decode(data)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(SEPARATORS, key=lambda candidate: _fit(text, candidate))
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    return [Sheet(None).fill(map(_unwrapped, row) for row in rows)]


def _fit(text: str, separator: str) -> tuple[bool, int]:
    """The true separator cuts lines evenly. Commas also come in decimals, so they yield."""
    widths = row_widths(text, separator)
    cuts = max(((width - 1) * lines for width, lines in widths.items()), default=0)
    on_most_lines = widths[1] < widths.total() / 2
    listing_channels = cuts < _fit(text, ",")[1] / 4 if separator != "," else True
    return on_most_lines and not listing_channels, cuts


def _unwrapped(cell: str) -> str:
    return kept[1] if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell
