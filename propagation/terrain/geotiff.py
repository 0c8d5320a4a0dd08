"""GeoTIFF tiles with one band of heights in metres, in latitude and longitude."""

import re
from pathlib import Path
from typing import Any

import tifffile

from propagation.terrain.tile import Grid, Tile

# Masks, errors and pictures come beside the heights, under names that end like this.
_NOT_HEIGHTS = re.compile(r"_(edm|flm|hem|wbm|acm|src|msk|stk|num|ql(_\w+)?|preview)$")
_NOT_OF_HEIGHTS = {"auxfiles", "preview"}
_GEOGRAPHIC_MODEL = 2
_PIXEL_IS_POINT = 2
_METRE = 9001
_MASK_BITS = 8
# A tile is decoded whole. One degree at one second of arc has 13 million samples.
_MOST_SAMPLES = 60_000_000


def is_tile(path: Path) -> bool:
    is_aside = path.parent.name.lower() in _NOT_OF_HEIGHTS or _NOT_HEIGHTS.search(path.stem.lower())
    return path.suffix.lower() in (".tif", ".tiff") and not is_aside


def open_tile(path: Path) -> Tile:
    with tifffile.TiffFile(path) as file:
        page = file.pages.first
        keys = page.geotiff_tags or {}
        void = float(page.tags.valueof("GDAL_NODATA", "nan"))
    if len(page.shape) != 2 or min(page.shape) < 2:
        raise ValueError("it must have one band of heights")
    if page.bitspersample <= _MASK_BITS:
        raise ValueError("it holds a mask or a picture, and not heights")
    if page.size > _MOST_SAMPLES:
        raise ValueError(f"it has over {_MOST_SAMPLES:,} samples; cut it into smaller tiles")
    if keys.get("GTModelTypeGeoKey") != _GEOGRAPHIC_MODEL:
        raise ValueError("it is not in latitude and longitude; convert it to EPSG:4326")
    if keys.get("VerticalUnitsGeoKey", _METRE) != _METRE:
        raise ValueError("its heights are not in metres")
    north, west, row_deg, column_deg = _placement(keys)
    rows, columns = page.shape
    return Tile(
        path,
        _read,
        south_deg=north - (rows - 1) * row_deg,
        north_deg=north,
        west_deg=west,
        east_deg=west + (columns - 1) * column_deg,
        margin_deg=max(row_deg, column_deg) / 2,
        void=void,
    )


def _placement(keys: dict[str, Any]) -> tuple[float, float, float, float]:
    """Where the first sample lies, and the steps to the south and to the east."""
    if "ModelPixelScale" not in keys or min(keys["ModelPixelScale"][:2]) <= 0:
        raise ValueError("it is not a plain grid with north at the top")
    column_deg, row_deg, _ = keys["ModelPixelScale"]
    column, row, _, lon_deg, lat_deg, _ = keys["ModelTiepoint"]
    centre = 0.0 if keys.get("GTRasterTypeGeoKey") == _PIXEL_IS_POINT else 0.5
    north, west = lat_deg - (centre - row) * row_deg, lon_deg + (centre - column) * column_deg
    return north, west, row_deg, column_deg


def _read(path: Path) -> Grid:
    return tifffile.imread(path, key=0)
