"""The contact, the country and the date, which may be given once for all the sectors."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from forms.fields import SHARED, understand
from forms.layout.contents import Contents, Kind
from forms.layout.entries import Cell, Entry
from forms.layout.headings import field_named, field_of
from forms.sheets.grid import Place, Sheet
from forms.values.cell import Fault, folded, is_empty

_REACH = 4  # columns from a label to its value

# A shared field's symbol, and a cell that gives it.
Given = tuple[str, Cell]
# By symbol, each distinct value with the first cell that gives it.
Readings = dict[str, dict[str, Cell]]


def given_in(entries: Iterable[Entry]) -> list[Given]:
    return [
        (symbol, cell) for entry in entries for symbol in SHARED for cell in entry.filled(symbol)
    ]


def given_beside(contents: Contents) -> list[Given]:
    return given_in(contents.entry(line) for line in contents.lines(Kind.SHARED))


def labelled_values(sheet: Sheet, tables: Sequence[Contents]) -> list[Given]:
    """Find the shared fields that are given outside the tables.

    One is written as `Prestador: X`, or as a label with its value beside or below it.
    """
    taken = {place for contents in tables for place in _places(contents)}
    found = []
    for place, value in sheet.cells.items():
        if place in taken or not isinstance(value, str):
            continue
        label, _, rest = value.partition(":")
        if (symbol := field_named(label)) not in SHARED or symbol is None:
            continue
        if rest.strip():
            found.append((symbol, Cell(sheet, place, rest.strip())))
        elif (beside := _value_place(sheet, place, symbol)) and beside not in taken:
            found.append((symbol, Cell(sheet, beside, sheet.cells[beside])))
    return [(symbol, cell) for symbol, cell in found if not is_empty(cell.value)]


class Circle:
    """What some part of the mail says of the shared fields: a table, a sheet, a file, or all."""

    def __init__(self, given: Iterable[Given]) -> None:
        self.good: Readings = defaultdict(dict)
        self.bad: Readings = defaultdict(dict)
        for symbol, cell in given:
            value = understand(symbol, cell.value)
            if isinstance(value, Fault):
                self.bad[symbol].setdefault(folded(cell.value), cell)
            else:
                self.good[symbol].setdefault(folded(value), cell)
        if len(self.good["PS"]) > 1:  # one operator's contact is never lent to another
            for symbol in SHARED - {"ADM", "FE"}:
                self.good[symbol] = self.bad[symbol] = {}


def agreed(circles: Sequence[Circle]) -> dict[str, Cell]:
    """Each field's value in the nearest circle that gives any, if it gives only one."""
    # A wrong value is passed on only for want of a good one, to be reported where it stands.
    in_turn = [*(circle.good for circle in circles), *(circle.bad for circle in circles)]
    chosen = {}
    for symbol in SHARED:
        nearest = next((each[symbol] for each in in_turn if each[symbol]), {})
        if len(nearest) == 1:
            [chosen[symbol]] = nearest.values()
    return chosen


def _places(contents: Contents) -> Iterator[Place]:
    """Yield the places that a table takes up.

    A block may lie below a list, but whatever lies beside the Manual's layout belongs to it.
    """
    table, view = contents.table, contents.view
    if view.by_rows:
        lines = [*table.heading_lines, *contents.lines(Kind.SECTOR), *contents.lines(Kind.EXAMPLE)]
    else:
        lines = [line for line in table.lines if contents.kinds.get(line) is not Kind.PREAMBLE]
    return (view.place(line, position) for line in lines for position in table.headings)


def _value_place(sheet: Sheet, label: Place, symbol: str) -> Place | None:
    row, column = label

    def names(place: Place) -> str | None:
        return field_of(sheet.cells.get(place, ""))

    if {names((row, column - 1)), names((row, column + 1))} - {None, symbol}:
        heads_one_row = (row + 1, column) in sheet.cells and (row + 2, column) not in sheet.cells
        if heads_one_row and not names((row + 1, column)):
            return row + 1, column
    to_the_right = ((row, column + step) for step in range(1, _REACH + 1))
    nearest = next((p for p in to_the_right if p in sheet.cells and names(p) != symbol), None)
    return nearest if nearest and not names(nearest) else None
