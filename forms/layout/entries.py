"""A sector as it was typed, with the cell of each value."""

from dataclasses import dataclass
from typing import NamedTuple

from pydantic import JsonValue

from forms.form import Problem, Severity
from forms.sheets.grid import Place, Sheet, cell_name
from forms.values.cell import Value, as_text

_QUOTED_LENGTH = 60


class Cell(NamedTuple):
    sheet: Sheet
    place: Place | None = None  # None where the table has no such field
    value: Value | None = None
    heading_units: tuple[str, ...] = ()

    def problem(
        self, code: str, field: str | None, severity: Severity = "error", /, **params: JsonValue
    ) -> Problem:
        if self.value is not None:
            text = as_text(self.value)
            params["value"] = text if len(text) <= _QUOTED_LENGTH else f"{text[:_QUOTED_LENGTH]}…"
        cell = self.place and cell_name(self.place)
        where = {"file": self.sheet.file, "sheet": self.sheet.name, "cell": cell}
        return Problem(code=code, severity=severity, field=field, params=params, **where)


@dataclass
class Entry:
    """One sector as typed. A field has two cells where the table heads it twice."""

    sheet: Sheet
    cells: dict[str, list[Cell]]

    def filled(self, symbol: str) -> list[Cell]:
        return [cell for cell in self.cells.get(symbol, ()) if cell.value is not None]

    def cell(self, symbol: str) -> Cell:
        """Where the field's value is, or should be."""
        return (self.filled(symbol) or self.cells.get(symbol) or [Cell(self.sheet)])[0]
