"""What the reference vectors do not reach: batches, symmetry and limits."""

from dataclasses import replace
from math import log10

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propagation import Flag, PropagationError
from propagation.p452 import Paths, Profiles, Zone, basic_loss, midpoint_latitude_deg

LINK = Paths(
    frequency_ghz=1.9,
    time_pct=10,
    tx_height_m=40,
    rx_height_m=25,
    midpoint_lat_deg=-30,
    refractivity_lapse=48,
    surface_refractivity=345,
)
KM = np.linspace(0, 60, 200)
PLAIN = Profiles(KM, np.zeros(200))


def hills(seed, count):
    return 300 + np.random.default_rng(seed).normal(0, 4, (count, 200)).cumsum(axis=1)


def test_a_short_clear_path_loses_only_free_space_and_gases():
    loss = basic_loss(
        replace(LINK, time_pct=50, rx_height_m=40), replace(PLAIN, distance_km=KM / 30)
    )
    assert loss.db == pytest.approx(92.4 + 20 * log10(1.9 * 2) + 0.006836 * 2, abs=1e-3)


def test_a_large_batch_gives_what_each_path_gives_alone():
    ground_m, heights_m = hills(1, 2100), np.array([[20.0], [60.0]])
    batch = basic_loss(replace(LINK, tx_height_m=heights_m), Profiles(KM, ground_m))
    assert batch.db.shape == (2, 2100)
    for row, column in [(0, 0), (0, 201), (1, 1995), (1, 1996), (1, 2099)]:
        alone = basic_loss(
            replace(LINK, tx_height_m=heights_m[row, 0]), Profiles(KM, ground_m[column])
        )
        assert batch.db[row, column] == pytest.approx(alone.db)


def test_no_paths_give_no_losses():
    assert basic_loss(LINK, Profiles(KM, np.empty((0, 200)))).db.shape == (0,)


@given(seed=st.integers(0, 1000), km=st.floats(150, 500), time_pct=st.floats(0.001, 50))
def test_beyond_the_horizon_the_loss_is_the_same_in_both_directions(seed, km, time_pct):
    along_km, ground_m = np.linspace(0, km, 200), hills(seed, 5)
    zone = np.where(ground_m < 290, Zone.SEA, Zone.INLAND)
    there = replace(LINK, time_pct=time_pct)
    back = replace(there, tx_height_m=LINK.rx_height_m, rx_height_m=LINK.tx_height_m)
    reverse = Profiles(along_km, ground_m[:, ::-1], zone=zone[:, ::-1])
    assert basic_loss(there, Profiles(along_km, ground_m, zone=zone)).db == pytest.approx(
        basic_loss(back, reverse).db
    )


def test_the_midpoint_of_a_path_along_a_meridian_is_half_way():
    two_degrees_km = 6371 * np.radians(2)
    assert midpoint_latitude_deg(-30, -57, -32, -57, two_degrees_km) == pytest.approx(-31)


@pytest.mark.parametrize(
    ("name", "inside", "beyond", "flag"),
    [
        ("frequency_ghz", 0.1, 0.09, Flag.FREQUENCY),
        ("frequency_ghz", 50, 51, Flag.FREQUENCY),
        ("time_pct", 0.001, 0.0009, Flag.TIME),
        ("time_pct", 50, 60, Flag.TIME),
    ],
)
def test_a_path_beyond_the_range_is_computed_and_flagged(name, inside, beyond, flag):
    result = basic_loss(replace(LINK, **{name: np.array([inside, beyond])}), PLAIN)
    assert {flag: mask.tolist() for flag, mask in result.flags.items()} == {flag: [False, True]}


@pytest.mark.parametrize(
    ("paths", "profiles", "cause"),
    [
        (replace(LINK, tx_height_m=0), PLAIN, "tx_height_m must be above 0"),
        (replace(LINK, refractivity_lapse=157), PLAIN, "under 157"),
        (replace(LINK, polarisation=3), PLAIN, "polarisation must be 1 or 2"),
        (replace(LINK, midpoint_lat_deg=91), PLAIN, "latitude"),
        (LINK, Profiles(KM[:3], np.zeros(3)), "at least 4 samples"),
        (LINK, replace(PLAIN, height_m=np.full(200, np.nan)), "height must be a finite number"),
        (LINK, replace(PLAIN, zone=np.full(200, 4)), "a zone must be"),
        (LINK, replace(PLAIN, clutter_m=np.full(200, -1)), "clutter_m must not be negative"),
    ],
)
def test_an_impossible_path_is_refused_with_its_cause(paths, profiles, cause):
    with pytest.raises(PropagationError, match=cause):
        basic_loss(paths, profiles)
