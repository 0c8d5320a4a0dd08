"""Download the terrain tiles that a desk's register needs."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from http import HTTPStatus
from itertools import product
from pathlib import Path

import numpy as np
import requests
import shapely

from bot.app.desk import Desk
from bot.store import stations
from config.countries import Country
from config.model import UserError
from config.study import FETCHED_TERRAIN
from propagation import borders
from propagation.terrain import copernicus, geotiff

_SERVICE_DEG, _BORDER_DEG = 0.4, 0.3  # around a station, and around the line near it
_FARTHEST_DEG = 1.7  # from a border, for a station to need terrain at all
_SECONDS, _TRIES = 30, 3
_CHUNK_BYTES, _LARGEST_BYTES = 16 * 1024, 100 * 1024 * 1024

Square = tuple[int, int]  # its south and west


@dataclass
class Fetched:
    folder: Path
    new: list[str] = field(default_factory=list)
    present: list[str] = field(default_factory=list)
    sea: list[str] = field(default_factory=list)
    failed: dict[str, str] = field(default_factory=dict)  # why, by name


class _Failure(Exception):
    """A tile did not come whole. The message says why."""


class _Absent(_Failure):
    pass


def fetch_terrain(desk: Desk, base_url: str, progress: Callable[[float, str], None]) -> Fetched:
    with desk.database.read() as session:
        squares = squares_for(stations.places(session), desk.settings.desk.country)
    if not squares:
        raise UserError("The register has no station near a border: import your stations first.")
    if not base_url.startswith(("http://", "https://")):
        raise UserError(f"“{base_url}” is not an http or https address.")
    result = Fetched(desk.folder / (desk.settings.study.terrain or FETCHED_TERRAIN).expanduser())
    result.folder.mkdir(parents=True, exist_ok=True)
    (result.folder / "CREDIT.txt").write_text(f"{copernicus.CREDIT}\n", encoding="utf-8")
    with requests.Session() as web:
        for done, square in enumerate(squares):
            name = copernicus.name_of(*square)
            progress(done / len(squares), name)
            _fetch(web, f"{base_url.rstrip('/')}/{name}/{name}.tif", square, result)
    return result


def squares_for(places: Iterable[tuple[float, float]], country: Country) -> list[Square]:
    """Return the squares around each place, and between it and the nearest of our borders."""
    pairs = (frozenset((country.iso, other.iso)) for other in Country)
    lines = [line.simplify(0.02) for line in map(borders.border, pairs) if not line.is_empty]
    found: set[Square] = set()
    for (lat, lon), line in product({(round(a, 1), round(o, 1)) for a, o in places}, lines):
        way = shapely.shortest_line(shapely.Point(lon, lat), line)
        if way.length <= _FARTHEST_DEG:
            area = way.buffer(_BORDER_DEG) | shapely.Point(lon, lat).buffer(_SERVICE_DEG)
            west, south, east, north = map(math.floor, area.bounds)
            around = product(range(south, north + 1), range(west, east + 1))
            found.update(each for each in around if area.intersects(_box(each)))
    return sorted(found)


def _fetch(web: requests.Session, url: str, square: Square, result: Fetched) -> None:
    name = copernicus.name_of(*square)
    path, partial = result.folder / f"{name}.tif", result.folder / f".{name}.part"
    if path.exists() and not _fault_of(path, square):
        result.present.append(name)
        return
    path.unlink(missing_ok=True)
    for _ in range(_TRIES):
        try:
            _download(web, url, partial)
            if fault := _fault_of(partial, square):
                partial.unlink()
                raise _Failure(f"what came is no tile of that square: {fault}")
        except _Absent:
            if _has_land(square):  # a proxy's error must not flatten a hill
                result.failed[name] = "the server has no such tile, although there is land there"
            else:
                result.sea.append(name)
            return
        except (_Failure, requests.RequestException) as error:
            is_ours = isinstance(error, _Failure)
            result.failed[name] = (
                str(error) if is_ours else f"the connection failed ({type(error).__name__})"
            )
        else:
            partial.replace(path)
            result.new.append(name)
            result.failed.pop(name, None)
            return


def _download(web: requests.Session, url: str, partial: Path) -> None:
    """Download a file, or the rest of it."""
    have = partial.stat().st_size if partial.exists() else 0
    headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={have}-"} if have else {})
    with web.get(url, headers=headers, stream=True, timeout=_SECONDS) as response:
        status = response.status_code
        if status == HTTPStatus.NOT_FOUND:
            raise _Absent
        if status == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE and have:
            return
        if status not in (HTTPStatus.OK, HTTPStatus.PARTIAL_CONTENT):
            raise _Failure(f"the server answered {status}")
        with partial.open("ab" if status == HTTPStatus.PARTIAL_CONTENT else "wb") as file:
            for chunk in response.iter_content(_CHUNK_BYTES):
                file.write(chunk)
                if file.tell() > _LARGEST_BYTES:
                    partial.unlink()
                    raise _Failure("the server sent far more than a tile")


def _fault_of(path: Path, square: Square) -> str | None:
    try:
        tile = geotiff.open_tile(path)
        tile.read(path)
    except Exception as error:  # each decoder fails on a damaged file with errors of its own
        return str(error) or type(error).__name__
    south, west = square
    is_there = tile.covers(south + np.array([0.1, 0.9]), west + np.array([0.1, 0.9])).all()
    return None if is_there else "it lies elsewhere"


def _has_land(square: Square) -> bool:
    box = _box(square).buffer(-0.01)
    ours = shapely.union_all([borders.territory(country.iso) & box for country in Country])
    return (ours - borders.water()).area > 1e-4


def _box(square: Square) -> shapely.Polygon:
    south, west = square
    return shapely.box(west, south, west + 1, south + 1)
