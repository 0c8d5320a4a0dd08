"""Recommendation ITU-R P.1411: the median loss on short outdoor paths.

Distances are in metres, and direct from antenna to antenna.
"""

from propagation.p1411.general import Setting, site_general_loss
from propagation.p1411.street import Street
from propagation.p1411.suburban import suburban_loss
from propagation.p1411.urban import City, urban_loss

__all__ = ["City", "Setting", "Street", "site_general_loss", "suburban_loss", "urban_loss"]
