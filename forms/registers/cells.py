"""Read a table's cells, each different text once."""

import re
from collections.abc import Callable
from typing import Any, cast

from forms.fields import understand
from forms.registers.column_map import EXTRAS
from forms.sheets.delimited import unwrapped
from forms.values.cell import Fault, Value, as_text, folded, is_empty, tidy
from forms.values.numbers import FREQUENCY, POWER, Quantity
from propagation.antenna import FULL_CIRCLE_DEG

# A program writes no thousands mark, so 60.000 W is sixty.
_PLAIN_NUMBER = re.compile(r"[-+]?\d+([.,]\d+)?")
_WITH_EXPONENT = re.compile(r"[-+]?\d[.,]\d+[eE][-+]?\d{1,3}")
_MEASURES = {"POT", "G", "TE", "TM", "ACU", "AH", "CT", "HA", "BW", "power", "loss"}
_FOR_NONE = ("AH", "power", "HA")  # in these, a zero is a blank
_QUANTITIES = {
    "power": Quantity(POWER, possible=(-60, 40)),
    "loss": Quantity({"db": float}, possible=(0, 30)),
    "receive": Quantity(FREQUENCY, possible=(30, 100_000)),
}
_ANY_FREQUENCY = _QUANTITIES["receive"]
_NO = ("false", "falso", "no", "nao", "0", "n")


class Cells(dict[object, Any]):
    """The values of one column by what its cells hold: None for a blank, or a `Fault`."""

    def __init__(self, key: str, units: tuple[str, ...]) -> None:
        self._key, self._units = key, units

    def __missing__(self, cell: object) -> Any:
        value = tidy(unwrapped(cell)) if isinstance(cell, str) else cast("Value", cell)
        try:
            self[cell] = None if is_empty(value) else self._read(value)
        except Fault as fault:
            self[cell] = fault.with_traceback(None)
        return self[cell]

    def _read(self, value: Value) -> Any:
        key, text = self._key, as_text(value)
        if key in _MEASURES and _PLAIN_NUMBER.fullmatch(text):
            value = float(text.replace(",", "."))
            value += FULL_CIRCLE_DEG * (key == "ACU" and value < 0)
            is_a_level = any(unit.startswith("db") for unit in self._units)
            if value == 0 and key in _FOR_NONE and not is_a_level:
                return None
        elif key in ("LAT", "LON") and _WITH_EXPONENT.fullmatch(text):
            value = float(text.replace(",", "."))
        elif key == "SIG" and _PLAIN_NUMBER.fullmatch(text):
            value = re.sub(r"[.,]0$", "", text)
        elif key == "BW" and len(widths := re.findall(r"\b\d{1,3}[KM]\w{3,}", text.upper())) > 1:
            return max(self._understood(each) for each in widths)
        if key in _QUANTITIES:
            return _QUANTITIES[key](value, self._units)
        if key == "FREQ" and isinstance(understand(key, value), Fault):
            return (_ANY_FREQUENCY(value, self._units),)
        read: Callable[[Value], object] = self._understood if key not in EXTRAS else as_text
        return folded(value) not in _NO if key == "active" else read(value)

    def _understood(self, value: Value) -> Any:
        if isinstance(result := understand(self._key, value, self._units), Fault):
            raise result
        return result
