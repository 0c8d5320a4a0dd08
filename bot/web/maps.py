"""Lay out a map for the console to draw as SVG."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bot.letters.register.border_lines import border_lines
from bot.study.results import Drawing, Result
from config.countries import Country
from propagation import borders

_WIDEST, _TALLEST = 900, 620
_LEAST_HALF_DEG = 0.05
_MOST_NAMED = 30

Bounds = tuple[float, float, float, float]  # west, south, east, north


class Mark(NamedTuple):
    kind: str  # its class, and the key of its name in the legend
    name: str
    lon_deg: float
    lat_deg: float


@dataclass(frozen=True)
class Map:
    size: tuple[int, int]
    paths: dict[str, str]  # by class, the lowest first
    marks: list[tuple[Mark, float, float]]
    scale: tuple[int, float]  # so many kilometres, and their length

    @property
    def names(self) -> list[tuple[str, float, float]]:
        """The names that there is room for, each with its place."""
        shown: list[tuple[str, float, float]] = []
        for mark, x, y in self.marks if len(self.marks) <= _MOST_NAMED else ():
            if all(abs(x - there) > 90 or abs(y - level) > 16 for _, there, level in shown):
                shown.append((mark.name, x, y))
        return shown

    @property
    def legend(self) -> list[str]:
        layers = (name for name in self.paths if not name.startswith("land") and name != "water")
        return [*layers, *dict.fromkeys(mark.kind for mark, *_ in self.marks)]


def study_maps(result: Result) -> list[Map]:
    marks = [Mark(each.role, each.site, each.lon_deg, each.lat_deg) for each in result.stations]
    return [_map(each.bounds, _layers(each), marks, is_cut=True) for each in result.drawings]


def sites_map(marks: Sequence[Mark]) -> Map | None:
    if not marks:
        return None
    places = shapely.multipoints([(mark.lon_deg, mark.lat_deg) for mark in marks])
    west, south, east, north = places.bounds
    pad_deg = _LEAST_HALF_DEG + 0.08 * max(east - west, north - south)
    lines = border_lines()
    bounds = (west - pad_deg, south - pad_deg, east + pad_deg, north + pad_deg)
    return _map(bounds, {"border": shapely.GeometryCollection(lines)}, marks)


def _layers(drawing: Drawing) -> dict[str, BaseGeometry]:
    return {name: shapely.from_wkt(wkt) for name, wkt in drawing.layers.items()}


def _map(
    bounds: Bounds,
    layers: Mapping[str, BaseGeometry],
    marks: Iterable[Mark],
    *,
    is_cut: bool = False,
) -> Map:
    """Project a map. One whose layers are cut at its bounds shows nothing beyond them."""
    west, south, east, north = bounds
    centre = np.array([west + east, south + north]) / 2
    narrowing = math.cos(math.radians(centre[1]))
    span = np.array([(east - west) * narrowing, north - south])
    per_deg = min(_WIDEST / span[0], _TALLEST / span[1])
    width, height = map(round, span * per_deg) if is_cut else (_WIDEST, _TALLEST)
    factors, middle = np.array([narrowing, -1]) * per_deg, np.array([width, height]) / 2
    reach = 2 * np.abs(middle / factors)  # room to pan into
    frame = (*(centre - reach), *(centre + reach))

    def path(shape: BaseGeometry) -> str:
        part = shapely.clip_by_rect(shape, *frame).simplify(0.15 / per_deg, preserve_topology=False)
        return _path(shapely.transform(part, lambda points: (points - centre) * factors + middle))

    lands = {f"land-{each.iso}": borders.territory(each.iso) for each in Country}
    paths = {
        name: path(shape) for name, shape in {**lands, **layers, "water": borders.water()}.items()
    }
    order = [*lands, "zone", "water", *layers]
    shown = [
        mark
        for mark in dict.fromkeys(marks)
        if frame[0] < mark.lon_deg < frame[2] and frame[1] < mark.lat_deg < frame[3]
    ]
    points = (np.array([m[2:] for m in shown]).reshape(-1, 2) - centre) * factors + middle
    placed = [(m, x, y) for m, (x, y) in zip(shown, points.round(2).tolist(), strict=True)]
    km = max(
        (km for km in (2, 5, 10, 20, 50, 100, 200) if km * per_deg / 111 < width / 5), default=1
    )
    return Map(
        (width, height),
        {name: paths[name] for name in order if paths.get(name)},
        placed,
        (km, km * per_deg / 111),
    )


def _path(shape: BaseGeometry) -> str:
    if hasattr(shape, "geoms"):
        return "".join(map(_path, shape.geoms))
    if shape.geom_type == "Polygon":
        return "".join(f"{_path(ring)}Z" for ring in shapely.get_rings(shape))
    points = shapely.get_coordinates(shape)
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist()) if len(points) > 1 else ""
