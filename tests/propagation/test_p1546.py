"""What the reference vectors do not reach: limits, batches, profiles and table files."""

from dataclasses import replace
from math import atan, degrees, hypot, log10

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propagation import Flag, PropagationError
from propagation.p1546 import Area, Paths, Water, basic_loss, read_tables, with_terrain
from tests.paths import needs_reference_data
from tests.propagation.vectors import TABLES

MAST = Paths(distance_km=10, frequency_mhz=1805, time_pct=10, tx_height_m=40, rx_height_m=3)


def loss(curves=None, **changes):
    return basic_loss(replace(MAST, **changes), curves)


@pytest.mark.parametrize("km", [0, 0.02, 0.04])
def test_within_forty_metres_the_loss_is_that_of_free_space(km):
    free_space_db = 32.4 + 20 * log10(1805) + 20 * log10(hypot(km, 0.037))
    assert loss(distance_km=km).db == pytest.approx(free_space_db)


def test_a_large_batch_gives_what_each_path_gives_alone():
    km, heights_m = np.geomspace(0.01, 900, 7000), np.array([[5.0], [40.0], [150.0]])
    batch = loss(distance_km=km, tx_height_m=heights_m)
    assert batch.db.shape == (3, 7000)
    for row, column in [(0, 0), (1, 1191), (1, 1192), (2, 6999)]:
        alone = loss(distance_km=km[column], tx_height_m=heights_m[row, 0])
        assert batch.db[row, column] == pytest.approx(alone.db)


def test_no_paths_give_no_losses():
    assert loss(distance_km=np.empty(0)).db.shape == (0,)


@given(mhz=st.floats(1710, 2200), time_pct=st.floats(1, 50), height_m=st.floats(10, 300))
def test_over_flat_land_the_loss_grows_with_distance(mhz, time_pct, height_m):
    km = np.geomspace(0.01, 1000, 300)
    db = loss(distance_km=km, frequency_mhz=mhz, time_pct=time_pct, tx_height_m=height_m).db
    assert (np.diff(db) > 0).all()


@pytest.mark.parametrize(
    ("name", "inside", "beyond", "flag"),
    [
        ("frequency_mhz", 4000, 4001, Flag.FREQUENCY),
        ("frequency_mhz", 30, 29, Flag.FREQUENCY),
        ("distance_km", 1000, 1001, Flag.DISTANCE),
        ("time_pct", 1, 0.9, Flag.TIME),
        ("time_pct", 50, 60, Flag.TIME),
        ("locations_pct", 99, 99.5, Flag.LOCATIONS),
        ("rx_height_m", 1, 0.9, Flag.RX_HEIGHT),
        ("tx_height_m", 1, 0.9, Flag.TX_HEIGHT),
        ("short_path_height_m", 3000, 3001, Flag.TX_HEIGHT),
        ("clearance_deg", 40, 41, Flag.CLEARANCE),
    ],
)
def test_a_path_beyond_the_range_is_computed_and_flagged(name, inside, beyond, flag):
    result = loss(**{name: np.array([inside, beyond])})
    assert {flag: mask.tolist() for flag, mask in result.flags.items()} == {flag: [False, True]}


def test_antennas_too_low_for_the_sea_are_flagged():
    result = loss(sea_fraction=1, tx_height_m=2, rx_height_m=2, rx_area=Area.SEA)
    assert set(result.flags) == {Flag.TX_HEIGHT, Flag.RX_HEIGHT, Flag.SEA_WITHOUT_TABLES}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"distance_km": np.array([1, -1])}, "distance_km must not be negative"),
        ({"effective_height_m": np.nan}, "effective_height_m must be a finite number"),
        ({"time_pct": 0}, "time_pct must be above 0"),
        ({"rx_height_m": 0}, "rx_height_m must be above 0"),
        ({"sea_fraction": 1.1}, "sea_fraction must be from 0 to 1"),
        ({"rx_area": "Forest"}, "rx_area must be one of Rural"),
        ({"tx_horizon_deg": 1}, "both ends"),
        ({"distance_km": 0, "rx_height_m": 40}, "antennas coincide"),
        ({"frequency_mhz": 50, "sea_fraction": 1, "distance_km": 2}, "under 100 MHz"),
    ],
)
def test_an_impossible_path_is_refused_with_its_cause(changes, cause):
    with pytest.raises(PropagationError, match=cause):
        loss(**changes)


def test_a_profile_gives_the_effective_height_and_the_clearance_angles():
    km = np.arange(21.0)
    paths = with_terrain(
        replace(MAST, distance_km=20), km, np.stack([100 + 10 * km, 300 - 10 * km])
    )
    # The ground from 3 to 15 km has the height of its middle, 90 m from that at the mast.
    assert paths.effective_height_m == pytest.approx([40 - 90, 40 + 90])
    assert paths.tx_horizon_deg == pytest.approx([degrees(atan(m / 15000)) for m in (110, -190)])
    assert paths.clearance_deg == pytest.approx([degrees(atan(m / 16000)) for m in (-163, 157)])


@pytest.mark.parametrize(("length_km", "middle_km"), [(10, 6), (100, 9)])
def test_a_profile_too_coarse_for_its_window_is_interpolated(length_km, middle_km):
    km = np.array([0.0, length_km])
    paths = with_terrain(replace(MAST, distance_km=length_km), km, 5 * km)
    assert paths.effective_height_m == pytest.approx(40 - 5 * middle_km)
    assert paths.clearance_deg == pytest.approx(degrees(atan((-5 - 3 / length_km) / 1000)))


@pytest.mark.parametrize(
    ("km", "height_m", "cause"),
    [
        ([0, 5, 10], [0, np.nan, 0], "height must be a finite number"),
        ([0, 10, 10], [0, 0, 0], "must increase"),
        ([1, 5, 10], [0, 0, 0], "start at distance 0"),
        ([0, 5, 12], [0, 0, 0], "as long as its path"),
        ([0, 10], [0, 0, 0], "each with a distance and a height"),
    ],
)
def test_a_faulty_profile_is_refused(km, height_m, cause):
    with pytest.raises(PropagationError, match=cause):
        with_terrain(MAST, np.array(km), np.array(height_m))


HEADER = "f_mhz,path,t_pct,d_km,E_h10,E_h20,E_h37.5,E_h75,E_h150,E_h300,E_h600,E_h1200\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\n1,2\n", "no column 'path'"),
        (HEADER + "100,land,1,1,90,90\n", "are damaged"),
        (HEADER + "100,land,1,1" + ",nan" * 8, "not a finite number"),
        (HEADER + "100,land,1,1" + ",90" * 8, "no row for land, 100 MHz, 1 %, 2 km"),
    ],
)
def test_faulty_tables_are_refused(tmp_path, text, cause):
    (tmp_path / "tables.csv").write_text(text)
    with pytest.raises(PropagationError, match=cause):
        read_tables(tmp_path / "tables.csv")


@needs_reference_data
@pytest.mark.parametrize("water", Water)
def test_a_low_antenna_over_the_sea_has_no_jump_with_distance(water):
    km = np.linspace(2, 30, 2000)
    result = loss(read_tables(TABLES), distance_km=km, sea_fraction=1, water=water, tx_height_m=4)
    assert np.abs(np.diff(result.db)).max() < 0.2
    assert not result.flags
