"""Fit the shipped sea curves of P.1546: python tools/fit_sea_curves.py TABLES.csv

TABLES.csv is ITU-R's tabulated curves, as docs/propagation.md describes them. This writes
propagation/p1546/sea_coefficients.csv, and prints the worst error of each curve.
"""

import sys
from pathlib import Path

import numpy as np

from propagation.p1546 import read_tables, sea_fit
from propagation.p1546.axes import DISTANCES_KM, FREQUENCIES_MHZ, HEIGHTS_M, TIMES_PCT
from propagation.p1546.paths import Water

# The fit is for these. Elsewhere an error counts this much less.
IS_WANTED = (DISTANCES_KM.nominal[:, None] <= 200) & (HEIGHTS_M.nominal <= 300)
ELSEWHERE = 0.2
ROUNDS = 200


def fit(basis: np.ndarray, shortfall_db: np.ndarray) -> np.ndarray:
    """Least squares, reweighted toward the least worst error (Lawson's method)."""
    care = np.where(IS_WANTED, 1, ELSEWHERE).ravel()
    rows, values = basis.reshape(care.size, -1) * care[:, None], shortfall_db.ravel() * care
    weights = np.ones(care.size)
    for _ in range(ROUNDS):
        root = np.sqrt(weights)
        found = np.linalg.lstsq(rows * root[:, None], values * root, rcond=1e-5)[0]
        weights *= np.abs(rows @ found - values) ** 0.1
        weights = np.maximum(weights / weights.mean(), 0.05)
    return found.round(3)


def main(tables: Path) -> None:
    curves, lines = read_tables(tables), []
    for water in Water:
        for f, mhz in enumerate(FREQUENCIES_MHZ.nominal):
            for t, pct in enumerate(TIMES_PCT.nominal):
                basis, field = sea_fit.basis(), curves.sea[water][f, t]
                shortfall_db = sea_fit.maximum_field(pct) - field
                found = fit(basis, shortfall_db)
                error_db = np.abs(basis @ found - shortfall_db)
                name = f"{water.value},{mhz:g},{pct:g}"
                print(f"{name}: {error_db[IS_WANTED].max():.2f} dB, elsewhere {error_db.max():.2f}")
                lines.append(",".join([name, *(f"{each:g}" for each in found)]))
    head = "# Water, MHz, % of time and the coefficients. tools/fit_sea_curves.py writes this file."
    target = Path(sea_fit.__file__).with_name("sea_coefficients.csv")
    target.write_text("\n".join([head, *lines, ""]), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
