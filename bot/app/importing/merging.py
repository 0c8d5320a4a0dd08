"""Merge the rows of a table that describe one antenna and carrier."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from config.bands import Band
from forms.duplex import shifted
from forms.registers.reading import Row

_ANTENNA = ("PS", "SIG", "LAT", "LON", "ACU", "PC", "FREQ", "CC", "CV", "NCP", "A")


def merged(rows: Iterable[Row]) -> Iterator[tuple[Row, list[Row]]]:
    """Yield the strongest row of each antenna and carrier, with the rows that repeat it.

    It takes the band and the width of them all, so that blocks which overlap radiate once, and as
    guesses their greatest height and least tilt.
    """
    alike = defaultdict[tuple[object, ...], list[Row]](list)
    for row in rows:
        alike[tuple(map(row.values.get, _ANTENNA))].append(row)
    for group in alike.values():
        for run in _overlapping(group) if len(group) > 1 else [group]:
            best, *rest = sorted(run, key=_strength, reverse=True)
            yield (_widened(best, run) if rest else best), rest


def _overlapping(rows: list[Row]) -> list[list[Row]]:
    runs, end_mhz = list[list[Row]](), 0.0
    for row in sorted(rows, key=lambda each: each.values["SUB"]):
        if row.values["SUB"].low_mhz >= end_mhz:
            runs.append([])
        runs[-1].append(row)
        end_mhz = max(end_mhz, row.values["SUB"].high_mhz)
    return runs


def _strength(row: Row) -> tuple[object, ...]:
    values = row.values
    tilt_deg = abs(values["TE"]) + abs(values["TM"])
    return values["POT"], values["HA"], values["AH"], -tilt_deg, values["G"], values["SUB"]


def _widened(best: Row, run: list[Row]) -> Row:
    bands = [row.values["SUB"] for row in run]
    band = Band(min(each.low_mhz for each in bands), max(each.high_mhz for each in bands))
    values: dict[str, Any] = best.values | {"SUB": band}
    if paired := next((row.values for row in run if "SUB_RX" in row.values), None):
        values["SUB_RX"] = shifted(band, paired["SUB_RX"].low_mhz - paired["SUB"].low_mhz)
    if widths_mhz := [row.values["BW"] for row in run if "BW" in row.values]:
        values["BW"] = max(widths_mhz)
    guessed = {*best.guessed, *({"SUB"} & {symbol for row in run for symbol in row.guessed})}
    for symbol, farthest in (("HA", max), ("TE", _least_tilt), ("TM", _least_tilt)):
        stated = [row.values[symbol] for row in run if symbol not in row.guessed]
        if symbol not in guessed and abs(value := farthest(stated)) != abs(values[symbol]):
            values[symbol] = value
            guessed.add(symbol)
    return best._replace(values=values, guessed=tuple(sorted(guessed)))


def _least_tilt(tilts_deg: list[float]) -> float:
    return min(tilts_deg, key=abs)
