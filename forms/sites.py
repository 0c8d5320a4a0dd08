"""Group sectors into stations.

The Manual counts stations and asks for sectors. A station is a site.
"""

import math
from collections.abc import Iterable
from typing import Protocol

_METRES_PER_DEGREE = 111_195.0  # on a sphere of the Earth's mean radius


class Located(Protocol):
    @property
    def lat_deg(self) -> float: ...

    @property
    def lon_deg(self) -> float: ...


def same_site(a: Located, b: Located, within_m: float) -> bool:
    north_deg = a.lat_deg - b.lat_deg
    east_deg = (a.lon_deg - b.lon_deg) * math.cos(math.radians((a.lat_deg + b.lat_deg) / 2))
    return math.hypot(north_deg, east_deg) * _METRES_PER_DEGREE <= within_m


def count_stations(sectors: Iterable[Located], within_m: float) -> int:
    """Count the sites at which these sectors stand.

    Sites are taken from south to north, so the count does not depend on the form's order.
    """
    reach_deg = within_m / _METRES_PER_DEGREE
    count = 0
    in_reach: list[Located] = []
    for sector in sorted(sectors, key=lambda each: (each.lat_deg, each.lon_deg)):
        in_reach = [site for site in in_reach if sector.lat_deg - site.lat_deg <= reach_deg]
        if not any(same_site(sector, site, within_m) for site in in_reach):
            in_reach.append(sector)
            count += 1
    return count
