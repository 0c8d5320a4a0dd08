"""The level and the protection ratio over a map, as note 2 of 5.4.1 asks."""

from collections import defaultdict
from collections.abc import Sequence
from functools import reduce

import numpy as np

from bot.study.criteria.finding import Finding, Spots
from bot.study.radio.grid import Cells, Points, key_of
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Radio
from bot.study.rasters import packed
from bot.study.results import Drawing
from propagation.arrays import Floats

_ROWS, _COLUMNS = 150, 210


def with_rasters(
    drawing: Drawing, radios: Sequence[Radio], findings: Sequence[Finding], levels: Levels
) -> Drawing:
    west, south, east, north = drawing.bounds
    lon_deg, lat_deg = np.meshgrid(_centres(west, east, _COLUMNS), _centres(south, north, _ROWS))
    points = Points(lat_deg.ravel(), lon_deg.ravel())
    by_mast = sorted(radios, key=lambda radio: radio.mast)
    level_dbm = reduce(
        np.maximum, (levels.at(each, points, levels.interfering) for each in by_mast)
    )
    ratio_db = _ratio_db(points, findings, levels)
    rasters = {"level": packed(level_dbm.astype(float).reshape(lat_deg.shape))}
    if not np.isnan(ratio_db).all():
        rasters["ratio"] = packed(ratio_db.reshape(lat_deg.shape))
    return drawing.model_copy(update=rasters)


def _ratio_db(points: Points, findings: Sequence[Finding], levels: Levels) -> Floats:
    """Return the worst ratio of any sector and channel. NaN where none is near its limit."""
    found = defaultdict[Cells, list[Spots]](list)
    for spots in (each for finding in findings for each in finding.spots):
        found[spots.cells].append(spots)
    rows, columns = levels.grid.locate(points.lat_deg, points.lon_deg)
    worst = np.zeros(len(points))
    for cells, parts in found.items():
        excess = np.zeros(len(cells), dtype=np.float32)
        for spots in parts:
            excess[spots.points] = np.maximum(excess[spots.points], spots.excess)
        keys = key_of(cells.rows // cells.step, cells.columns // cells.step)
        order, wanted = np.argsort(keys), key_of(rows // cells.step, columns // cells.step)
        at = order[np.minimum(np.searchsorted(keys, wanted, sorter=order), len(keys) - 1)]
        worst = np.maximum(worst, np.where(keys[at] == wanted, excess[at], 0))
    excess_db: Floats = 10 * np.log10(np.where(worst > 0, worst, np.nan))
    return levels.rules.co_channel.protection_db - excess_db


def _centres(low: float, high: float, count: int) -> Floats:
    return low + (np.arange(count) + 0.5) * (high - low) / count
