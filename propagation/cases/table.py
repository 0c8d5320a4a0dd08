"""Reads a CSV file of cases, and computes the rows of one kind together."""

import csv
import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from propagation.arrays import Values
from propagation.validity import Flag, Loss, PropagationError

Choice = TypeVar("Choice")


@dataclass(frozen=True)
class Row:
    line: int
    cells: Mapping[str, str]

    def has(self, column: str) -> bool:
        return bool(self.cells.get(column, "").strip())

    def text(self, column: str) -> str:
        if not self.has(column):
            raise PropagationError(f"{column} is missing")
        return self.cells[column].strip()

    def number(self, column: str) -> float:
        return as_number(self.text(column), column)

    def numbers(self, columns: Mapping[str, str]) -> dict[str, Values]:
        """The cells under these columns, by the names that the mapping gives them."""
        return {name: self.number(column) for column, name in columns.items()}

    def given(self, columns: Mapping[str, str]) -> dict[str, Values]:
        return self.numbers({column: name for column, name in columns.items() if self.has(column)})

    def choice(self, column: str, options: Mapping[str, Choice]) -> Choice:
        return as_choice(self.text(column), column, options)


def as_number(text: str, column: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise PropagationError(f"{column} must be a number, not {text!r}")
    return number


def as_choice(text: str, column: str, options: Mapping[str, Choice]) -> Choice:
    for name, option in options.items():
        if name.casefold() == text.strip().casefold():
            return option
    raise PropagationError(f"{column} must be one of {', '.join(options)}, not {text!r}")


class Case(NamedTuple):
    """One path to compute. Its loss is `model(*choices, **numbers)`."""

    model: Callable[..., Loss]
    choices: tuple[Hashable, ...]
    numbers: Mapping[str, Values]

    @property
    def kind(self) -> Hashable:
        sizes = tuple((name, getattr(value, "size", 1)) for name, value in self.numbers.items())
        return self.model, self.choices, sizes


class Result(NamedTuple):
    id: str
    loss_db: float
    flags: list[Flag]


def solve(path: Path, case_of: Callable[[Row], Case]) -> list[Result]:
    """Every row's result, in the file's order. A row that is refused is named in the error."""
    kinds: dict[Hashable, list[tuple[Row, Case]]] = defaultdict(list)
    for row in _rows(path):
        with _blaming(path, row):
            row.text("id")
            case = case_of(row)
        kinds[case.kind].append((row, case))
    results = {line: result for alike in kinds.values() for line, result in _results(path, alike)}
    return [results[line] for line in sorted(results)]


def _results(path: Path, alike: list[tuple[Row, Case]]) -> Iterator[tuple[int, Result]]:
    try:
        loss = _together([case for _, case in alike])
    except PropagationError:
        for row, case in alike:
            with _blaming(path, row):
                _together([case])
        raise
    for index, (row, _) in enumerate(alike):
        flags = [flag for flag, raised in loss.flags.items() if raised[index]]
        yield row.line, Result(row.text("id"), float(loss.db[index]), flags)


def _together(cases: Sequence[Case]) -> Loss:
    model, choices, names = cases[0]
    return model(*choices, **{n: np.array([case.numbers[n] for case in cases]) for n in names})


def lines_of(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8-sig").splitlines(keepends=True)
    except OSError as error:
        raise PropagationError(f"{path} cannot be read: {error.strerror}") from None
    except UnicodeDecodeError:
        raise PropagationError(f"{path} is not UTF-8 text") from None


def _rows(path: Path) -> Iterator[Row]:
    reader = csv.reader(lines_of(path))
    try:
        header = [column.strip() for column in next(reader, [])]
        if "id" not in header:
            raise PropagationError(f"{path} must be comma-separated, with a column named id")
        for cells in reader:
            # A decimal comma would shift every later cell into the wrong column.
            if any(cells[len(header) :]):
                raise csv.Error("it has more cells than the header")
            if any(cells):
                yield Row(reader.line_num, dict(zip(header, cells, strict=False)))
    except csv.Error as error:
        raise PropagationError(f"{path}, line {reader.line_num}: {error}") from None


@contextmanager
def _blaming(path: Path, row: Row) -> Iterator[None]:
    try:
        yield
    except PropagationError as error:
        name = f" ({row.text('id')})" if row.has("id") else ""
        raise PropagationError(f"{path}, line {row.line}{name}: {error}") from None
