"""The audit's maps: every site, by where it stands."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import shapely
from matplotlib.lines import Line2D

import templates
from bot.letters.annex.maps import Legend, draw_land, name_countries
from bot.letters.annex.sheet import INK, Sheet
from bot.letters.register.audit import AuditedSector
from bot.letters.register.border_lines import border_lines

Site = Sequence[AuditedSector]

# The later ones are drawn on top. Each differs in shape too, for those who print in grey.
_STYLES: dict[str, dict[str, Any]] = {
    "not-needed": {"marker": ".", "color": "#8792a0"},
    "never-asked": {"marker": "D", "color": "#1d4e89"},
    "coordinated": {"marker": "s", "color": "#1e7a46"},
    "in-process": {"marker": "o", "color": "#d9a400"},
    "lacking": {"marker": "^", "color": "#c2410c"},
}
_RING: dict[str, Any] = {"marker": "o", "mfc": "none", "mec": "#b42318", "mew": 0.9, "ms": 10}
_ASPECT, _LEAST_HALF_DEG, _TOWN_DEG = 1.4, 0.06, 0.25
_MOST_CLOSE_UPS, _MOST_NAMED = 3, 40


def audit_maps(sites: Sequence[Site], language: str) -> list[bytes]:
    """Draw the whole, and if that is wide, the towns where most sites need attention."""
    shown = [site for site in sites if site[0].required] or sites
    frames = [_frame(shown)]
    if frames[0][3] - frames[0][1] > 4 * _TOWN_DEG:
        pressing = [site for site in shown if site[0].standing == "lacking"]
        for town, _ in Counter(map(_town, pressing)).most_common(_MOST_CLOSE_UPS):
            frames.append(_frame([site for site in pressing if _town(site) == town]))
    return [_map(frame, sites, language) for frame in frames]


def _map(bounds: tuple[float, float, float, float], sites: Sequence[Site], language: str) -> bytes:
    sheet, box = Sheet(bounds), shapely.box(*bounds)
    lands = draw_land(sheet)
    lines = border_lines()
    sheet.draw(
        shapely.union_all(shapely.clip_by_rect(lines, *bounds)),
        fill=False,
        edgecolor=INK,
        linewidth=1,
        zorder=5,
    )
    sheet.sign(templates.phrase(language, "annex", "map.credit"))
    sites = [site for site in sites if shapely.contains_xy(box, *_place(site))]
    layers = {key: [s for s in sites if s[0].standing == key] for key in _STYLES}
    layers["conflict"] = [site for site in sites if any(each.conflicts for each in site)]
    legend: Legend = [
        (Line2D([], [], color=INK), templates.phrase(language, "annex", "map.border"))
    ]
    for key, members in layers.items():
        if members:
            style: dict[str, Any] = {"ms": 5.5, "mec": "white", "mew": 0.4} | _STYLES.get(
                key, _RING
            )
            (drawn,) = sheet.axes.plot(
                *zip(*map(_place, members), strict=True), ls="", zorder=6, **style
            )
            legend.append((drawn, templates.phrase(language, "register", f"standing.{key}")))
    if len(sites) <= _MOST_NAMED:
        for site in sites:
            sheet.reserve(*_place(site), 4)
        for site in sites:
            sheet.label(site[0].site[:24], _place(site), (6, 11), size=6.5, color=INK)
    name_countries(sheet, lands, shapely.multipoints([_place(site) for site in sites]), language)
    return sheet.png(legend)


def _frame(sites: Sequence[Site]) -> tuple[float, float, float, float]:
    west, south, east, north = shapely.multipoints([_place(site) for site in sites]).bounds
    lon_deg, lat_deg = (west + east) / 2, (south + north) / 2
    narrowing = math.cos(math.radians(lat_deg))
    half_deg = 1.15 * max(north - lat_deg, (east - lon_deg) * narrowing / _ASPECT) + _LEAST_HALF_DEG
    wide_deg = half_deg * _ASPECT / narrowing
    return lon_deg - wide_deg, lat_deg - half_deg, lon_deg + wide_deg, lat_deg + half_deg


def _place(site: Site) -> tuple[float, float]:
    return site[0].assignment.sector.lon_deg, site[0].assignment.sector.lat_deg


def _town(site: Site) -> object:
    return site[0].assignment.sector.locality or tuple(deg // _TOWN_DEG for deg in _place(site))
