"""Fields, values and problems in a reader's language: "en", "es" or "pt"."""

from typing import Any

import templates
from config.bands import Band
from forms.fields import BY_SYMBOL
from forms.form import Problem
from forms.sector import Sector
from forms.values.coordinates import sexagesimal

_ATTRIBUTES = {field.alias: name for name, field in Sector.model_fields.items()}
_MHZ_PLACES = 6


def label(symbol: str, language: str) -> str:
    return templates.phrase(language, "form", f"labels.{symbol}")


def describe(problem: Problem, language: str) -> str:
    """What is wrong and how to mend it. `locate` says where."""
    values: dict[str, Any] = {"file": problem.file, "sheet": problem.sheet, **problem.params}
    values["bands"] = "; ".join(_range(Band(*band), language) for band in values.get("bands", ()))
    values["position"] = lambda point: _position_text(point, language)
    if problem.field is None:
        return templates.phrase(language, "form-problems", problem.code, **values)
    values["in_unit"] = _unit_suffix(problem.field)
    text = templates.phrase(language, "form-problems", problem.code, **values)
    return f"{label(problem.field, language)} ({problem.field}): {text}"


def locate(problem: Problem, language: str) -> str:
    """The problem's sheet and cell, as far as it has them."""
    return templates.phrase(language, "form", "place", sheet=problem.sheet, cell=problem.cell)


def show(sector: Sector, symbol: str, language: str) -> str:
    """A value as it was understood, with its unit. Empty when the form gave none."""
    value = getattr(sector, _ATTRIBUTES[symbol])
    if value is None or value == ():
        return ""
    if symbol in ("LAT", "LON"):
        return _coordinate_text(value, symbol, language)
    return bare_text(sector, symbol, language) + _unit_suffix(symbol)


def bare_text(sector: Sector, symbol: str, language: str) -> str:
    """A value without its unit, as one would type it into the form."""

    def number(value: float) -> str:
        places = _MHZ_PLACES if BY_SYMBOL[symbol].unit == "MHz" else 2
        return templates.number(value, language, places)

    match value := getattr(sector, _ATTRIBUTES[symbol]):
        case Band():
            halves = filter(None, (value, sector.receive_band))
            return " / ".join(_range(half, language) for half in halves)
        case tuple():
            return "; ".join(map(number, value) if symbol == "FREQ" else _runs(value))
        case float():
            return number(value)
    return f"{value:%d/%m/%Y}" if symbol == "FE" else str(value)


def degrees_text(degrees: float, language: str, places: int = 2) -> str:
    whole, minutes, seconds = sexagesimal(degrees, places)
    padding = "0" if seconds < 10 else ""
    return f"{whole}°{minutes:02}'{padding}{templates.number(seconds, language, places)}\""


def _coordinate_text(degrees: float, symbol: str, language: str) -> str:
    hemisphere = templates.phrase(language, "form", f"hemispheres.{symbol}")
    return f"{degrees_text(degrees, language)} {hemisphere}"


def _position_text(point: list[float], language: str) -> str:
    parts = zip(point, ("LAT", "LON"), strict=True)
    return ", ".join(_coordinate_text(degrees, symbol, language) for degrees, symbol in parts)


def _unit_suffix(symbol: str) -> str:
    unit = BY_SYMBOL[symbol].unit
    return unit if unit in ("", "°") else f" {unit}"


def _range(band: Band, language: str) -> str:
    return "-".join(templates.number(edge_mhz, language, _MHZ_PLACES) for edge_mhz in band)


def _runs(numbers: tuple[int, ...]) -> list[str]:
    """Consecutive channels as `512-520`."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
