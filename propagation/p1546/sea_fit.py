"""The sea curves as a smooth fit of our own, for a desk that has not installed the tables.

How far a curve falls short of Emax is a Chebyshev series in the logarithms of the height, and of
the distance over that of the radio horizon.
"""

from importlib.resources import files

import numpy as np
from numpy.polynomial.chebyshev import chebvander2d

from propagation.arrays import Floats
from propagation.p1546.axes import DISTANCES_KM, FREQUENCIES_MHZ, HEIGHTS_M, TIMES_PCT
from propagation.p1546.paths import Water, free_space_field, sea_enhancement_db

_DEGREES = [17, 4]
_HORIZON_KM_PER_ROOT_M = 4.1
_RECEIVER_M = 10.0


def fitted_curves() -> dict[Water, Floats]:
    """Return the fields by nominal frequency, time, distance and height."""
    text = files(__package__).joinpath("sea_coefficients.csv").read_text(encoding="utf-8")
    rows = (line.split(",") for line in text.splitlines() if not line.startswith("#"))
    series = {(w, float(f), float(t)): np.array(rest, dtype=float) for w, f, t, *rest in rows}
    terms = basis()

    def family(water: Water, mhz: float, pct: float) -> Floats:
        below_db: Floats = np.maximum(terms @ series[water.value, mhz, pct], 0)
        return maximum_field(pct) - below_db

    return {
        water: np.array(
            [[family(water, f, t) for t in TIMES_PCT.nominal] for f in FREQUENCIES_MHZ.nominal]
        )
        for water in Water
    }


def basis() -> Floats:
    """Return the series' terms at each nominal distance and height."""
    km, height_m = np.meshgrid(DISTANCES_KM.nominal, HEIGHTS_M.nominal, indexing="ij")
    horizon_km = _HORIZON_KM_PER_ROOT_M * (np.sqrt(height_m) + np.sqrt(_RECEIVER_M))
    return np.asarray(chebvander2d(_spread(km / horizon_km), _spread(height_m), _DEGREES))


def maximum_field(time_pct: float) -> Floats:
    km = DISTANCES_KM.nominal[:, np.newaxis]
    return free_space_field(km) + sea_enhancement_db(km, time_pct)


def _spread(values: Floats) -> Floats:
    """Spread the logarithms of some values from -1 to 1."""
    logs = np.log(values)
    spread: Floats = 2 * (logs - logs.min()) / np.ptp(logs) - 1
    return spread
