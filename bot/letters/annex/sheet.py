"""A map sheet: shapes, labels that keep out of each other's way, a scale and a graticule."""

import io
import math
from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MultipleLocator
from matplotlib.transforms import Bbox
from PIL import Image
from shapely.geometry.base import BaseGeometry

from propagation.arrays import Floats

INK, FAINT_INK = "#1f2933", "#66727f"

_WIDTH_IN, _SIDE_IN, _TOP_IN, _LEGEND_IN = 6.7, 0.2, 0.04, 0.72
_DPI = 220
_DOTS_PER_PT = _DPI / 72
_KM_PER_DEGREE = 111.0
_GRATICULE_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120)
_SCALES_KM = (1, 2, 5, 10, 20, 50, 100)
_HALO = [withStroke(linewidth=2.2, foreground="white", alpha=0.85)]
# Where a label may go around its point, in the order of preference.
_DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))


class Sheet:
    """A map being drawn. Places are longitudes and latitudes, and sizes are in points."""

    def __init__(self, bounds: tuple[float, float, float, float]) -> None:
        self.bounds = west, south, east, north = bounds
        self._km_per_degree_east = _KM_PER_DEGREE * math.cos(math.radians((south + north) / 2))
        self._width_km = (east - west) * self._km_per_degree_east
        map_width_in = _WIDTH_IN - _SIDE_IN - _TOP_IN
        map_height_in = map_width_in * (north - south) * _KM_PER_DEGREE / self._width_km
        size_in = np.array([_WIDTH_IN, map_height_in + _LEGEND_IN + _TOP_IN])
        self._figure = Figure(figsize=tuple(size_in), dpi=_DPI)
        FigureCanvasAgg(self._figure)
        corners = np.array([[_SIDE_IN, _LEGEND_IN], [map_width_in, map_height_in]]) / size_in
        self.axes = self._figure.add_axes(tuple(corners.ravel()))
        self.axes.set(xlim=(west, east), ylim=(south, north))
        self._to_degrees = self.axes.transData.inverted()
        self._taken: list[Floats] = []  # each box as its two corners
        self._draw_graticule()

    def draw(self, shape: BaseGeometry, **style: Any) -> None:
        draw_shape(self.axes, shape, **style)

    def reserve(self, lon_deg: float, lat_deg: float, radius_pt: float) -> None:
        centre = self.axes.transData.transform((lon_deg, lat_deg))
        self._taken.append(
            Bbox(np.array([centre, centre])).padded(radius_pt * _DOTS_PER_PT).get_points()
        )

    def label(
        self,
        text: str,
        place: Sequence[float],
        gaps_pt: Sequence[float],
        within: BaseGeometry | None = None,
        **style: Any,
    ) -> bool:
        """Write beside a place, or on it with a gap of 0. False if there is no room."""
        style = {"parse_math": False, "path_effects": _HALO, "zorder": 9, **style}
        note = self.axes.text(place[0], place[1], text, ha="center", va="center", **style)
        centred = note.get_window_extent()
        for gap_pt, (east, north) in product(gaps_pt, _DIRECTIONS if any(gaps_pt) else [(0, 0)]):
            reach = np.array(centred.size) / 2 + gap_pt * _DOTS_PER_PT / (
                math.hypot(east, north) or 1
            )
            shift = reach * (east, north)
            if self._fits(box := centred.translated(*shift).padded(_DOTS_PER_PT), within):
                note.set_position(tuple(self._to_degrees.transform(box.get_points().mean(axis=0))))
                note.set_multialignment(("center", "left", "right")[east])
                self._taken.append(box.get_points())
                return True
        note.remove()
        return False

    def sign(self, credit: str) -> None:
        """Draw the scale, the north and the credit. They claim their room before any label."""
        km = max(km for km in _SCALES_KM if km <= max(self._width_km / 5, 1))
        start, end = 0.03, 0.03 + km / self._width_km
        style: dict[str, Any] = {"transform": self.axes.transAxes, "color": INK, "zorder": 9}
        self.axes.plot([start, start, end, end], [0.048, 0.036, 0.036, 0.048], lw=0.9, **style)
        self.axes.plot([0.965], [0.915], marker="^", markersize=6, **style)
        style |= {"path_effects": _HALO, "va": "bottom"}
        for text in (
            self.axes.text((start + end) / 2, 0.044, f"{km} km", ha="center", size=6.5, **style),
            self.axes.text(0.965, 0.935, "N", ha="center", size=7, weight="bold", **style),
            self.axes.text(0.992, 0.01, credit, ha="right", size=5.2, **style),
        ):
            self._taken.append(text.get_window_extent().padded(8 * _DOTS_PER_PT).get_points())

    def png(self, legend: Sequence[tuple[Artist, str]]) -> bytes:
        handles, names = zip(*legend, strict=True)
        self._figure.legend(
            handles, names, loc="lower center", ncols=3, frameon=False, fontsize=6.8, labelcolor=INK
        )
        return as_png(self._figure)

    def _fits(self, box: Bbox, within: BaseGeometry | None) -> bool:
        if within and not within.contains(shapely.box(*box.transformed(self._to_degrees).extents)):
            return False
        frame = self.axes.bbox
        is_inside = frame.contains(*box.min) and frame.contains(*box.max)
        taken = np.array(self._taken)
        overlaps = ((taken[:, 0] < box.max) & (box.min < taken[:, 1])).all(axis=1)
        return is_inside and not overlaps.any()

    def _draw_graticule(self) -> None:
        _, south, _, north = self.bounds
        steps_deg = (minutes / 60 for minutes in _GRATICULE_MINUTES)
        step_deg = next((step for step in steps_deg if (north - south) / step <= 5), 5)
        # "O" is west in both Spanish and Portuguese.
        for axis, hemisphere in ((self.axes.xaxis, "O"), (self.axes.yaxis, "S")):
            axis.set_major_locator(MultipleLocator(step_deg))
            axis.set_major_formatter(partial(_sexagesimal, hemisphere))
        self.axes.tick_params(labelsize=5.8, colors=FAINT_INK, length=2.5, width=0.5, pad=1.5)
        for label in self.axes.get_yticklabels():
            label.set(rotation=90, va="center")
        self.axes.spines[:].set(color=FAINT_INK, linewidth=0.6, zorder=10)


def draw_shape(axes: Axes, shape: BaseGeometry, **style: Any) -> None:
    """Draw areas or lines, in the style of a Matplotlib patch."""
    parts = shapely.get_parts(shapely.orient_polygons(shape))
    rings = [*shapely.get_rings(parts), *(p for p in parts if p.geom_type == "LineString")]
    if rings:
        path = Path.make_compound_path(*(Path(np.asarray(ring.coords)) for ring in rings))
        axes.add_artist(PathPatch(path, joinstyle="round", **style))


def as_png(figure: Figure) -> bytes:
    """Draw a figure with no transparency, which a PDF would have to take apart and pack again."""
    canvas, buffer = FigureCanvasAgg(figure), io.BytesIO()
    pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    Image.frombytes("RGBA", size, pixels).convert("RGB").save(buffer, "png", compress_level=4)
    return buffer.getvalue()


def _sexagesimal(hemisphere: str, degrees: float, _position: int) -> str:
    whole, minutes = divmod(round(abs(degrees) * 60), 60)
    return f"{whole}°{minutes:02}′ {hemisphere}"
