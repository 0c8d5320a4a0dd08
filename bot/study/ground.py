"""What a desk adds to the shipped data: terrain, curve tables and its administration's lines."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from config.countries import Country
from config.model import UserError
from config.study import FETCHED_TERRAIN, StudySettings
from propagation import borders
from propagation.p1546 import Curves, read_tables
from propagation.terrain import Terrain
from propagation.terrain.copernicus import is_copernicus
from propagation.validity import PropagationError

# A border line goes by its two countries in any order, and a bank by its country and neighbour.
LineKey = frozenset[str] | tuple[str, str]

_REGION = shapely.box(-75, -56, -34, 6)
_SAME_LINE_DEG = 1e-4


@dataclass(frozen=True)
class Ground:
    """The terrain, curves and lines that a study uses.

    By default the ground is flat, and the curves and lines are the shipped ones.
    """

    terrain: Terrain | None = None
    curves: Curves | None = None
    own_lines: Mapping[LineKey, BaseGeometry] = field(default_factory=dict)
    tolerated_area_pct: float = 0

    @classmethod
    def load(cls, settings: StudySettings, desk_folder: Path) -> "Ground":
        terrain, tables, lines = (
            path and desk_folder / path.expanduser()
            for path in (settings.terrain, settings.curve_tables, settings.borders)
        )
        if not terrain and any(map(is_copernicus, (desk_folder / FETCHED_TERRAIN).glob("*.tif"))):
            terrain = desk_folder / FETCHED_TERRAIN
        with mendable():
            return cls(
                terrain=Terrain(terrain) if terrain else None,
                curves=read_tables(tables) if tables else None,
                own_lines=_read_lines(lines) if lines else {},
                tolerated_area_pct=settings.tolerated_area_pct,
            )

    def border(self, country: Country, neighbour: Country) -> BaseGeometry:
        pair = frozenset((country.iso, neighbour.iso))
        return self.own_lines.get(pair) or borders.border(pair)

    def bank(self, country: Country, neighbour: Country) -> BaseGeometry:
        """Where the country's coordination zone starts (2.20)."""
        key = country.iso, neighbour.iso
        if key in self.own_lines:
            return self.own_lines[key]
        shipped = borders.bank(*key)
        if (line := self.own_lines.get(frozenset(key))) is None:
            return shipped
        shores = shipped - borders.border(frozenset(key)).buffer(_SAME_LINE_DEG)
        return shores | (line - borders.water(frozenset(key)))

    def knows_banks(self, country: Country, neighbour: Country) -> bool:
        return (country.iso, neighbour.iso) in self.own_lines


@contextmanager
def mendable() -> Iterator[None]:
    """Turn a `PropagationError` in the block into a `UserError`.

    A fault in a tile or a table is the user's to mend. A tile is read when it is first used.
    """
    try:
        yield
    except PropagationError as error:
        raise UserError(f"The study cannot run: {error}.") from error


def _read_lines(path: Path) -> dict[LineKey, BaseGeometry]:
    parts = defaultdict[LineKey, list[BaseGeometry]](list)
    try:
        for feature in json.loads(path.read_bytes())["features"]:
            parts[_line_key(feature["properties"])].append(_line(shape(feature["geometry"])))
    except OSError as error:
        raise UserError(f"Cannot read the border lines {path}: {error.strerror}.") from error
    except (ValueError, KeyError, TypeError, AttributeError, ShapelyError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise UserError(f"{path} is not a GeoJSON collection of border lines: {cause}.") from error
    if not parts:
        raise UserError(f"{path} holds no border lines.")
    return {key: shapely.union_all(lines) for key, lines in parts.items()}


def _line_key(properties: Mapping[str, str]) -> LineKey:
    if "neighbour" in properties:
        return Country(properties["country"]).iso, Country(properties["neighbour"]).iso
    one, other = properties["pair"].split("-")
    return frozenset((Country(one).iso, Country(other).iso))


def _line(geometry: BaseGeometry) -> BaseGeometry:
    if "LineString" not in geometry.geom_type:
        raise ValueError(f"it holds a {geometry.geom_type}")
    if not _REGION.contains(geometry):
        raise ValueError("its coordinates are not WGS84 longitudes and latitudes of this region")
    return geometry
