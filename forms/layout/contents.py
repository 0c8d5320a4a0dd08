"""A table's lines sorted into sectors and the rest: examples, units, notes."""

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from functools import cached_property

from forms.fields import FREE_TEXT, SHARED, understand
from forms.form import Problem
from forms.layout import headings
from forms.layout.entries import Cell, Entry
from forms.layout.tables import Table
from forms.sheets.grid import Place
from forms.values.cell import Fault, Value, as_text, folded, is_empty

# With so many good values a line is a sector, whatever else it holds or is called.
_SURELY_A_SECTOR = 8
_TITLE_REACH = 10  # cells


class Kind(Enum):
    SECTOR = auto()
    SHARED = auto()  # nothing but fields that may be given once
    EXAMPLE = auto()
    GUIDANCE = auto()  # units, hints, totals
    PREAMBLE = auto()  # titles, before the headings
    UNKNOWN = auto()


class Contents:
    """What one table holds."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.view = table.view
        self.kinds = {line: self._kind(line) for line in table.lines if self._own_values(line)}

    def lines(self, kind: Kind) -> list[int]:
        return [line for line, its_kind in self.kinds.items() if its_kind is kind]

    @cached_property
    def sectors(self) -> list[Entry]:
        return [self.entry(line) for line in self.lines(Kind.SECTOR)]

    def entry(self, line: int) -> Entry:
        cells = defaultdict(list)
        for position, symbol in self.table.headings.items():
            cells[symbol].append(self._cell(line, position))
        return Entry(self.view.sheet, dict(cells))

    def passed_over(self, read_elsewhere: set[Place]) -> Iterator[Problem]:
        """A warning for whatever might be data and was not read."""
        for kind, code in ((Kind.UNKNOWN, "line-ignored"), (Kind.EXAMPLE, "example-ignored")):
            for line in self.lines(kind):
                cells = [self._cell(line, position) for position in self._own_values(line)]
                if not any(cell.place in read_elsewhere for cell in cells):
                    yield cells[0].problem(code, None, "warning", row=self.view.by_rows)
        for position in self.table.contradicted:
            symbol = self.table.headings[position]
            yield self._heading(position).problem("label-contradicts", symbol, "warning")
        for position in self._unknown_positions():
            yield self._heading(position).problem("unknown-heading", None, "warning")

    def _own_values(self, line: int) -> dict[int, Value]:
        cells = self.view.lines[line]
        return {at: cells[at] for at in self.table.headings if not is_empty(cells.get(at))}

    def _kind(self, line: int) -> Kind:
        title = self._title(line)
        values = [(self.table.headings[at], value) for at, value in self._own_values(line).items()]
        own = [(symbol, value) for symbol, value in values if symbol not in SHARED]
        typed = [(symbol, value) for symbol, value in own if symbol not in FREE_TEXT]
        good = sum(_looks_like_data(symbol, value) for symbol, value in typed)
        is_assignment = any(_names_an_assignment(*each) for each in typed)
        is_titled = headings.SECTOR.fullmatch(title)
        if line < self.table.heading_lines[0] and not (is_assignment or is_titled):
            return Kind.PREAMBLE
        if any(headings.TOTAL.fullmatch(text) for text in (title, folded(values[0][1]))):
            return Kind.GUIDANCE
        if headings.EXAMPLE.fullmatch(title):
            return Kind.EXAMPLE
        if self.table.by_number and not is_assignment:
            return Kind.UNKNOWN
        if good >= _SURELY_A_SECTOR:
            return Kind.SECTOR
        if headings.GUIDANCE.fullmatch(title) or _are_units([value for _, value in values]):
            return Kind.GUIDANCE
        if any(headings.field_of(value) in SHARED for _, value in values):
            return Kind.UNKNOWN  # a line of a contact block
        if not own:
            return Kind.SHARED
        mostly_good = len(own) > 1 and good >= max(1, len(typed) / 2)
        return Kind.SECTOR if mostly_good or is_titled else Kind.UNKNOWN

    def _title(self, line: int) -> str:
        """The nearest text before a line's values, such as `Sector 2` or `Ejemplo`."""
        cells = self.view.lines[line]
        before = range(self.table.extent.start, min(self.table.headings))[-_TITLE_REACH:]
        return next((folded(cells[at]) for at in reversed(before) if at in cells), "")

    def _cell(self, line: int, position: int) -> Cell:
        source = self.view.merged_from(line, position)
        if source not in self.kinds:
            source = line
        value = self.view.lines[source].get(position)
        if parts := self._sexagesimal_parts(source, position):
            value = " ".join(parts)
        place, units = self.view.place(source, position), self._units[position]
        return Cell(self.view.sheet, place, None if is_empty(value) else value, units)

    def _sexagesimal_parts(self, line: int, position: int) -> list[str]:
        """Degrees, minutes and seconds, where each has a cell of its own under one heading."""
        if self.table.headings.get(position) not in ("LAT", "LON"):
            return []
        following = (position + 1, position + 2)
        parts = [as_text(self.view.lines[line].get(at, "")) for at in (position, *following)]
        split = parts[0].lstrip("-").rstrip("°º").isdigit() and all(
            p[:1].isdigit() for p in parts[1:]
        )
        return parts if split and not any(at in self.table.headings for at in following) else []

    @cached_property
    def _units(self) -> dict[int, tuple[str, ...]]:
        """Return the units at each position, from its heading or from a line of units beside it."""
        heading_lines = self.table.heading_lines
        nearby = [line for line, kind in self.kinds.items() if kind is not Kind.SECTOR]
        units = {}
        for position in self.table.headings:
            texts = self._at(position, heading_lines)
            texts += filter(headings.is_only_a_unit, self._at(position, nearby))
            units[position] = tuple(unit for text in texts for unit in headings.units_of(text))
        return units

    def _at(self, position: int, lines: list[int]) -> list[Value]:
        cells = (self.view.lines.get(line, {}) for line in lines)
        return [each[position] for each in cells if position in each]

    def _heading(self, position: int) -> Cell:
        line = next(each for each in self.table.heading_lines if position in self.view.lines[each])
        return Cell(
            self.view.sheet, self.view.place(line, position), self.view.lines[line][position]
        )

    def _unknown_positions(self) -> Iterator[int]:
        table, sectors = self.table, self.lines(Kind.SECTOR)
        headed = {
            at for line in table.heading_lines for at in self.view.positions(line, table.extent)
        }
        for position in sorted(headed - table.headings.keys()):
            text = folded(self._heading(position).value or "")
            values = [folded(v) for v in self._at(position, sectors) if not is_empty(v)]
            if not (
                headings.INDEX.fullmatch(text) or headings.GUIDANCE.fullmatch(text)
            ) and not all(headings.SECTOR.fullmatch(value) for value in values):
                yield position


def _looks_like_data(symbol: str, value: Value) -> bool:
    """Say whether a value looks like data.

    A number that is out of range is still data. A sentence is not.
    """
    if not isinstance(value, str) or not any(letter.isalpha() for letter in value):
        return True
    return not isinstance(understand(symbol, value), Fault)


def _names_an_assignment(symbol: str, value: Value) -> bool:
    """Say whether a value is a readable action or band.

    Any list has numbered rows. Only a form has an action or a band under the right number.
    """
    return symbol in ("A", "SUB") and not isinstance(understand(symbol, value), Fault)


def _are_units(values: list[Value]) -> bool:
    return sum(map(headings.is_only_a_unit, values)) >= len(values) / 2
