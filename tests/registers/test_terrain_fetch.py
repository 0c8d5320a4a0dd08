"""Fetch terrain from a server of our own, on loopback."""

import io
import re
import threading
import zipfile
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest
import tifffile

from bot.admin import terrain
from propagation.terrain import Terrain
from tests.desks import our_form

SIDE = 240
HOME = "Copernicus_DSM_COG_30_S30_00_W058_00_DEM"


def height_m(lat, lon):
    return 3000 + 240 * (lat + 30) + 480 * (lon + 58)


@cache
def tile(south, west, dtype="f4"):
    """Like Copernicus's: it has its north and west edges, and not the other two."""
    steps = np.arange(SIDE) / SIDE
    heights = height_m(south + 1 - steps[:, None], west + steps).astype(dtype)
    keys = [1, 1, 0, 2, 1024, 0, 1, 2, 1025, 0, 1, 2]
    tags = [
        (33550, "d", 3, (1 / SIDE, 1 / SIDE, 0)),
        (33922, "d", 6, (0, 0, 0, west, south + 1, 0)),
        (34735, "H", len(keys), keys),
    ]
    stream = io.BytesIO()
    tifffile.imwrite(stream, heights, extratags=tags)
    return stream.getvalue()


class Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        name, start = self.path.split("/")[1], int(self.headers.get("Range", "bytes=0-")[6:-1])
        self.server.asked.append((name, start))
        south, west = (-int(deg) for deg in re.search(r"S(\d+)_00_W(\d+)", name).groups())
        fault = self.server.faults.get(name)
        body = {"page": b"<html>", "elsewhere": tile(-20, -50)}.get(fault, tile(south, west))[
            start:
        ]
        self.send_response(fault if isinstance(fault, int) else 206 if start else 200)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body[:40_000] if fault == "cut" else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as running:
        running.asked, running.faults = [], {}
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.shutdown()


def fetch(office, server):
    return office.cli("terrain", "fetch", "--base-url", f"http://127.0.0.1:{server.server_port}")


@pytest.fixture
def desk(office, saved):
    office.do("stations", "import", saved(our_form()[1], "ours.xlsx"))
    return office


def terrain_line(office):
    return next(line for line in office.cli("doctor").out.splitlines() if "study data" in line)


def test_one_command_gives_the_study_its_terrain(desk, server, saved):
    assert "4 tiles were fetched" in fetch(desk, server).out
    assert "cover 1 of the register's 1 sites (100%)" in terrain_line(desk)
    assert "Copernicus WorldDEM-90" in desk.do("study", saved(our_form()[1], "request.xlsx"))
    server.asked.clear()
    assert (fetch(desk, server).code, server.asked) == (0, [])


def test_heights_are_interpolated_across_tiles_that_share_no_edge(desk, server):
    fetch(desk, server)
    lat, lon = np.meshgrid(*(deg + np.linspace(-2, 2, 17) / SIDE for deg in (-30, -57)))
    found = Terrain(desk.folder / "terrain").ground(lat, lon).height_m
    assert found == pytest.approx(height_m(lat, lon), abs=0.01)


def test_a_download_goes_on_where_it_stopped(desk, server):
    server.faults[HOME] = "cut"
    assert HOME in fetch(desk, server).err
    assert "They lack S30W058" in terrain_line(desk)
    server.faults.clear()
    server.asked.clear()
    assert fetch(desk, server).code == 0
    ((name, start),) = server.asked
    assert (name, start > 40_000) == (HOME, True)
    assert (desk.folder / "terrain" / f"{HOME}.tif").read_bytes() == tile(-30, -58)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("page", "no tile"), ("elsewhere", "elsewhere"), (404, "land"), (503, "503")],
)
def test_a_tile_is_kept_only_once_it_decodes_and_land_is_never_taken_for_sea(
    desk, server, fault, cause
):
    server.faults[HOME] = fault
    result = fetch(desk, server)
    assert (result.code, cause in result.err) == (2, True)
    assert len(Terrain(desk.folder / "terrain").tiles) == 3


def test_open_sea_has_no_tile(desk, server, monkeypatch):
    monkeypatch.setattr(terrain, "squares_for", lambda *_: [(-36, -54)])
    server.faults["Copernicus_DSM_COG_30_S36_00_W054_00_DEM"] = 404
    assert "1 are open sea" in fetch(desk, server).out


def test_masks_and_previews_are_never_read_as_heights(tmp_path):
    for name in (f"AUXFILES/{HOME[:-4]}_EDM.tif", "PREVIEW/a.tif", f"{HOME[:-4]}_HEM.tif"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(tile(-30, -58, "u1"))
    assert Terrain(tmp_path).tiles == ()
    with zipfile.ZipFile(tmp_path / "NASADEM_HGT_s30w058.zip", "w") as archive:
        archive.writestr("s30w058.hgt", np.full((3, 3), 200, ">i2").tobytes())
    assert Terrain(tmp_path).ground(np.array([-29.5]), np.array([-57.5])).height_m == [200]
