"""The annex's map (5.4.1, note 2)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry

from bot.letters.annex.exports import layer_name
from bot.letters.annex.sheet import FAINT_INK, INK, Sheet
from bot.letters.annex.wording import say
from bot.study.results import Drawing, Inputs, Result, Screening
from config.countries import Country
from propagation import borders

# Orange is the request's and blue the register's: they differ in grey too, and to the colour-blind.
_COLOURS = {"request": "#c2410c", "register": "#1d4e89"}
_LAND = {
    Country.ARGENTINA: "#f6f4ee",
    Country.BRAZIL: "#edf2e8",
    Country.PARAGUAY: "#f3edf0",
    Country.URUGUAY: "#f1f0f5",
}
_ELSEWHERE, _WATER = "#f2f2f2", "#d9ecf5"
_LINE = {"fill": False, "zorder": 5}
_LAYERS: dict[str, dict[str, Any]] = {
    "zone": {"facecolor": "#e0b4002b", "edgecolor": "#b8962e", "linewidth": 0.4},
    "lost-register": {"facecolor": "#2563b06b", "linewidth": 0, "zorder": 3},
    "lost-request": {"facecolor": "#ee7f3561", "linewidth": 0, "zorder": 3},
    "contour": {**_LINE, "edgecolor": "#c2410c", "linewidth": 1, "linestyle": (0, (4, 2))},
    "border": {**_LINE, "edgecolor": INK, "linewidth": 1.2},
}
_SPOT: dict[str, Any] = {"linestyle": "", "color": INK, "markerfacecolor": "white", "zorder": 8}
_NUMBERED_CONFLICTS = 12
_NAMED_SITES = 40
_SPOTS_TRIED = 30
_SECTOR_PT, _CROWDED_SECTOR_PT, _CROWD = 12.0, 7.0, 30
_DRAWN_BEAMWIDTH_DEG = (14, 90)

Legend = list[tuple[Artist, str]]


def map_png(result: Result, drawing: Drawing, language: str) -> bytes:
    sheet = Sheet(drawing.bounds)
    lands = draw_land(sheet)
    legend: Legend = []
    shapes = {layer: shapely.from_wkt(wkt) for layer, wkt in drawing.layers.items()}
    for layer, style in _LAYERS.items():
        if shapes.get(layer):
            sheet.draw(shapes[layer], **style)
            legend.append((_swatch(style), layer))
    sheet.sign(say(language, "map.credit"))
    stations = [s for s in result.stations if _is_on(sheet, s.lon_deg, s.lat_deg)]
    radius_pt = _SECTOR_PT if len(stations) <= _CROWD else _CROWDED_SECTOR_PT
    legend += _draw_sectors(sheet, stations, radius_pt)
    legend += _draw_spots(sheet, result)
    _name_sites(sheet, stations, radius_pt)
    busy = shapely.union_all([s for k, s in shapes.items() if k not in ("zone", "border")])
    name_countries(sheet, lands, busy, language)
    return sheet.png([(handle, layer_name(layer, result, language)) for handle, layer in legend])


def name_countries(
    sheet: Sheet, lands: dict[Country, BaseGeometry], busy: BaseGeometry, language: str
) -> None:
    for country, land in lands.items():
        _name_country(sheet, say(language, f"country.{country}"), land, busy)


def draw_land(sheet: Sheet) -> dict[Country, BaseGeometry]:
    sheet.axes.set_facecolor(_ELSEWHERE)
    water = shapely.make_valid(shapely.clip_by_rect(borders.water(), *sheet.bounds))
    lands = {}
    for country, colour in _LAND.items():
        territory = borders.territory(country.iso) & shapely.box(*sheet.bounds)
        sheet.draw(territory, facecolor=colour, linewidth=0)
        lands[country] = territory - water
    # The zone takes in these waters, but tinted they would pass for land.
    sheet.draw(water, facecolor=_WATER, linewidth=0, zorder=2)
    sheet.draw(water, fill=False, edgecolor="#4f86a6", linewidth=0.45, zorder=4)
    return lands


def _swatch(style: dict[str, Any]) -> Artist:
    if style.get("fill", True):
        return Patch(**style)
    dashes = style.get("linestyle", "-")
    return Line2D([], [], color=style["edgecolor"], linewidth=style["linewidth"], linestyle=dashes)


def _draw_sectors(sheet: Sheet, stations: Sequence[Inputs], radius_pt: float) -> Legend:
    for station in reversed(stations):  # the request's come first, and go on top
        wedge = _wedge(station.azimuth_deg, station.beamwidth_deg)
        # Matplotlib scales a marker until its furthest coordinate is half the marker's size.
        size_pt = 2 * radius_pt * np.abs(wedge.vertices).max()
        style = _sector_style(station.role)
        sheet.axes.plot(station.lon_deg, station.lat_deg, marker=wedge, markersize=size_pt, **style)
        sheet.reserve(station.lon_deg, station.lat_deg, radius_pt * 0.7)
    sample = _wedge(90, 65)
    return [
        (Line2D([], [], marker=sample, markersize=16, **_sector_style(role)), role)
        for role in dict.fromkeys(station.role for station in stations)
    ]


def _wedge(azimuth_deg: float | None, beamwidth_deg: float) -> Path:
    if azimuth_deg is None:
        return Path.circle(radius=0.5)
    half_deg = np.clip(beamwidth_deg, *_DRAWN_BEAMWIDTH_DEG) / 2
    bearings = np.radians(np.linspace(azimuth_deg - half_deg, azimuth_deg + half_deg, 16))
    arc = np.column_stack([np.sin(bearings), np.cos(bearings)])
    return Path(np.vstack([(0, 0), arc, (0, 0)]), closed=True)


def _sector_style(role: str) -> dict[str, Any]:
    edge = {"markeredgecolor": "white", "markeredgewidth": 0.5}
    return {"color": _COLOURS[role], "linestyle": "", "zorder": 6, **edge}


def _draw_spots(sheet: Sheet, result: Result) -> Legend:
    """Draw the points that the tables speak of, and return their legend."""
    legend: Legend = []
    worst = [(f.lon_deg, f.lat_deg) for f in result.conflicts[:_NUMBERED_CONFLICTS]]
    for layer, marker, places in (("worst", "o", worst), ("highest", "D", [*_highest(result)])):
        if shown := [place for place in places if _is_on(sheet, *place)]:
            style = {"marker": marker, "markersize": 3.6, "markeredgewidth": 0.9, **_SPOT}
            legend.append((sheet.axes.plot(*zip(*shown, strict=True), **style)[0], layer))
        for place in shown:
            sheet.reserve(*place, 1.5)
    for number, place in enumerate(worst, 1):
        sheet.label(str(number), place, (3, 6, 11), size=7, weight="bold", color=INK)
    return legend


def _highest(result: Result) -> Iterator[tuple[float, float]]:
    for sector in result.sectors if isinstance(result, Screening) else ():
        loud = (n for n in sector.neighbours if n.level_dbm > result.rules.reference_level.dbm)
        yield from ((neighbour.lon_deg, neighbour.lat_deg) for neighbour in loud)


def _name_sites(sheet: Sheet, stations: Sequence[Inputs], radius_pt: float) -> None:
    """Label the sites. A locality is named once, under the first of its sites that has room."""
    sites = defaultdict[tuple[float, float], list[Inputs]](list)
    for station in stations:
        sites[station.lon_deg, station.lat_deg].append(station)
    named = set()
    gaps_pt, size = (radius_pt + 2, radius_pt + 9), 7.2 if radius_pt == _SECTOR_PT else 5.6
    for place, (first, *_) in list(sites.items())[:_NAMED_SITES]:
        lines = [first.site] if first.locality in named else [first.site, first.locality]
        text = "\n".join(map(_shortened, dict.fromkeys(lines)))
        if sheet.label(text, place, gaps_pt, size=size, weight="bold", color=_COLOURS[first.role]):
            named.add(first.locality)


def _name_country(sheet: Sheet, name: str, land: BaseGeometry, busy: BaseGeometry) -> None:
    """Label a country, wholly on its own visible land.

    The name goes as deep inside and as clear of the study as can be.
    """
    west, south, east, north = sheet.bounds
    lon, lat = np.meshgrid(np.linspace(west, east, 50), np.linspace(south, north, 50))
    inside, detail_deg = shapely.contains_xy(land, lon, lat), (north - south) / 200
    spots, land = np.asarray(shapely.points(lon[inside], lat[inside])), land.simplify(detail_deg)
    if not len(spots):
        return
    depth = shapely.distance(spots, land.boundary)
    clearance = np.nan_to_num(shapely.distance(spots, busy.simplify(detail_deg)))
    spots = spots[np.argsort(-np.minimum(depth, clearance + depth / 10))[:_SPOTS_TRIED]]
    for text, size in ((" ".join(name.upper()), 8.5), (name.upper(), 6.5)):
        for spot in spots:
            style = {"size": size, "color": FAINT_INK, "zorder": 7}
            if sheet.label(text, (spot.x, spot.y), (0,), within=land, **style):
                return


def _shortened(text: str, most: int = 28) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"


def _is_on(sheet: Sheet, lon_deg: float, lat_deg: float) -> bool:
    west, south, east, north = sheet.bounds
    return west <= lon_deg <= east and south <= lat_deg <= north
