"""Recommendation ITU-R P.1546-6: point-to-area prediction.

    paths = Paths(distance_km=km, frequency_mhz=1805, time_pct=10, tx_height_m=40, rx_height_m=3)
    basic_loss(paths).db

Numbers in brackets are equations of Annex 5, and steps are those of Annex 6. Fields are in
dB(µV/m) for 1 kW e.r.p.
"""

from propagation.p1546.curves import Curves, built_in_curves, read_tables
from propagation.p1546.model import basic_loss
from propagation.p1546.paths import Area, Paths, Water
from propagation.p1546.profile import with_terrain

__all__ = [
    "Area",
    "Curves",
    "Paths",
    "Water",
    "basic_loss",
    "built_in_curves",
    "read_tables",
    "with_terrain",
]
