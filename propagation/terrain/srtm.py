"""SRTM .hgt tiles, plain or packed: a square of big-endian heights, named for its corner."""

import gzip
import math
import re
import zipfile
from pathlib import Path

import numpy as np

from propagation.terrain.tile import Grid, Tile

_SUFFIXES = (".hgt", ".hgt.gz", ".hgt.zip")
_NAME = re.compile(r"([NS])(\d{2})([EW])(\d{3})")
_SAMPLE = np.dtype(">i2")


def tile_name(south_deg: int, west_deg: int) -> str:
    north_south, east_west = "S" if south_deg < 0 else "N", "W" if west_deg < 0 else "E"
    return f"{north_south}{abs(south_deg):02}{east_west}{abs(west_deg):03}"


def is_tile(path: Path) -> bool:
    name = path.name.lower()
    return name.endswith(_SUFFIXES) or (name.startswith("nasadem_hgt_") and name.endswith(".zip"))


def open_tile(path: Path) -> Tile:
    corner = _NAME.search(path.name.upper())
    if not corner:
        raise ValueError("its name must give its south-west corner, as in S30W058.hgt")
    south = int(corner[2]) * (-1 if corner[1] == "S" else 1)
    west = int(corner[4]) * (-1 if corner[3] == "W" else 1)
    return Tile(path, _read, south, south + 1, west, west + 1)


def _read(path: Path) -> Grid:
    content = _content(path)
    side = math.isqrt(content.size // _SAMPLE.itemsize)
    if side < 2 or content.size != side**2 * _SAMPLE.itemsize:
        raise ValueError("it is not a square of heights, so it may have been cut short")
    return content.view(_SAMPLE).reshape(side, side)


def _content(path: Path) -> Grid:
    match path.suffix.lower():
        case ".gz":
            return np.frombuffer(gzip.decompress(path.read_bytes()), np.uint8)
        case ".zip":
            with zipfile.ZipFile(path) as archive:
                names = [name for name in archive.namelist() if name.lower().endswith(".hgt")]
                if not names:
                    raise ValueError("it holds no .hgt file")
                return np.frombuffer(archive.read(names[0]), np.uint8)
        case _:
            return np.asarray(np.memmap(path, np.uint8, mode="r"))
