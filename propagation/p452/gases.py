"""Absorption by air and water vapour, line by line as in Recommendation ITU-R P.676."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import p676

from propagation.arrays import Floats, Values
from propagation.formulas import between
from propagation.p452.paths import Paths

ZERO_CELSIUS_K = 273.15
# For troposcatter, over land, and over sea: (45), (9a).
_VAPOUR_G_PER_M3 = (3.0, 7.5, 10.0)


class Absorption(NamedTuple):
    """The absorption by gases, aloft and near the ground, in dB a kilometre."""

    aloft: Floats
    near_ground: Floats


def absorption(paths: Paths, sea_fraction: Values) -> Absorption:
    air = np.broadcast(paths.frequency_ghz, paths.pressure_hpa, paths.temperature_c)
    aloft, land, sea = np.array([_db_per_km(*conditions) for conditions in air]).T
    # Absorption is all but quadratic in the vapour's density, so three values give any other.
    dry, usual, humid = _VAPOUR_G_PER_M3
    density = between(usual, humid, sea_fraction)
    through_dry = between(land, aloft, (density - usual) / (dry - usual))
    through_humid = between(land, sea, sea_fraction)
    near_ground = between(through_dry, through_humid, (density - dry) / (humid - dry))
    return Absorption(aloft, np.asarray(near_ground))


# One call costs more than all the rest of a path, and a batch has few distinct frequencies.
@lru_cache(maxsize=4096)
def _db_per_km(ghz: float, pressure_hpa: float, celsius: float) -> tuple[float, ...]:
    kelvin = float(celsius) + ZERO_CELSIUS_K
    return tuple(
        p676.specific_attenuation(float(ghz), float(pressure_hpa), density * kelvin / 216.7, kelvin)
        for density in _VAPOUR_G_PER_M3
    )
