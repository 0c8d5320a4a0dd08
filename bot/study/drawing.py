"""The shapes that the maps and the exports are drawn from, so that neither computes anything."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, permutations

import contourpy
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bot.study.criteria.finding import Finding, Standing, union
from bot.study.prediction import with_rasters
from bot.study.radio.grid import Cells, Points
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio
from bot.study.results import Drawing, Role
from config.countries import Country
from propagation import borders
from propagation.arrays import Indices
from propagation.geodesy import Chart

_SAME_MAP_KM = 40  # sites this near a map's first site share it
_CONTOUR_FRAMED_KM = 25  # a contour that runs further, as over water, may leave the frame
_ASPECT = 1.4
_MARGIN = 1.08
_LEAST_HALF_HEIGHT_KM = 6
_CONTOUR_BEARINGS_DEG = np.arange(0, 361, 2.0)
_CONTOUR_SAMPLES = 160
_DETAIL_DEG = 0.0003  # about 30 m
_DECIMALS = 4


def drawings(
    request: Sequence[Radio],
    conflicts: Sequence[Finding],
    levels: Levels,
    mapped: Sequence[Finding] | None = None,
) -> tuple[Drawing, ...]:
    """Return a drawing for each place, in the order of the form.

    With `mapped`, each also has the request's level, and the protection ratio of those findings.
    """
    places = defaultdict[Chart, list[Radio]](list)
    for radio in request:
        near = (c for c in places if np.hypot(*c.to_km(*radio.mast[:2])) <= _SAME_MAP_KM)
        places[next(near, Chart(*radio.mast[:2]))].append(radio)
    found = []
    for chart, radios in places.items():
        drawing = _drawing(
            chart, radios, [c for c in conflicts if set(c.parties) & set(radios)], levels
        )
        found.append(drawing if mapped is None else with_rasters(drawing, radios, mapped, levels))
    return tuple(found)


def _drawing(
    chart: Chart, radios: Sequence[Radio], conflicts: Sequence[Finding], levels: Levels
) -> Drawing:
    contour, lost = _contour(radios, levels), _lost(conflicts)
    parties = (*radios, *(radio for found in conflicts for radio in found.parties))
    sites = shapely.multipoints([(radio.mast.lon_deg, radio.mast.lat_deg) for radio in parties])
    lines = [levels.ground.border(*pair) for pair in combinations(Country, 2)]
    to_border = shapely.shortest_line(shapely.GeometryCollection(lines), sites.geoms[0])
    way_out = to_border & shapely.box(*chart.bounds(levels.rules.zone.neighbours_within_km))
    framed = shapely.clip_by_rect(contour, *chart.bounds(_CONTOUR_FRAMED_KM))
    bounds = _frame([sites, framed, way_out, *lost.values()], chart)
    return Drawing(
        bounds=bounds,
        border=_wkt(shapely.union_all(shapely.clip_by_rect(lines, *bounds))),
        zone=_wkt(_zone(bounds, levels)),
        contour=_wkt(contour),
        lost={role: _wkt(area) for role, area in lost.items()},
    )


def _frame(shapes: Sequence[BaseGeometry], chart: Chart) -> tuple[float, float, float, float]:
    west, south, east, north = shapely.total_bounds(shapes)
    lon_deg, lat_deg = (west + east) / 2, (south + north) / 2
    narrowing = np.cos(np.radians(lat_deg))
    least_deg = chart.bounds(_LEAST_HALF_HEIGHT_KM)[3] - chart.lat_deg
    half_deg = _MARGIN * max(north - lat_deg, (east - lon_deg) * narrowing / _ASPECT, least_deg)
    half = np.array([half_deg * _ASPECT / narrowing, half_deg])
    centre = np.array([lon_deg, lat_deg])
    west, south, east, north = np.round([*centre - half, *centre + half], _DECIMALS).tolist()
    return west, south, east, north


def _zone(bounds: tuple[float, float, float, float], levels: Levels) -> BaseGeometry:
    west, south, east, north = bounds
    chart, width_km = Chart((south + north) / 2, (west + east) / 2), levels.rules.zone.width_km
    radius_km = float(np.max(chart.to_km(north, east))) + 2 * width_km
    strips = []
    for country, neighbour in permutations(Country, 2):
        bank = borders.around(levels.ground.bank(country, neighbour), chart, radius_km)
        if not bank.is_empty:
            strip = shapely.transform(bank.simplify(0.03).buffer(width_km), chart.unflatten)
            water = borders.water(frozenset((country.iso, neighbour.iso)))
            strips += [strip & borders.territory(country.iso), water]
    # Buffering by nothing drops the stray lines that an intersection may leave.
    return (shapely.union_all(strips) & shapely.box(*bounds)).buffer(0)


def _contour(radios: Sequence[Radio], levels: Levels) -> BaseGeometry:
    """Where any one sector exceeds the reference level."""
    sites = defaultdict[Chart, list[Radio]](list)
    for radio in radios:
        sites[Chart(*radio.mast[:2])].append(radio)
    km = np.linspace(0, 1, _CONTOUR_SAMPLES) ** 2 * levels.rules.zone.neighbours_within_km
    parts = []
    for chart, sectors in sites.items():
        lat_deg, lon_deg = chart.along(_CONTOUR_BEARINGS_DEG[:, None], km)
        points = Points(lat_deg.ravel(), lon_deg.ravel())
        level_dbm = np.max(
            [levels.at(each, points, levels.interfering) for each in sectors], axis=0
        )
        tracer = contourpy.contour_generator(
            lon_deg, lat_deg, level_dbm.reshape(lat_deg.shape), fill_type="OuterOffset"
        )
        for corners, offsets in zip(
            *tracer.filled(levels.rules.reference_level.dbm, np.inf), strict=True
        ):
            shell, *holes = np.split(np.asarray(corners), np.asarray(offsets)[1:-1])
            parts.append(shapely.Polygon(shell, holes))
    # The hair's breadth closes the seam due north of each mast.
    valid = shapely.make_valid(parts, method="structure")
    return shapely.union_all(shapely.buffer(valid, _DETAIL_DEG / 100, quad_segs=1))


def _lost(conflicts: Sequence[Finding]) -> dict[Role, BaseGeometry]:
    lost = defaultdict[Role, dict[Cells, list[Indices]]](dict)
    for found in (each for each in conflicts if each.standing is Standing.NEW):
        for cells, points in found.lost_points():
            lost[found.victim.inputs.role].setdefault(cells, []).append(points)
    return {
        role: shapely.union_all(
            [cells.outline(union(parts)) for cells, parts in groups.items()], grid_size=1e-6
        )
        for role, groups in lost.items()
    }


def _wkt(geometry: BaseGeometry) -> str:
    rounded = shapely.set_precision(geometry.simplify(_DETAIL_DEG), 10**-_DECIMALS)
    return str(shapely.to_wkt(rounded, rounding_precision=_DECIMALS))
