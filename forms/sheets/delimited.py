"""CSV, in any usual encoding and with any usual separator."""

import csv
import io
import re

from forms.sheets.grid import Sheet
from forms.sheets.sniff import SEPARATORS, decode, row_widths

_DECLARED = re.compile(r'"?sep=(.)"?\r?\n', re.IGNORECASE)  # Excel hides this line
_KEPT_AS_TEXT = re.compile(r'="(.*)"')


def read_csv(data: bytes) -> list[Sheet]:
    separator, text = split_separator(decode(data))
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    return [Sheet(None).fill(map(unwrapped, row) for row in rows)]


def split_separator(text: str) -> tuple[str, str]:
    """Return a text's separator, and the text without any line that declares it."""
    declared = _DECLARED.match(text)
    return (declared[1], text[declared.end() :]) if declared else (_separator(text), text)


def _separator(text: str) -> str:
    """Guess the separator of a CSV text.

    Commas also come in decimals and labels, so any other mark that cuts most lines wins.
    """
    widths = {mark: row_widths(text, mark) for mark in SEPARATORS}
    cuts = {mark: sum(n - 1 for n in widths[mark].elements()) for mark in SEPARATORS}
    rival = max(SEPARATORS.replace(",", ""), key=cuts.__getitem__)
    on_most_lines = widths[rival][1] < widths[rival].total() / 2
    # A few semicolons among many commas only part channel numbers.
    enough = cuts[rival] >= (cuts[","] / 4 if on_most_lines else cuts[","])
    return rival if enough else ","


def unwrapped(cell: str) -> str:
    return kept[1] if (kept := _KEPT_AS_TEXT.fullmatch(cell)) else cell
