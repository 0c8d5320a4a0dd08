"""Each field on its own: is it there, can it be read, is it usual."""

import re

from forms.channels import channel_symbols
from forms.checks.draft import Draft
from forms.fields import BY_SYMBOL, FREE_TEXT, SHARED, Field, Need, understand
from forms.form import Severity
from forms.layout.entries import Entry
from forms.sector import Technology
from forms.sheets.grid import cell_name
from forms.values.cell import Fault, folded
from forms.values.numbers import Quantity
from forms.values.words import NARROWBAND

_OMNIDIRECTIONAL_DEG = 360
_WIDEST_SECTOR_DEG = 180
_NARROWBAND_MHZ = 0.2
_ONE_SECOND_DEG, _ROUNDING = 1 / 3600, 0.1

# What is asked of the other fields depends on these two.
_DECIDING = ("A", "PC")


def read_values(entry: Entry) -> Draft:
    draft = Draft(entry)
    for symbol in dict.fromkeys((*_DECIDING, *BY_SYMBOL)):
        if entry.filled(symbol):
            _read(draft, BY_SYMBOL[symbol])
        else:
            _note_absence(draft, BY_SYMBOL[symbol])
    _check_north(draft)
    _check_tilts(draft)
    _narrow_if_iot(draft)
    return draft


def _read(draft: Draft, field: Field) -> None:
    """Read a field's value into the draft.

    Where a table heads the field twice, the first cell that can be read counts.
    """
    symbol = field.symbol
    readings = [
        (cell, understand(symbol, cell.value, cell.heading_units))
        for cell in draft.entry.filled(symbol)
    ]
    good = [(cell, value) for cell, value in readings if not isinstance(value, Fault)]
    for cell, fault in readings:
        if isinstance(fault, Fault):
            severity: Severity = "error" if _concerns(draft, field) and not good else "warning"
            draft.problems.append(cell.problem(fault.code, symbol, severity, **fault.params))
    if not good:
        return
    (first, value), *others = good
    for cell, other in others:
        if first.place and not _alike(symbol, value, other):
            severity = "warning" if symbol in FREE_TEXT else "error"
            draft.problems.append(
                cell.problem("two-values", symbol, severity, other=cell_name(first.place))
            )
    draft.values[symbol] = value
    is_a_dish = symbol == "G" and draft.technology is Technology.P2P
    if isinstance(field.parse, Quantity) and field.parse.is_unusual(value) and not is_a_dish:
        draft.warn("unusual", symbol, number=value)


def _alike(symbol: str, one: object, other: object) -> bool:
    """Say whether two readings of a field agree.

    A value repeated in another unit is rounded differently.
    """
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) <= (_ONE_SECOND_DEG if symbol in ("LAT", "LON") else _ROUNDING)
    return one == other


def _concerns(draft: Draft, field: Field) -> bool:
    """Say whether a field applies to the sector's technology.

    Whatever stands in another technology's field is no reason to return a form.
    """
    technology = draft.technology
    if technology is None or not field.needed_by:
        return True
    return technology in field.needed_by or field.symbol in channel_symbols(technology)


def _note_absence(draft: Draft, field: Field) -> None:
    if field.need is Need.OPTIONAL or (field.needed_by and draft.technology not in field.needed_by):
        return
    if draft.is_suppression and field.need is not Need.ALWAYS and field.symbol not in SHARED:
        return
    if field.need is Need.ADVISED:
        draft.warn("advised", field.symbol)
    else:
        code = "missing" if field.symbol in draft.entry.cells else "missing-field"
        draft.error(code, field.symbol, technology=draft.values["PC"] if field.needed_by else None)


def _narrow_if_iot(draft: Draft) -> None:
    typed = draft.entry.cell("PC").value
    if typed is not None and re.search(NARROWBAND, folded(typed)):
        draft.values.setdefault("BW", _NARROWBAND_MHZ)


def _check_tilts(draft: Draft) -> None:
    if draft.values.get("TE", 0) * draft.values.get("TM", 0) < 0:
        draft.warn("opposite-tilts", "TM")


def _check_north(draft: Draft) -> None:
    """Warn of an azimuth of 360° with a narrow beam.

    On this form 360° means omnidirectional (5.4.2), but many write it for north.
    """
    beamwidth_deg = draft.values.get("AH", _OMNIDIRECTIONAL_DEG)
    if draft.values.get("ACU") == _OMNIDIRECTIONAL_DEG and beamwidth_deg <= _WIDEST_SECTOR_DEG:
        draft.warn("omni-or-north", "ACU", beamwidth=beamwidth_deg)
