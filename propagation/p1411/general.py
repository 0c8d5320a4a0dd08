"""The site-general models, 4.1.1 and 4.2.1, which need no building data."""

from enum import Enum
from typing import NamedTuple

from propagation.arrays import Values
from propagation.formulas import lg
from propagation.validity import Flag, Loss, flagged, outside, require_finite, require_positive


class _Fit(NamedTuple):
    alpha: float
    beta: float
    gamma: float
    frequency_ghz: tuple[float, float]
    distance_m: tuple[float, float]


class Setting(Enum):
    """The surroundings of a path, each with its fitted coefficients.

    BELOW: both antennas are below the roofs (4.1.1, Table 4). OVER: one is (4.2.1, Table 8).
    """

    BELOW_IN_SIGHT = _Fit(2.12, 29.2, 2.11, (0.8, 82), (5, 660))
    BELOW_HIGH_RISE = _Fit(4.00, 10.2, 2.36, (0.8, 82), (30, 715))
    BELOW_LOW_RISE = _Fit(5.06, -4.68, 2.02, (10, 73), (30, 250))
    BELOW_RESIDENTIAL = _Fit(3.01, 18.8, 2.07, (0.8, 73), (30, 170))
    OVER_IN_SIGHT = _Fit(2.29, 28.6, 1.96, (2.2, 73), (55, 1200))
    OVER_HIGH_RISE = _Fit(4.39, -6.27, 2.30, (2.2, 66.5), (260, 1200))


def site_general_loss(setting: Setting, *, frequency_ghz: Values, distance_m: Values) -> Loss:
    numbers = {"frequency_ghz": frequency_ghz, "distance_m": distance_m}
    require_finite(numbers)
    require_positive(**numbers)
    fit = setting.value
    return flagged(
        10 * fit.alpha * lg(distance_m) + fit.beta + 10 * fit.gamma * lg(frequency_ghz),  # (1)
        {
            Flag.FREQUENCY: outside(frequency_ghz, fit.frequency_ghz),
            Flag.DISTANCE: outside(distance_m, fit.distance_m),
        },
    )
