"""Read a plain table, such as a directory of operators, as rows of text."""

from collections import defaultdict

from forms.form import Problem
from forms.sheets.grid import cell_name
from forms.sheets.load import load
from forms.values.cell import Fault, Formula, as_text

_HEADER_WITHIN_ROWS = 20


def records(name: str, data: bytes) -> list[dict[str, str]] | Problem:
    """Read the rows of the first visible sheet that holds anything, keyed by heading.

    Titles above the header are skipped.
    """
    try:
        sheets = [sheet for sheet in load(name, data) if sheet.cells and not sheet.hidden]
    except Fault as fault:
        return Problem(code=fault.code, file=name, params=fault.params)
    if not sheets:
        return []
    by_row: dict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), value in sorted(sheets[0].cells.items()):
        if isinstance(value, Formula):
            return Problem(code="table-formula", file=name, params={"at": cell_name((row, column))})
        by_row[row][column] = value if isinstance(value, str) else as_text(value)
    rows = list(by_row.values())
    widest = max(map(len, rows[:_HEADER_WITHIN_ROWS]))
    start = next(index for index, row in enumerate(rows) if len(row) > widest / 2)
    header = rows[start]
    return [
        {heading: row.get(column, "") for column, heading in header.items()}
        for row in rows[start + 1 :]
        if row.keys() & header.keys()
    ]
