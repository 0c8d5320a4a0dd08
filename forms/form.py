"""What reading a form gives. Its JSON is a stored format."""

from typing import Literal, cast

from pydantic import JsonValue

from config.model import Frozen
from forms.sector import Sector

Severity = Literal["error", "warning"]
Status = Literal["complete", "incomplete", "unreadable", "absent"]

# An attachment's name and bytes.
File = tuple[str, bytes]


class Problem(Frozen):
    """A fault found in a form.

    An error returns the form, and a warning does not. `describe` puts it into words.
    """

    code: str
    severity: Severity = "error"
    field: str | None = None
    file: str | None = None
    sheet: str | None = None
    cell: str | None = None
    params: dict[str, JsonValue] = {}  # noqa: RUF012 (pydantic copies the default)


class Form(Frozen):
    """All the spreadsheets of one mail, read as one form.

    It is "unreadable" when a spreadsheet is broken, has a password or is past a limit, and
    "absent" when no spreadsheet holds a sector. A problem then names the cause.
    """

    status: Status
    sectors: tuple[Sector, ...] = ()  # only when complete
    rows: tuple[dict[str, JsonValue], ...] = ()  # each sector by symbol, as far as understood
    problems: tuple[Problem, ...] = ()
    stations: int = 0
    files: tuple[str, ...] = ()  # those that held sectors

    @property
    def errors(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if problem.severity == "error")

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if problem.severity == "warning")

    @property
    def two_readings(self) -> tuple[Problem, ...]:
        """The warnings of positions that may have been meant in degrees, minutes and seconds."""
        return tuple(problem for problem in self.problems if problem.code == "two-readings")

    @property
    def other_positions(self) -> dict[tuple[float, ...], tuple[float, ...]]:
        """The other latitude and longitude of each such position, by those that were read."""
        pairs = (cast("dict[str, list[float]]", each.params) for each in self.two_readings)
        return {tuple(pair["read"]): tuple(pair["other"]) for pair in pairs}
