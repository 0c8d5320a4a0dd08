"""Warn of values that are struck out. People mean them as deleted, and they are read as live."""

from forms.checks.draft import Draft
from forms.sheets.grid import cell_name


def check_strikes(draft: Draft) -> None:
    entry = draft.entry
    cells = [(symbol, cell) for symbol in entry.cells for cell in entry.filled(symbol)]
    struck = [(symbol, cell) for symbol, cell in cells if cell.place in cell.sheet.struck]
    if len(struck) * 2 > len(cells):
        first = min((cell for _, cell in struck), key=lambda cell: cell.place or (0, 0))
        at = cell_name(first.place or (1, 1))
        draft.problems.append(first.problem("struck-out-sector", None, "warning", at=at))
    else:
        draft.problems += [cell.problem("struck-out", symbol, "warning") for symbol, cell in struck]
