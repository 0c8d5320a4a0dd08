"""The branches of P.1411 that no reference vector reaches, and its limits."""

from dataclasses import replace
from math import log10

import numpy as np
import pytest

from propagation import Flag, PropagationError
from propagation.p1411 import City, Setting, Street, site_general_loss, suburban_loss, urban_loss

SUBURB = Street(
    frequency_ghz=1.9, distance_m=700, tx_height_m=26, rx_height_m=2, roof_height_m=8, width_m=20
)


def urban_db(built_up_m=650, **changes):
    street = replace(SUBURB, angle_deg=45, **changes)
    return urban_loss(street, City.METROPOLITAN, built_up_m=built_up_m, row_spacing_m=80).db


def test_a_settled_field_below_the_roofs_that_steps_down_at_the_breakpoint():
    assert urban_db(roof_height_m=40) == pytest.approx(183.8876, abs=1e-4)


def test_an_antenna_level_with_the_roofs_takes_the_limit_from_both_sides():
    under, level, over = urban_db(roof_height_m=np.array([26 + 1e-6, 26, 26 - 1e-6]))
    assert [under, over] == pytest.approx([level, level], abs=1e-3)


def test_a_path_with_no_buildings_loses_only_free_space():
    assert urban_db(built_up_m=0) == pytest.approx(32.4 + 20 * log10(0.7 * 1900))


def test_the_low_rise_fit_is_far_outside_our_band_and_says_so():
    loss = site_general_loss(
        Setting.BELOW_LOW_RISE, frequency_ghz=np.array([1.0, 10]), distance_m=100
    )
    assert loss.db == pytest.approx([101.2 - 4.68, 101.2 - 4.68 + 20.2])
    assert loss.flags[Flag.FREQUENCY].tolist() == [True, False]


@pytest.mark.parametrize("ghz", [0.8, 1.9, 38])
def test_the_suburban_loss_grows_without_a_jump_through_its_three_regions(ghz):
    street = replace(SUBURB, frequency_ghz=ghz, distance_m=np.geomspace(24, 5000, 3000))
    steps_db = np.diff(suburban_loss(street).db)
    assert 0 < steps_db.min() < steps_db.max() < 0.1


def test_a_suburb_unlike_those_measured_is_flagged():
    street = replace(SUBURB, tx_height_m=120, rx_height_m=5, width_m=30)
    assert set(suburban_loss(street).flags) == {Flag.TX_HEIGHT, Flag.RX_HEIGHT, Flag.STREET_WIDTH}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"tx_height_m": 8}, "above the roofs"),
        ({"rx_height_m": 8}, "below the roofs"),
        ({"distance_m": 23}, "difference in height"),
        ({"angle_deg": 0}, "angle_deg must be above 0"),
        ({"angle_deg": 91}, "from 0 to 90"),
    ],
)
def test_an_impossible_suburb_is_refused_with_its_cause(changes, cause):
    with pytest.raises(PropagationError, match=cause):
        suburban_loss(replace(SUBURB, **changes))
