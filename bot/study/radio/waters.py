"""How much of the way from a site is over water, on each of 360 radials."""

from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from bot.study.radio.sectors import Mast
from propagation import borders
from propagation.arrays import Floats, Indices
from propagation.geodesy import Chart, earth_centred_km

RADIALS = 360
REACH_KM = 400.0
_ROUGH_DEG = 0.01
_LEAST_KM_PER_DEGREE = 85  # of longitude, at 40° south
_EDGE_DEG = 0.02  # an edge this short is straight on any chart


class Waters:
    """The water along each radial from a site.

    It is found exactly, from where each radial crosses a shore. The radials are laid end to end, so
    that the water so far is one broken line for all of them.
    """

    def __init__(self, chart: Chart) -> None:
        self._chart = chart

    def is_within(self, km: float) -> bool:
        """Say whether any water may be this near. Most sites have none, and need no more work."""
        return km > self._least_km

    @cached_property
    def shore_km(self) -> Floats:
        radial, km, _ = self._crossings
        shore_km = np.full(RADIALS, 0 if self._is_afloat else np.inf)
        np.minimum.at(shore_km, radial, km)
        return shore_km

    def fraction(self, radial: Indices, km: Floats) -> Floats:
        along_km, wet_km, before_km = self._line
        so_far_km = np.interp(radial * REACH_KM + np.minimum(km, REACH_KM), along_km, wet_km)
        return np.asarray(
            np.clip((so_far_km - before_km[radial]) / np.maximum(km, 1e-6), 0, 1).round(6)
        )

    @cached_property
    def _least_km(self) -> float:
        place = shapely.Point(self._chart.lon_deg, self._chart.lat_deg)
        return float(_degrees_to_water(place)) * _LEAST_KM_PER_DEGREE

    @cached_property
    def _is_afloat(self) -> bool:
        return bool(borders.is_water(np.array(self._chart.lat_deg), np.array(self._chart.lon_deg)))

    @cached_property
    def _crossings(self) -> tuple[Indices, Floats, Floats]:
        return _crossings(self._chart)

    @cached_property
    def _line(self) -> tuple[Floats, Floats, Floats]:
        radial, km, entering = self._crossings
        # At each mast, the state in which the last radial ended gives way to the site's own.
        steps_at_masts = -np.bincount(radial + 1, entering, RADIALS + 1)
        steps_at_masts[0] = self._is_afloat
        masts_km = np.arange(RADIALS + 1) * REACH_KM
        along_km = np.concatenate([masts_km, radial * REACH_KM + km])
        order = np.argsort(along_km, kind="stable")
        is_wet = np.cumsum(np.concatenate([steps_at_masts, entering])[order])
        along_km = along_km[order]
        wet_km = np.cumsum(np.append(0, is_wet[:-1] * np.diff(along_km)))
        return along_km, wet_km, np.interp(masts_km, along_km, wet_km)


def most_water(masts: Sequence[Mast], km: Floats) -> Floats:
    """By mast and distance: the most of a path that can be water, which is all past a shore."""
    places = shapely.points([(mast.lon_deg, mast.lat_deg) for mast in masts])
    dry_km = _degrees_to_water(np.asarray(places)) * _LEAST_KM_PER_DEGREE
    return np.maximum(1 - dry_km[:, None] / km, 0)


def _degrees_to_water(places: shapely.Point | NDArray[np.object_]) -> Floats:
    return np.asarray(shapely.distance(_rough_water(), places))


@cache
def _rough_water() -> BaseGeometry:
    """A simpler shape that holds all the water."""
    return borders.water().buffer(_ROUGH_DEG, quad_segs=1).simplify(_ROUGH_DEG / 2)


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
