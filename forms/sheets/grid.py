"""A sheet's filled cells. Only those are held, so a stray cell far away costs nothing."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from forms.limits import MAX_CELLS, MAX_SECTORS
from forms.values.cell import Fault, Formula, Value, tidy

# A row and a column, each from 1.
Place = tuple[int, int]

# A CSV keeps a failed formula as text, in the language of the spreadsheet that wrote it.
_ERROR_TEXT = re.compile(r"#[¡¿]?(REF|DIV/0|VAL\w+|N[AO]M\w+|NUM|NÚM|NUL\w)[!?]|#N/[AD]|Err:\d{3}")


class Merge(NamedTuple):
    first: Place
    last: Place


@dataclass(eq=False)
class Sheet:
    name: str | None  # a CSV has none
    hidden: bool = False
    cells: dict[Place, Value] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    file: str = ""
    struck: set[Place] = field(default_factory=set)  # cells that are struck out, wholly or in part

    def put(self, row: int, column: int, value: Value | None, *, is_struck: bool = False) -> None:
        if isinstance(value, str | bool):
            value = tidy(str(value)) or None
        if isinstance(value, str) and _ERROR_TEXT.fullmatch(value):
            value = Formula(value)
        if value is not None:
            self.cells[row, column] = value
            self.struck.update([(row, column)] * is_struck)
            check_size(len(self.cells))

    def fill(self, rows: Iterable[Iterable[Value | None]]) -> "Sheet":
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values, 1):
                self.put(row, column, value)
        return self


def check_size(cells: int) -> None:
    if cells > MAX_CELLS:
        raise Fault("too-many-cells", limit=MAX_CELLS, sectors=MAX_SECTORS)


def cell_name(place: Place) -> str:
    row, column = place
    letters = ""
    while column:
        column, index = divmod(column - 1, 26)
        letters = chr(ord("A") + index) + letters
    return f"{letters}{row}"
