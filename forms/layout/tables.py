"""Tables: a run of field headings, and the lines of values beside it.

A line is a row of a list, or a column of the Manual's layout. Positions run along it.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from forms.fields import BY_SYMBOL, FIELDS, SHARED
from forms.layout.headings import field_of, is_symbol
from forms.sheets.grid import Place, Sheet
from forms.values.cell import Value, as_text

# Fewer headings than these are a contact block, or chance.
_FEWEST_HEADINGS, _FEWEST_RADIO_HEADINGS = 5, 3
_FEWEST_BARE_NUMBERS = 15
_NEAR_LINES = 3
_BEYOND = sys.maxsize

_BY_NUMBER = {float(field.number): field.symbol for field in FIELDS if field.number}
_FIELD_NUMBER = re.compile(
    r"(?:n\W* ?|campo )?(\d\d?(?:[.,]\d+)?(?:e\+0\d)?)[-.) ]*", re.IGNORECASE
)

Headings = dict[int, str]  # position: symbol


@dataclass(eq=False)
class View:
    """A sheet read by rows or by columns."""

    sheet: Sheet
    by_rows: bool

    def place(self, line: int, position: int) -> Place:
        """Turn a line and a position into a row and a column.

        It is its own inverse, so it also turns them back.
        """
        return (line, position) if self.by_rows else (position, line)

    @cached_property
    def lines(self) -> dict[int, dict[int, Value]]:
        lines: dict[int, dict[int, Value]] = defaultdict(dict)
        for place, value in sorted(self.sheet.cells.items()):
            line, position = self.place(*place)
            lines[line][position] = value
        return dict(sorted(lines.items()))

    def positions(self, line: int, within: range) -> Iterable[int]:
        """Return the filled positions of a line, within a range."""
        cells = self.lines[line]
        return (at for at in min(cells, within, key=len) if at in cells and at in within)

    def merged_from(self, line: int, position: int) -> int:
        """The line that holds this cell's value: an earlier one, if cells are merged."""
        spans = self._spans.get(position, ())
        return next((first for first, last in spans if first <= line <= last), line)

    @cached_property
    def _spans(self) -> dict[int, list[tuple[int, int]]]:
        spans = defaultdict(list)
        for merge in self.sheet.merges:
            (first, position), (last, _) = self.place(*merge.first), self.place(*merge.last)
            if last > first and merge.first in self.sheet.cells:
                spans[position].append((first, last))
        return spans


@dataclass(eq=False)
class Table:
    view: View
    headings: Headings
    heading_lines: list[int]
    lines: list[int]
    extent: range = range(1, _BEYOND)  # the positions between the tables on either side
    by_number: bool = False
    contradicted: tuple[int, ...] = ()  # where the label names another field than the symbol


def find_tables(sheet: Sheet) -> list[Table]:
    views = (View(sheet, by_rows=True), View(sheet, by_rows=False))
    named = [table for view in views for table in _named_tables(view)]
    return named or [table for view in views for table in _numbered_tables(view)]


def _named_tables(view: View) -> Iterator[Table]:
    named = {line: _named(cells) for line, cells in view.lines.items()}
    groups = _grouped(view, {line: found for line, found in named.items() if _is_enough(found)})
    numberings = [_numbering(view, group, named[group[0]]) for group in groups]
    not_values = {line for lines in (*groups, *numberings) for line in lines}
    for group, numbering, end in zip(groups, numberings, _starts_after(groups), strict=True):
        headings, contradicted = _combined(view, {line: named[line] for line in group})
        for line in numbering:
            headings = _with_numbers(headings, _numbered(view.lines[line]))
        begin = 0 if group is groups[0] else group[0]
        lines = [line for line in view.lines if begin < line < end and line not in not_values]
        blocks, start = _blocks(headings), 1
        for block, stop in zip(blocks, _starts_after(blocks), strict=True):
            doubtful = tuple(position for position in contradicted if position in block)
            yield Table(view, block, group, lines, range(start, stop), contradicted=doubtful)
            start = max(block) + 1


def _starts_after(runs: Sequence[Iterable[int]]) -> list[int]:
    """For each run of lines or positions, where the next begins."""
    return [*(min(run) for run in runs[1:]), _BEYOND][: len(runs)]


