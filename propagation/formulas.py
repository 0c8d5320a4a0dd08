"""Formulas that more than one Recommendation uses."""

import numpy as np

from propagation.arrays import Floats, Values

# The reference programs round the speed of light so, and the losses follow them to 1e-5 dB.
_LIGHT_M_PER_NS = 0.2998
_DB_PER_NEPER = 20 / float(np.log(10))


def lg(x: Values) -> Floats:
    return np.asarray(np.log10(x))


def between(start: Values, end: Values, weight: Values) -> Values:
    """The straight line from `start` at weight 0 to `end` at weight 1, and beyond."""
    return start + (end - start) * weight


def wavelength_m(frequency_ghz: Values) -> Values:
    return _LIGHT_M_PER_NS / frequency_ghz


def knife_edge_db(nu: Values) -> Floats:
    """The knife-edge loss J(ν): P.1546 (12a), P.452 (13). asinh x is ln(sqrt(x² + 1) + x)."""
    return np.asarray(np.maximum(6.9 + _DB_PER_NEPER * np.arcsinh(nu - 0.1), 0))


def normal_deviate(percentage: Values) -> Floats:
    """Qi: the deviate that is exceeded so often. P.1546 (39), P.452 Attachment 3.

    The Recommendations prescribe this approximation, not the exact quantile.
    """
    t = np.sqrt(-2 * np.log(np.minimum(percentage, 100 - percentage) / 100))
    deviate = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    )
    return np.asarray(np.where(percentage <= 50, deviate, -deviate))


def scatter_enhancement_db(time_pct: Values) -> Floats:
    """Troposcatter above its median: P.1546 (36), P.452 (45). Past 50 % it is mirrored."""
    rarity = lg(50 / time_pct)
    return np.asarray(np.copysign(10.1 * np.abs(rarity) ** 0.7, rarity))
