"""The field-strength curves: built in from formulas and a fit, or read from a user's tables."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path

import numpy as np

from propagation.arrays import Floats, Values
from propagation.formulas import lg
from propagation.p1546.axes import DISTANCES_KM, FREQUENCIES_MHZ, HEIGHTS_M, TIMES_PCT
from propagation.p1546.paths import Water, free_space_field
from propagation.p1546.sea_fit import fitted_curves
from propagation.validity import PropagationError

_TableRows = Mapping[tuple[str, float, float, float], list[float]]


@dataclass(frozen=True, eq=False)
class Curves:
    """Fields by nominal frequency, time, distance and height."""

    land: Floats
    sea: Mapping[Water, Floats]
    is_fitted: bool = False


@cache
def built_in_curves() -> Curves:
    """The land curves from the equations of P.1546-1, Annex 8, and our fit of the sea's."""
    text = files(__package__).joinpath("land_coefficients.csv").read_text(encoding="utf-8")
    rows = list(csv.DictReader(text.splitlines()))
    land = np.array(
        [
            [
                _family({row["param"]: float(row[f"f{mhz:g}_t{pct:g}"]) for row in rows})
                for pct in TIMES_PCT.nominal
            ]
            for mhz in FREQUENCIES_MHZ.nominal
        ]
    )
    # Not in Annex 8, but true of the tables: a rarer field is never the weaker one.
    ordered = np.maximum.accumulate(land[:, ::-1], axis=1)[:, ::-1]
    return Curves(land=np.ascontiguousarray(ordered), sea=fitted_curves(), is_fitted=True)


def _family(c: Mapping[str, float]) -> Floats:
    distance_km = DISTANCES_KM.nominal[:, np.newaxis]
    k, x = np.log2(HEIGHTS_M.nominal / 9.375), lg(distance_km)
    near = (c["a0"] * k**2 + c["a1"] * k + c["a2"]) * x + 0.1995 * k**2 + 1.8671 * k + c["a3"]
    reference = (
        c["b0"] * (np.exp(-c["b4"] * 10 ** (x ** c["b5"])) - 1)
        + c["b1"] * np.exp(-(((x - c["b2"]) / c["b3"]) ** 2))
        - c["b6"] * x
        + c["b7"]
    )
    rolloff = 1 - np.tanh(c["c1"] * (x - c["c2"] - c["c3"] ** k / c["c4"]))
    offset = c["c0"] / 2 * k * rolloff + c["c5"] * k ** c["c6"]
    unlimited = _smooth_minimum(near, reference + offset, c["d0"] + c["d1"] * np.sqrt(k))
    return _smooth_minimum(unlimited, free_space_field(distance_km), 8)


def _smooth_minimum(u: Floats, v: Floats, width_db: Values) -> Floats:
    return -width_db * lg(10 ** (-u / width_db) + 10 ** (-v / width_db))


def read_tables(path: Path) -> Curves:
    """The Recommendation's 24 tables, from one CSV file as docs/propagation.md describes it."""
    try:
        rows = _table_rows(path)
    except OSError as error:
        raise PropagationError(
            f"the curve tables {path} cannot be read: {error.strerror}"
        ) from None
    except KeyError as error:
        raise PropagationError(f"the curve tables {path} have no column {error}") from None
    except (ValueError, csv.Error) as error:
        raise PropagationError(f"the curve tables {path} are damaged: {error}") from None
    try:
        return Curves(_grid(rows, "land"), {water: _grid(rows, water.value) for water in Water})
    except KeyError as error:
        missing = "{}, {:g} MHz, {:g} %, {:g} km".format(*error.args[0])
        raise PropagationError(f"the curve tables {path} have no row for {missing}") from None


def _table_rows(path: Path) -> _TableRows:
    rows = {}
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file, restval=""):
            key = row["path"], float(row["f_mhz"]), float(row["t_pct"]), float(row["d_km"])
            rows[key] = [float(row[f"E_h{height:g}"]) for height in HEIGHTS_M.nominal]
            if not np.isfinite(rows[key]).all():
                raise ValueError("a field is not a finite number")
    return rows


def _grid(rows: _TableRows, surface: str) -> Floats:
    def family(mhz: float, pct: float) -> list[list[float]]:
        # At 50 % of the time one figure serves both cold and warm water.
        name = "sea" if surface != "land" and pct == 50 else surface
        return [rows[name, mhz, pct, km] for km in DISTANCES_KM.nominal]

    return np.array(
        [[family(mhz, pct) for pct in TIMES_PCT.nominal] for mhz in FREQUENCIES_MHZ.nominal]
    )