def _numbered_tables(view: View) -> Iterator[Table]:
    for line, cells in view.lines.items():
        headings = _numbered(cells)
        if len(set(headings.values())) == len(headings) >= _FEWEST_BARE_NUMBERS:
            lines = [later for later in view.lines if later > line]
            yield Table(view, headings, [line], lines, by_number=True)
            return


def _named(cells: dict[int, Value]) -> Headings:
    return {at: symbol for at, value in cells.items() if (symbol := field_of(value))}


def _numbered(cells: dict[int, Value]) -> Headings:
    matches = {at: _FIELD_NUMBER.fullmatch(as_text(value)) for at, value in cells.items()}
    numbers = {at: float(match[1].replace(",", ".")) for at, match in matches.items() if match}
    return {at: _BY_NUMBER[number] for at, number in numbers.items() if number in _BY_NUMBER}


def _is_enough(headings: Headings) -> bool:
    symbols = set(headings.values())
    return len(symbols) >= _FEWEST_HEADINGS and len(symbols - SHARED) >= _FEWEST_RADIO_HEADINGS


def _numbering(view: View, group: list[int], headings: Headings) -> list[int]:
    """The lines near the headings that number the fields, as the Manual does or otherwise."""

    def counts(cells: dict[int, Value]) -> bool:
        numbered = _numbered(cells)
        numbers = [BY_SYMBOL[symbol].number or 0 for symbol in numbered.values()]
        steps = sum(after - before == 1 for before, after in pairwise(numbers))
        agreeing = len(numbered.items() & headings.items())
        return max(steps, agreeing) >= max(_FEWEST_HEADINGS - 1, len(cells) / 2)

    near = range(group[0] - _NEAR_LINES, group[-1] + _NEAR_LINES + 1)
    return [line for line in near if counts(view.lines.get(line, {}))]


def _grouped(view: View, named: dict[int, Headings]) -> list[list[int]]:
    """Group the lines of headings by the table that they head.

    Labels and symbols side by side head the same table, even with the units between them.
    """
    rank = {line: index for index, line in enumerate(view.lines)}

    def is_of_symbols(line: int) -> bool:
        return sum(is_symbol(view.lines[line][at]) for at in named[line]) > len(named[line]) / 2

    def go_together(one: int, other: int) -> bool:
        agree = len(named[one].items() & named[other].items()) > len(named[one]) / 2
        reach = _NEAR_LINES if is_of_symbols(one) != is_of_symbols(other) else 1
        return agree and rank[other] - rank[one] <= reach

    groups: list[list[int]] = []
    for line in named:
        if groups and go_together(groups[-1][-1], line):
            groups[-1].append(line)
        else:
            groups.append([line])
    return groups


def _combined(view: View, named: dict[int, Headings]) -> tuple[Headings, list[int]]:
    """Merge lines of headings into one, and list the positions at which they disagree.

    A symbol outranks a label.
    """
    readings = sorted(
        (position, is_symbol(view.lines[line][position]), symbol)
        for line, headings in named.items()
        for position, symbol in headings.items()
    )
    headings = {position: symbol for position, _, symbol in readings}
    return headings, sorted({at for at, _, symbol in readings if symbol != headings[at]})


def _with_numbers(headings: Headings, numbered: Headings) -> Headings:
    """Fill in the headings from the fields' numbers.

    Numbers stand in for unknown labels, but only where the numbering is the Manual's.
    """
    if any(headings.get(position, symbol) != symbol for position, symbol in numbered.items()):
        return headings
    return dict(sorted((numbered | headings).items()))


def _blocks(headings: Headings) -> list[Headings]:
    """Split a run of headings into tables.

    A table starts again where its fields do. A single repeat is only a second column.
    """
    blocks: list[Headings] = [{}]
    symbols = list(headings.values())
    for index, (position, symbol) in enumerate(headings.items()):
        seen = set(blocks[-1].values())
        coming = set(symbols[index : index + _FEWEST_HEADINGS])
        if symbol in seen and len(coming & seen) >= _FEWEST_HEADINGS - 1:
            blocks.append({})
        blocks[-1][position] = symbol
    return blocks
