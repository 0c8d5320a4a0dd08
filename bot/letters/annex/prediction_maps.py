"""The annex's two small maps: the request's level, and the protection ratio (5.4.1, note 2)."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure

import templates
from bot.letters.annex.sheet import FAINT_INK, INK, as_png, draw_shape
from bot.letters.annex.wording import say
from bot.study.rasters import unpacked
from bot.study.results import Drawing, Raster, Result
from propagation import borders

_WIDTH_IN, _MAP_IN, _KEY_IN, _DPI = 6.7, 3.25, 0.5, 170
# Each runs from light to dark as things get worse, so that it reads in grey too.
_LEVEL_COLOURS = ("#ffffff", "#feedcf", "#fdc98a", "#f89a4f", "#dd5f1c", "#9a3308")
_RATIO_COLOURS = ("#7f1414", "#d1493a", "#f3a28c", "#cfe3c4")


def prediction_png(result: Result, drawing: Drawing, language: str) -> bytes:
    west, south, east, north = drawing.bounds
    narrowing = math.cos(math.radians((south + north) / 2))
    map_height_in = _MAP_IN * (north - south) / ((east - west) * narrowing)
    size_in = np.array([_WIDTH_IN, map_height_in + _KEY_IN + 0.02] * 2)
    figure = Figure(figsize=(size_in[0], size_in[1]), dpi=_DPI)
    edge_dbm, ratio_db = result.rules.reference_level.dbm, result.rules.co_channel.protection_db
    panels = (
        ("level", drawing.level, _LEVEL_COLOURS, [edge_dbm + 10 * n for n in range(-1, 4)]),
        ("ratio", drawing.ratio, _RATIO_COLOURS, [0, ratio_db // 2, ratio_db]),
    )
    for left_in, (name, raster, colours, steps) in zip(
        (0.02, _WIDTH_IN - _MAP_IN - 0.02), panels, strict=True
    ):
        axes, key = (
            figure.add_axes(tuple(np.array(box) / size_in))
            for box in (
                (left_in, _KEY_IN, _MAP_IN, map_height_in),
                (left_in + 0.5, 0.34, 2.25, 0.09),
            )
        )
        _draw_values(axes, drawing, raster, colours, steps)
        _draw_places(axes, result, drawing)
        _draw_key(key, colours, [templates.number(step, language) for step in steps])
        key.set_xlabel(say(language, f"map.{name}"), size=7, color=INK, labelpad=2)
    return as_png(figure)


def _draw_values(
    axes: Axes, drawing: Drawing, raster: Raster | None, colours: Sequence[str], steps: list[float]
) -> None:
    west, south, east, north = drawing.bounds
    if raster:
        axes.imshow(
            unpacked(raster),
            cmap=ListedColormap(list(colours)),
            norm=BoundaryNorm(steps, len(colours), extend="both"),
            extent=(west, east, south, north),
            origin="lower",
            aspect="auto",
            interpolation="nearest",
        )
    axes.set(xlim=(west, east), ylim=(south, north), xticks=[], yticks=[])
    axes.spines[:].set(color=FAINT_INK, linewidth=0.6)


def _draw_places(axes: Axes, result: Result, drawing: Drawing) -> None:
    water = shapely.make_valid(shapely.clip_by_rect(borders.water(), *drawing.bounds))
    draw_shape(axes, water, fill=False, edgecolor="#4f86a6", linewidth=0.45)
    draw_shape(axes, shapely.from_wkt(drawing.border), fill=False, edgecolor=INK, linewidth=0.9)
    for role, marker, colour in (("register", "s", "#1d4e89"), ("request", "^", INK)):
        if sites := {(s.lon_deg, s.lat_deg) for s in result.stations if s.role == role}:
            lon_deg, lat_deg = np.array(sorted(sites)).T
            axes.plot(lon_deg, lat_deg, marker, color=colour, markersize=3.6, mec="white", mew=0.4)


def _draw_key(axes: Axes, colours: Sequence[str], steps: Sequence[str]) -> None:
    axes.imshow([range(len(colours))], cmap=ListedColormap(list(colours)), aspect="auto")
    axes.set_xticks(np.arange(len(steps)) + 0.5, steps)
    axes.set_yticks([])
    axes.tick_params(labelsize=6.5, colors=INK, length=2, width=0.5, pad=1.5)
    axes.spines[:].set(color=FAINT_INK, linewidth=0.5)
