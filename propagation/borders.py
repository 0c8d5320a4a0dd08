"""The four States, their shared lines, their banks and the wide waters between them.

Countries go by ISO 3166 three-letter code. Shapes are in degrees, longitude first.
"""

import gzip
import json
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from propagation.arrays import Bools, Floats
from propagation.geodesy import MEAN_RADIUS_KM, Chart, earth_centred_km

CREDIT = "© OpenStreetMap contributors, ODbL 1.0"

# Beyond this a chart is too distorted to improve on the great circle.
_CHART_LIMIT_KM = 1500
# A segment this short is straight both in degrees and on a chart.
_STRAIGHT_DEG = 0.05
_EASTERNMOST_BORDER_DEG = -53.0
_OFFSHORE_KM = 370  # 200 nautical miles


def outside_km(iso: str, lat_deg: float, lon_deg: float) -> float:
    """How far a place lies outside a country. Nothing in the water is outside."""
    if any(shapely.intersects_xy(area, lon_deg, lat_deg) for area in (territory(iso), water())):
        return 0.0
    km = distance_km(territory(iso).boundary, lat_deg, lon_deg)
    # The mask stops short of most of the Brazilian coast, where no other country lies.
    is_at_sea = lon_deg > _EASTERNMOST_BORDER_DEG and lat_deg < 0 and iso == "BRA"
    return 0.0 if is_at_sea and km <= _OFFSHORE_KM else km


def is_water(lat_deg: Floats, lon_deg: Floats) -> Bools:
    return np.asarray(shapely.contains_xy(water(), lon_deg, lat_deg))


def distance_km(lines: BaseGeometry, lat_deg: float, lon_deg: float) -> float:
    """The distance from a place to the nearest point of some lines."""
    # The nearest point in degrees is not the nearest on the ground, but it bounds the search.
    lon, lat = shapely.shortest_line(lines, shapely.Point(lon_deg, lat_deg)).coords[0]
    chord_km = np.linalg.norm(earth_centred_km(lat, lon) - earth_centred_km(lat_deg, lon_deg))
    bound_km = 2 * MEAN_RADIUS_KM * float(np.arcsin(min(chord_km / (2 * MEAN_RADIUS_KM), 1)))
    if bound_km > _CHART_LIMIT_KM:
        return bound_km
    nearby = around(lines, Chart(lat_deg, lon_deg), 1.1 * bound_km + 1)
    return float(nearby.distance(shapely.Point(0, 0)))


def around(geometry: BaseGeometry, chart: Chart, radius_km: float) -> BaseGeometry:
    """The part of a shape in the box around a circle, in the chart's kilometres."""
    part = shapely.clip_by_rect(geometry, *chart.bounds(radius_km))
    return shapely.transform(shapely.segmentize(part, _STRAIGHT_DEG), chart.flatten)


@cache
def territory(iso: str) -> BaseGeometry:
    """A country, with its waters."""
    return _select("countries", country=iso)


@cache
def water(pair: frozenset[str] | None = None) -> BaseGeometry:
    """The wide waters on the border between two countries; by default all, and the Atlantic."""
    return _select("water", pair="-".join(sorted(pair))) if pair else _select("water")


@cache
def border(pair: frozenset[str]) -> BaseGeometry:
    """The line that two countries share; empty if they do not meet."""
    return _select("borders", pair="-".join(sorted(pair)))


@cache
def bank(iso: str, neighbour: str) -> BaseGeometry:
    """A country's own shore on the wide waters, and the border line elsewhere."""
    return _select("banks", country=iso, neighbour=neighbour)


def _select(layer: str, **wanted: str) -> BaseGeometry:
    found = [
        geometry for properties, geometry in _layer(layer) if wanted.items() <= properties.items()
    ]
    merged = found[0] if len(found) == 1 else shapely.union_all(found)
    shapely.prepare(merged)
    return merged


@cache
def _layer(name: str) -> list[tuple[dict[str, Any], BaseGeometry]]:
    packed = files("propagation").joinpath("data", "geo", f"{name}.geojson.gz").read_bytes()
    features = json.loads(gzip.decompress(packed))["features"]
    return [(feature["properties"], _geometry(feature["geometry"])) for feature in features]


def _geometry(geojson: dict[str, Any]) -> BaseGeometry:
    """Build a line from arrays, which is many times quicker than from lists."""
    if geojson["type"] == "MultiLineString":
        return shapely.MultiLineString([np.array(part) for part in geojson["coordinates"]])
    if geojson["type"] == "LineString":
        return shapely.LineString(np.array(geojson["coordinates"]))
    return shape(geojson)
