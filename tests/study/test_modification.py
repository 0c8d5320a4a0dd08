import pytest

from bot.study import raises_interference
from tests.study.sites import FLAT, RULES, URUGUAIANA, away, brazilian

NOW = {"CC": [740, 750]}


@pytest.mark.parametrize(
    ("change", "raises"),
    [
        ({}, False),
        ({"SIG": "Otro", "BSIC": 5, "A": "MOD"}, False),
        ({"POT": 28.0}, False),
        ({"TE": 3, "POT": 20}, False),
        ({"CC": [740]}, False),
        ({"A": "SUP"}, False),
        ({"POT": 28.7}, True),
        ({"TE": 0}, True),
        ({"HA": 45}, True),
        ({"ACU": 330}, True),
        ({"AH": 90}, True),
        ({"CC": [740, 751], "POT": 0}, True),
        ({"CC": []}, True),
        ({"place": away(URUGUAIANA, 340, 0.3)}, True),
    ],
)
def test_a_modification_counts_only_if_it_adds_a_frequency_or_level_abroad(change, raises):
    before, after = [brazilian(**NOW)], [brazilian(**NOW | change)]
    assert raises_interference(before, after, RULES, FLAT) is raises


def test_naming_channels_inside_a_coordinated_band_adds_nothing():
    assert not raises_interference([brazilian()], [brazilian(**NOW)], RULES, FLAT)


def test_the_order_of_sectors_is_no_change_but_one_more_is():
    one, other = brazilian(), brazilian(ACU=220)
    assert not raises_interference([one, other], [other, one], RULES, FLAT)
    assert raises_interference([one], [one, other], RULES, FLAT)
    assert raises_interference([], [one], RULES, FLAT)


def test_a_rise_that_nobody_abroad_could_notice_does_not_count():
    far_inland = away(URUGUAIANA, 90, 90)
    before, after = brazilian(far_inland, POT=10), brazilian(far_inland, POT=15)
    assert not raises_interference([before], [after], RULES, FLAT)
