"""Read networks' tables. Each row comes out as a sector's values, or with why it has none."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from config.bands import Band
from config.rulebook import Rulebook
from forms.form import File, Problem
from forms.limits import MAX_TABLE_ROWS
from forms.registers.antennas import Antennas, settle_antenna
from forms.registers.cells import Cells
from forms.registers.column_map import GUESSED, Column, ColumnMap, known_maps
from forms.registers.lines import Line, Part, Table, beginning, parts_of, tables_in
from forms.registers.spectrum import settle_spectrum
from forms.sheets.sniff import is_pattern
from forms.values.cell import Fault

_TITLE_LINES = 30
_LARGEST_PATTERN_BYTES = 1_000_000
_ROWS_A_TICK = 2000
_ESSENTIAL = ("LAT", "LON", "FREQ", "SUB", "CC", "ADM")  # a bad value in any other is as a blank
_OF_THE_SPECTRUM = ("PC", "SUB", "FREQ", "CC", "BW", "receive", "plan")
_NO_VALUES: dict[str, Any] = {}


class Row(NamedTuple):
    table: str
    number: int
    values: dict[str, Any] = _NO_VALUES  # by the form's symbols
    guessed: tuple[str, ...] = ()
    source: str | None = None  # the kind of table, and the region that the row is of
    skipped: str | None = None  # why it has no values
    detail: str = ""


class UnusableTable(Exception):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.code)
        self.problem = problem


class _Headed(NamedTuple):
    table: Table
    header_line: int
    column_map: ColumnMap
    columns: dict[str, Column]


class Tables:
    """The known tables among some files, their antenna patterns, and the files that are neither."""

    def __init__(self, files: Sequence[File], column_map: ColumnMap | None = None) -> None:
        """Raises `UnusableTable` for a file that is damaged, too large, or lacks a column."""
        self.patterns: list[File] = []
        self.others: list[File] = []
        self._headed: list[_Headed] = []
        for file in files:
            with _blaming(file[0]):
                for part in parts_of(file):
                    self._sort(part, column_map)

    def __bool__(self) -> bool:
        return bool(self._headed)

    def rows(self, rules: Rulebook, tick: Callable[[float], None]) -> Iterator[Row]:
        antennas, count = Antennas(self.patterns), 0
        for done, each in enumerate(self._headed):
            read = _RowReader(each, antennas, rules.bands.manual.ranges)
            with _blaming(each.table.name):
                for number, line in enumerate(each.table.lines, each.header_line + 1):
                    if any(str(cell).strip() for cell in line):
                        yield read(number, line)
                    if (count := count + 1) > MAX_TABLE_ROWS:
                        raise Fault("too-many-rows", limit=MAX_TABLE_ROWS)
                    if not count % _ROWS_A_TICK:
                        tick((done + each.table.done()) / len(self._headed))

    def _sort(self, part: Part, given: ColumnMap | None) -> None:
        if part.size <= _LARGEST_PATTERN_BYTES and is_pattern(data := beginning(part, part.size)):
            self.patterns.append((part.name, data))
            return
        _refuse_too_many_lines(part)
        maps, lacks, found = [given] if given else known_maps(), list[list[str]](), []
        for table in tables_in(part):
            if headed := _find_header(table, maps, lacks):
                found.append(headed)
        if given and lacks and not found:
            raise Fault("no-column", heading=min(lacks, key=len)[0])
        self._headed += found
        self.others += [] if found else [(part.name, beginning(part, part.size))]


def _find_header(table: Table, maps: Sequence[ColumnMap], lacks: list[list[str]]) -> _Headed | None:
    """Read a table up to its headings. What each line lacked of them is added to `lacks`."""
    try:
        for number, line in enumerate(islice(table.lines, _TITLE_LINES), 1):
            for each in maps:
                columns = each.find(line)
                if not (missing := each.missing(columns)):
                    return _Headed(table, number, each, columns)
                lacks.append(missing)
    except Fault:  # it is no text at all
        return None
    return None


def _refuse_too_many_lines(part: Part) -> None:
    start = beginning(part)
    if start.count(b"\n") * part.size > 1.5 * MAX_TABLE_ROWS * len(start):
        raise Fault("too-many-rows", limit=MAX_TABLE_ROWS)


class _RowReader:
    def __init__(self, headed: _Headed, antennas: Antennas, bands: Sequence[Band]) -> None:
        self._name, self._map, self._antennas = headed.table.name, headed.column_map, antennas
        self._columns, self._width = headed.columns, max(c.place for c in headed.columns.values())
        readers = [(key, c.place, Cells(key, c.units)) for key, c in headed.columns.items()]
        self._first = [each for each in readers if each[0] in _OF_THE_SPECTRUM]
        self._rest = [each for each in readers if each[0] not in _OF_THE_SPECTRUM]
        self._constants = {
            k: Cells(k, self._map.units_of(k))[v] for k, v in self._map.values.items()
        }
        for key, value in self._constants.items():
            if isinstance(value, Fault):
                raise Fault("bad-constant", key=key)
        self._is_in_band = lru_cache(None)(lambda band: any(band.overlaps(each) for each in bands))
        self._shared = lru_cache(None)(lambda value: value)  # one copy of what many rows have

    def __call__(self, number: int, line: Line) -> Row:
        line = line if len(line) > self._width else [*line, *[""] * self._width]
        values, guessed = dict(self._constants), list[str]()
        if bad := self._read(self._first, line, values):
            return self._not_understood(number, line, "unreadable", bad)
        try:
            settle_spectrum(values, guessed, gsm_blocks=self._map.gsm_blocks)
        except Fault as fault:
            return self._not_understood(number, line, fault.code)
        if not self._is_in_band(values["SUB"]):
            return Row(self._name, number, skipped="out-of-band")
        if bad := self._read(self._rest, line, values):
            return self._not_understood(number, line, "unreadable", bad)
        if not values.pop("active", True):
            return Row(self._name, number, skipped="inactive")
        if "LAT" not in values or "LON" not in values:
            return self._not_understood(number, line, "no-position")
        settle_antenna(values, guessed, self._antennas)
        symbols = tuple(sorted({*guessed, *values.pop(GUESSED, "").split()}))
        source = "/".join(filter(None, (self._map.name, values.pop("region", None))))
        return Row(self._name, number, values, self._shared(symbols), self._shared(source))

    def _not_understood(self, number: int, line: Line, why: str, detail: str = "") -> Row:
        """Make a skipped row that still names its site, which has then not vanished."""
        site: dict[str, Any] = {}
        self._read([each for each in self._rest if each[0] == "SIG"], line, site)
        return Row(self._name, number, site, skipped=why, detail=detail)

    def _read(
        self, readers: Sequence[tuple[str, int, Cells]], line: Line, into: dict[str, Any]
    ) -> str:
        """Put a line's values into a row. Return the first that it needs and cannot read."""
        for key, place, cells in readers:
            value = cells[line[place]]
            if type(value) is Fault:
                if key in _ESSENTIAL:
                    return f"{self._columns[key].heading}: {str(line[place])[:80]}"
            elif value is not None:
                into[key] = value
        return ""


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise UnusableTable(Problem(code=fault.code, file=name, params=fault.params)) from None
