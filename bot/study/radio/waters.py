"""How much of the way from a site is over water, on each of 360 radials."""

from functools import cache

import numpy as np
import shapely

from propagation import borders
from propagation.arrays import Floats, Indices
from propagation.geodesy import Chart, earth_centred_km

RADIALS = 360
REACH_KM = 400.0
_EDGE_DEG = 0.02  # an edge this short is straight on any chart


class Waters:
    """The water along each radial from a site.

    It is found exactly, from where each radial crosses a shore. The radials are laid end to end, so
    that the water so far is one broken line for all of them.
    """

    def __init__(self, chart: Chart) -> None:
        radial, km, entering = _crossings(chart)
        is_afloat = bool(borders.is_water(np.array(chart.lat_deg), np.array(chart.lon_deg)))
        self.shore_km = np.full(RADIALS, 0 if is_afloat else np.inf)
        np.minimum.at(self.shore_km, radial, km)
        self.nearest_km = float(self.shore_km.min())
        # At each mast, the state in which the last radial ended gives way to the site's own.
        steps_at_masts = -np.bincount(radial + 1, entering, RADIALS + 1)
        steps_at_masts[0] = is_afloat
        masts_km = np.arange(RADIALS + 1) * REACH_KM
        along_km = np.concatenate([masts_km, radial * REACH_KM + km])
        order = np.argsort(along_km, kind="stable")
        is_wet = np.cumsum(np.concatenate([steps_at_masts, entering])[order])
        self._along_km = along_km[order]
        self._wet_km = np.cumsum(np.append(0, is_wet[:-1] * np.diff(self._along_km)))
        self._before_km = np.interp(masts_km, self._along_km, self._wet_km)

    def wet_km(self, radial: Indices, km: Floats | float) -> Floats:
        along_km = radial * REACH_KM + np.minimum(km, REACH_KM)
        so_far_km = np.interp(along_km, self._along_km, self._wet_km)
        return np.asarray(so_far_km - self._before_km[radial])

    def fraction(self, radial: Indices, km: Floats) -> Floats:
        return np.clip(self.wet_km(radial, km) / np.maximum(km, 1e-6), 0, 1).round(6)


def _crossings(chart: Chart) -> tuple[Indices, Floats, Floats]:
    """The radial and distance of each crossing, and +1 into the water or -1 out of it."""
    corners_km, starts = _shores()
    east, north = chart.place(corners_km)
    starts = starts[east[starts] ** 2 + north[starts] ** 2 < (REACH_KM + 10) ** 2]
    x, y, dx, dy = east[starts], north[starts], np.diff(east)[starts], np.diff(north)[starts]
    from_deg, to_deg = (np.degrees(np.arctan2(east[i], north[i])) for i in (starts, starts + 1))
    to_deg -= 360 * np.rint((to_deg - from_deg) / 360)
    first = np.ceil(np.minimum(from_deg, to_deg)).astype(np.intp)
    counts = np.ceil(np.maximum(from_deg, to_deg)).astype(np.intp) - first
    edge = np.repeat(np.arange(len(starts)), counts)
    bearing_deg = first[edge] + np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
    bearing = np.radians(bearing_deg)
    across = np.sin(bearing) * dy[edge] - np.cos(bearing) * dx[edge]
    km = np.abs((x * dy - y * dx)[edge] / across)
    # The water lies to the left of every edge.
    entering = np.sign(to_deg - from_deg)[edge]
    return bearing_deg[km < REACH_KM] % RADIALS, km[km < REACH_KM], entering[km < REACH_KM]


@cache
def _shores() -> tuple[Floats, Indices]:
    """The corners of the water mask, and those at which an edge starts."""
    areas = shapely.orient_polygons(shapely.segmentize(borders.water(), _EDGE_DEG))
    corners, ring = shapely.get_coordinates(
        shapely.get_rings(shapely.get_parts(areas)), return_index=True
    )
    return earth_centred_km(corners[:, 1], corners[:, 0]), np.flatnonzero(np.diff(ring) == 0)
