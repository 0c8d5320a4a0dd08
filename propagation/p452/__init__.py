"""Recommendation ITU-R P.452-18: the clear-air loss between fixed antennas.

Numbers in brackets are equations of Annex 1. Rain scatter is not covered.
"""

from propagation.p452.climate import midpoint_latitude_deg
from propagation.p452.model import basic_loss
from propagation.p452.paths import NO_COAST_KM, Paths, Polarisation, Profiles, Zone

__all__ = [
    "NO_COAST_KM",
    "Paths",
    "Polarisation",
    "Profiles",
    "Zone",
    "basic_loss",
    "midpoint_latitude_deg",
]
