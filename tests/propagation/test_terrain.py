import gzip
import zipfile

import numpy as np
import pytest
import tifffile
from pyproj import Geod

from propagation import PropagationError
from propagation.terrain import Terrain, ground_profiles

SIDE = 121
STEP_DEG = 1 / (SIDE - 1)
VOID = -32768
LAT, LON = np.array([-29.7547, -29.0, -30.0, -29.2]), np.array([-57.0883, -58.0, -57.0, -57.9])


def slope_m(lat, lon):
    """A tilted plane, which interpolation must give back exactly."""
    return 100 + 120 * (lat + 30) + 360 * (lon + 58)


def grid(west=-58):
    lat, lon = np.linspace(-29, -30, SIDE)[:, np.newaxis], np.linspace(west, west + 1, SIDE)
    return np.rint(slope_m(lat, lon)).astype(">i2")


def write_geotiff(path, heights, *, by_area=False, model=2, nodata=None, **options):
    shift = STEP_DEG / 2 if by_area else 0
    keys = [1, 1, 0, 2, 1024, 0, 1, model, 1025, 0, 1, 1 if by_area else 2]
    tags = [
        (33550, "d", 3, (STEP_DEG, STEP_DEG, 0)),
        (33922, "d", 6, (0, 0, 0, -58 - shift, -29 + shift, 0)),
        (34735, "H", len(keys), keys),
        *([(42113, "s", 0, nodata)] if nodata else []),
    ]
    tifffile.imwrite(path, heights, extratags=tags, **options)


def write_zip(path, heights):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("S30W058.hgt", heights.tobytes())


WRITERS = {
    "S30W058.hgt": lambda path: grid().tofile(path),
    "s30w058.HGT.gz": lambda path: path.write_bytes(gzip.compress(grid().tobytes())),
    "S30W058.SRTMGL1.hgt.zip": lambda path: write_zip(path, grid()),
    "plain.tif": lambda path: write_geotiff(path, grid()),
    "area.tiff": lambda path: write_geotiff(path, grid(), by_area=True),
    "lzw.tif": lambda path: write_geotiff(path, grid(), compression="lzw", predictor=True),
    "deflate.tif": lambda path: write_geotiff(
        path, grid().astype("f4"), compression="zlib", predictor=True, tile=(64, 64)
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_ground(tmp_path, name):
    WRITERS[name](tmp_path / name)
    ground = Terrain(tmp_path).ground(LAT, LON)
    assert ground.height_m == pytest.approx(slope_m(LAT, LON))
    assert not (ground.void | ground.missing).any()


@pytest.fixture
def folder(tmp_path):
    """One tile, with a void at its centre."""
    heights = grid()
    heights[55:66, 55:66] = VOID
    heights.tofile(tmp_path / "S30W058.hgt")
    (tmp_path / "README.txt").write_text("not a tile")
    return tmp_path


def test_voids_and_missing_tiles_are_told_apart(folder):
    ground = Terrain(folder).ground(np.array([-29.2, -29.5, -30.5, 0.5]), -57.5)
    assert ground.void.tolist() == [False, True, False, False]
    assert ground.missing.tolist() == [False, False, True, True]
    assert np.isnan(ground.height_m).tolist() == [False, True, True, True]
    assert ground.missing_tiles == ("N00W058", "S31W058")


def test_another_tile_fills_a_void(folder):
    write_geotiff(folder / "patch.tif", grid())
    assert Terrain(folder).ground(-29.5, -57.5).height_m == pytest.approx(slope_m(-29.5, -57.5))


def test_the_value_that_a_geotiff_declares_void_is_no_height(tmp_path):
    write_geotiff(tmp_path / "a.tif", np.zeros((SIDE, SIDE), "i2"), nodata="0")
    assert Terrain(tmp_path).ground(LAT, LON).void.all()


def test_profiles_follow_the_geodesic_across_tiles(folder):
    (folder / "east").mkdir()
    grid(west=-57).tofile(folder / "east" / "S30W057.hgt")
    profiles = ground_profiles(
        Terrain(folder), -29.9, -57.8, np.array([-29.6, -29.95]), -56.3, samples=50
    )
    geodesic = Geod(ellps="WGS84").inv_intermediate(
        -57.8, -29.9, -56.3, -29.6, 50, initial_idx=0, terminus_idx=0, return_back_azimuth=True
    )
    lat, lon = np.array(geodesic.lats), np.array(geodesic.lons)
    assert profiles.height_m.shape == (2, 50)
    assert profiles.lat_deg[0] == pytest.approx(lat, abs=3e-5)
    assert profiles.lon_deg[0] == pytest.approx(lon, abs=3e-5)
    assert profiles.height_m[0] == pytest.approx(slope_m(lat, lon), abs=0.02)
    assert np.diff(profiles.distance_km[0]) == pytest.approx(geodesic.del_s / 1000)


def test_a_profile_bridges_a_void_and_stays_level_beyond_the_tiles(folder):
    profiles = ground_profiles(Terrain(folder), -29.05, -57.5, -30.25, -57.5, samples=25)
    last_known = np.flatnonzero(~profiles.missing)[-1]
    known_lat = np.maximum(profiles.lat_deg, profiles.lat_deg[last_known])
    assert profiles.void.any()
    assert profiles.missing_tiles == ("S31W058",)
    assert profiles.height_m == pytest.approx(slope_m(known_lat, -57.5), abs=0.01)


def test_a_profile_with_no_tile_at_all_is_flat_and_says_so(folder):
    profiles = ground_profiles(Terrain(folder), -25.5, -54.6, -25.4, -54.5, samples=5)
    assert profiles.height_m.tolist() == [0] * 5
    assert profiles.missing.all()


@pytest.mark.parametrize(
    ("name", "write", "cause"),
    [
        ("S30W058.hgt", lambda path: path.write_bytes(grid().tobytes()[:-100]), "cut short"),
        ("S30W058.hgt", lambda path: path.touch(), "empty"),
        ("uruguaiana.hgt", lambda path: grid().tofile(path), "south-west corner"),
        ("S30W058.hgt.zip", lambda path: path.write_text("<html>"), "not a zip file"),
        ("a.tif", lambda path: path.write_text("<html>Sign in</html>"), "not a TIFF file"),
        ("a.tif", lambda path: write_geotiff(path, grid(), model=1), "EPSG:4326"),
        ("a.tif", lambda path: write_geotiff(path, np.zeros((9, 9, 3), "u1")), "one band"),
    ],
)
def test_a_faulty_tile_is_named_with_its_fault(tmp_path, name, write, cause):
    write(tmp_path / name)
    with pytest.raises(PropagationError, match=f"{name} cannot be used: .*{cause}"):
        Terrain(tmp_path).ground(LAT, LON)


def test_a_folder_that_is_not_there_is_refused(tmp_path):
    with pytest.raises(PropagationError, match="does not exist"):
        Terrain(tmp_path / "tiles")
