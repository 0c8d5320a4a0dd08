import pytest

from config.bands import Band
from tests.study.sites import (
    LIBRES,
    RULES,
    URUGUAIANA,
    argentine,
    away,
    brazilian,
    cured,
    studied,
    with_rules,
)

# A tall, loud sector well inland, aimed at a small cell across the river.
INLAND = away(URUGUAIANA, 150, 22)
SMALL_CELL = argentine(ACU=330, POT=8, HA=20)
STEPS = {"more_tilt_deg": 1, "less_power_db": 1}


# For tests of the search itself, whatever a cure costs.
AT_ANY_COST = with_rules(cures={"least_area_pct": 0, "most_worsening_db": 100})


def with_cures(request, register, rules=AT_ANY_COST):
    """A study whose every suggestion does, when sent again, just what it claims."""
    result = studied(request, register, rules=rules, cures=True)
    for suggestion in result.suggestions:
        again = studied(cured(request, suggestion.changes), register)
        assert len(again.conflicts) == suggestion.remaining
        assert len(result.conflicts) - len(suggestion.clears) == suggestion.remaining
    return result


def test_tilt_power_and_azimuth_are_each_offered_at_their_least():
    request = [brazilian(INLAND, ACU=330, TE=0)]
    changes = [s.changes[0] for s in with_cures(request, [SMALL_CELL]).full_cures]
    tilt, power, turn = (
        next(change for change in changes if getattr(change, knob))
        for knob in ("more_tilt_deg", "less_power_db", "azimuth_deg")
    )
    back_deg = 10 if 150 < turn.azimuth_deg < 330 else -10
    for change, less in (
        (tilt, {"more_tilt_deg": tilt.more_tilt_deg - 1}),
        (power, {"less_power_db": power.less_power_db - 1}),
        (turn, {"azimuth_deg": (turn.azimuth_deg + back_deg) % 360}),
    ):
        too_little = cured(request, [change.model_copy(update=less)])
        assert studied(too_little, [SMALL_CELL]).verdict == "conflict"


def test_the_power_cut_is_the_margin_rounded_up():
    result = with_cures([brazilian(INLAND, ACU=330)], [SMALL_CELL])
    cut_db = max(suggestion.changes[0].less_power_db for suggestion in result.suggestions)
    assert 0 <= cut_db + result.conflicts[0].margin_db < 1


def test_more_tilt_keeps_the_sign_that_the_form_uses():
    request = [brazilian(INLAND, ACU=330, TE=-1, TM=0)]
    changes = [s.changes[0] for s in with_cures(request, [SMALL_CELL]).suggestions]
    tilt = max(changes, key=lambda change: change.more_tilt_deg)
    assert cured(request, [tilt])[0].sector.mechanical_tilt_deg == -tilt.more_tilt_deg < 0


def test_only_the_sector_at_fault_is_changed():
    request = [brazilian(INLAND, ACU=azimuth) for azimuth in (90, 330, 210)]
    result = with_cures(request, [SMALL_CELL])
    assert result.full_cures
    assert {change.number for s in result.suggestions for change in s.changes} == {2}


def test_a_pair_is_offered_when_no_single_change_will_do():
    request = [brazilian(INLAND, ACU=330, POT=45, HA=80, TE=0)]
    result = with_cures(request, [SMALL_CELL])
    assert result.conflicts[0].margin_db < -20
    assert result.full_cures
    for change in (suggestion.changes[0] for suggestion in result.full_cures):
        knobs = [change.more_tilt_deg, change.less_power_db, change.azimuth_deg is not None]
        assert sum(map(bool, knobs)) == 2
        for knob in filter(lambda name: getattr(change, name), STEPS):
            eased = change.model_copy(update={knob: getattr(change, knob) - STEPS[knob]})
            assert studied(cured(request, [eased]), [SMALL_CELL]).verdict == "conflict"


def test_only_the_clashing_channel_moves_and_to_the_nearest_with_a_guard_channel():
    register = [argentine(CC=[760, 761]), argentine(away(LIBRES, 0, 1), CC=[758, 759])]
    result = with_cures([brazilian(CC=[745, 760])], register)
    assert [s.changes[0].channels for s in result.suggestions] == [(745, 763)]
    assert result.full_cures[0].changes[0].centres_mhz == (1976.8, 1980.4)


def test_sectors_of_one_site_are_not_sent_to_the_same_or_adjacent_channels():
    request = [brazilian(ACU=340, CC=[760]), brazilian(ACU=280, CC=[762])]
    result = with_cures(request, [argentine(CC=range(737, 770))])
    assert [change.channels for change in result.full_cures[0].changes] == [(771,), (773,)]


def test_an_adjacent_channel_is_offered_when_there_is_no_other():
    result = with_cures([brazilian(CC=[760])], [argentine(CC=range(737, 810))])
    assert result.full_cures[0].changes[0].channels == (810,)


def test_a_request_without_channels_is_offered_the_part_of_its_band_that_we_do_not_use():
    result = with_cures([brazilian()], [argentine(SUB=(1975, 1980))])
    assert result.full_cures[0].changes[0].band == Band(1980.1, 1989.9)


@pytest.mark.parametrize("stated", [{}, {"FREQ": [2122.4]}])
def test_a_base_is_moved_so_that_its_uplink_escapes_our_downlink(stated):
    request = [brazilian(PC="UMTS", SUB=(2120, 2135), **stated)]
    result = with_cures(request, [argentine(SUB=(1930, 1936), POT=-5)])
    assert [conflict.kind for conflict in result.conflicts] == ["base-to-base"]
    change = result.full_cures[0].changes[0]
    lowest_mhz = change.centres_mhz[0] - 2.5 if stated else change.band.low_mhz
    assert lowest_mhz == pytest.approx(1936 + 190, abs=0.2)


def test_when_nothing_clears_a_conflict_nothing_is_offered():
    request = [brazilian(PC="UMTS", SUB=(2120, 2135))]
    result = with_cures(request, [argentine(SUB=(1930, 1945))])
    assert (result.suggestions, result.incurable, result.cures_sought) == ((), (0,), True)


def test_a_cure_for_our_side_alone_says_what_it_leaves():
    result = with_cures([brazilian(POT=20)], [argentine()])
    (ours,) = (n for n, conflict in enumerate(result.conflicts) if conflict.victim == "ours")
    assert {(s.clears, s.remaining) for s in result.suggestions} == {((ours,), 1)}
    assert not result.full_cures


def test_a_new_channel_keeps_its_guard_band_from_a_strong_signal():
    request = [brazilian(PC="UMTS", SUB=(2120, 2150), FREQ=[2122.4])]
    change = with_cures(request, [argentine(SUB=(1930, 1936), POT=15)]).full_cures[0].changes[0]
    assert change.centres_mhz[0] - 2.5 == pytest.approx(1936 + 10 + 190, abs=0.2)


def test_a_cure_says_what_it_costs_and_none_takes_over_half_of_the_area():
    request = [brazilian(INLAND, ACU=330, TE=0, POT=36)]
    every, offered = (with_cures(request, [SMALL_CELL], rules) for rules in (AT_ANY_COST, RULES))

    def kept(result):
        return [
            c.served_after_km2 / c.served_before_km2 for s in result.suggestions for c in s.costs
        ]

    assert min(kept(every)) < 0.5 <= min(kept(offered))
    assert kept(offered) == sorted(kept(offered), reverse=True)
