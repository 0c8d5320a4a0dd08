"""Absorption by air and water vapour, line by line as in Recommendation ITU-R P.676."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import p676

from propagation.arrays import Floats
from propagation.p452.paths import Paths

ZERO_CELSIUS_K = 273.15
_VAPOUR_G_PER_M3 = (3.0, 7.5, 10.0)


class Absorption(NamedTuple):
    """In dB a kilometre. A path that is partly sea lies between the last two (9a)."""

    aloft: Floats
    over_land: Floats
    over_sea: Floats


def absorption(paths: Paths) -> Absorption:
    air = np.broadcast(paths.frequency_ghz, paths.pressure_hpa, paths.temperature_c)
    by_path = np.array([_db_per_km(*conditions) for conditions in air])
    return Absorption(*by_path.T)


# One call costs more than all the rest of a path, and a batch has few distinct frequencies.
@lru_cache(maxsize=4096)
def _db_per_km(ghz: float, pressure_hpa: float, celsius: float) -> tuple[float, ...]:
    kelvin = float(celsius) + ZERO_CELSIUS_K
    return tuple(
        p676.specific_attenuation(float(ghz), float(pressure_hpa), density * kelvin / 216.7, kelvin)
        for density in _VAPOUR_G_PER_M3
    )
