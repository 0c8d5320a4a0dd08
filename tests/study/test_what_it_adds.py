"""A request answers only for what it adds, and an agreed field strength replaces the ratio."""

import math

import pytest

from bot.letters import annex
from bot.study import screen
from bot.study.criteria import scenes
from tests.study.sites import (
    COLONIA,
    FLAT,
    LIBRES,
    OMNI,
    ON_THE_LINE,
    RULES,
    URUGUAIANA,
    argentine,
    away,
    brazilian,
    codes,
    harm,
    station,
    studied,
    with_rules,
)

LTE = {"PC": "LTE", "SUB": (1970, 1990), "FREQ": [1980], "BW": 20}


def on_one_mast(make, erp_dbw, **fields):
    """Cells under 1 km on one mast differ only by their powers."""
    return make(ON_THE_LINE, POT=erp_dbw, **OMNI | fields)


VICTIM = on_one_mast(argentine, -25)


@pytest.mark.parametrize(("more_db", "is_new"), [(-3, False), (0.05, False), (0.2, True)])
def test_a_modification_is_a_conflict_only_if_it_is_worse_by_the_tolerance(more_db, is_new):
    old = on_one_mast(brazilian, -37)
    result = studied([on_one_mast(brazilian, -37 + more_db, A="MOD")], [VICTIM], replaced=[old])
    (found,) = [c for c in (*result.conflicts, *result.existing) if c.victim == "ours"]
    assert (found in result.conflicts) == is_new
    assert (found.margin_before_db, found.margin_db) == pytest.approx((-5, -5 - more_db), abs=0.11)


def test_the_requesters_other_stations_add_to_the_interference():
    request, other = (on_one_mast(brazilian, -44, HA=metres) for metres in (40, 40.01))
    assert not harm(studied([request], [VICTIM]), "ours")
    (found,) = harm(studied([request], [VICTIM], network=[other]), "ours")
    assert (found.margin_before_db, found.margin_db) == pytest.approx((2, -1.01), abs=0.11)


def test_a_whisper_beside_old_harm_is_no_ground_to_oppose():
    request, other = on_one_mast(brazilian, -55, HA=40.01), on_one_mast(brazilian, -35)
    result = studied([request], [VICTIM], network=[other])
    assert (result.verdict, [each.victim for each in result.existing]) == ("clear", ["ours"])
    assert "adds no harmful interference" in annex.describe_verdict(result, "en")


def test_the_registered_twin_of_an_addition_does_not_excuse_it():
    request = on_one_mast(brazilian, -37)
    (found,) = harm(studied([request], [VICTIM], network=[request]), "ours")
    assert (found.margin_before_db, found.margin_db) == (None, pytest.approx(-5, abs=0.11))


def test_a_clear_verdict_says_what_it_left_out_and_what_it_guessed():
    result = studied([brazilian(**LTE)], [argentine(SUB=(1930, 1945))])
    assert result.verdict == "clear"
    assert {"not-tested", "guessed-channels", "not-disclosed"} <= set(codes(result.assumptions))
    assert "Not tested" in annex.describe_verdict(result, "en")


def test_harm_that_only_the_newcomer_would_suffer_is_told_apart():
    result = studied([on_one_mast(brazilian, -25)], [on_one_mast(argentine, 0)])
    assert result.harms_only_the_request
    assert "Only the requested sectors would suffer" in annex.describe_verdict(result, "en")


@pytest.mark.parametrize(("width_mhz", "edge_dbm"), [(5, -100), (20, -93.98)])
def test_a_wide_carrier_serves_down_to_a_level_that_follows_its_width(width_mhz, edge_dbm):
    carrier = LTE | {"BW": width_mhz}
    (found,) = harm(studied([brazilian(**carrier)], [argentine(**carrier, POT=0)]), "ours")
    assert found.limit_dbm + 17 == pytest.approx(edge_dbm, abs=1)


def test_harm_on_open_water_alone_is_a_warning():
    colonia = station(COLONIA, ADM="URG", PS="Oriental", LOC="Colonia", ACU=250, POT=15, **LTE)
    result = studied([colonia], [argentine((-34.6037, -58.3816), ACU=70, POT=15, **LTE)])
    (warning,) = result.warnings
    assert (warning.code, warning.private["stations"]) == ("open-water", "Colonia/250°")
    assert not harm(result, "theirs")


def test_sampling_a_large_study_keeps_its_margins(monkeypatch):
    request = [brazilian(away(URUGUAIANA, 140, 6), ACU=deg) for deg in (60, 180, 300)]
    register = [argentine(away(LIBRES, 320, km), ACU=deg) for km in (2, 9) for deg in (0, 120, 240)]
    whole = studied(request, register)
    monkeypatch.setattr(scenes, "MOST_LEVELS", 400_000)
    sampled = studied(request, register)
    assert "sampling" in set(codes(sampled.assumptions)) - set(codes(whole.assumptions))
    margins, estimates = ({c.station: c.margin_db for c in r.conflicts} for r in (whole, sampled))
    assert estimates == pytest.approx(margins, abs=1)


def agreed(**limits):
    terms = {"operator": "Pampa Celular Ltda.", "technologies": ["LTE"], "bandwidth_mhz": 5}
    return with_rules(agreements={"pampa": terms | {"clause": "4.4.2"} | limits})


def field_on_the_line(sector):
    level_dbm = screen([sector], RULES, FLAT, draw=False).sectors[0].neighbours[0].level_dbm
    return level_dbm + 77.2 + 20 * math.log10(1980) - 10 * math.log10(20 / 5)


@pytest.mark.parametrize("excess_db", [-0.2, 0.2])
@pytest.mark.parametrize("request_is_ours", [False, True])
def test_an_agreed_field_replaces_the_ratio_in_both_directions(excess_db, request_is_ours):
    pair = [brazilian(**LTE), argentine(**LTE)]
    request, other = reversed(pair) if request_is_ours else pair
    rules = agreed(line_dbuvm=field_on_the_line(request) - excess_db)
    result = studied([request], [other], rules=rules, request_is_ours=request_is_ours)
    assert [c.kind for c in result.conflicts] == ["field-strength"] * (excess_db > 0)
    assert result.line_fields[0].field_dbuvm == pytest.approx(field_on_the_line(request), abs=0.15)


def test_the_field_some_way_inside_has_its_own_limit_and_a_cure():
    pair = [brazilian(**LTE)], [argentine(**LTE)]
    (strict,) = studied(*pair, rules=agreed(line_dbuvm=140, inner_km=6, inner_dbuvm=0)).conflicts
    assert (strict.inside_km, strict.victim) == (6, "ours")
    assert strict.field_dbuvm < field_on_the_line(pair[0][0]) - 10
    rules = agreed(line_dbuvm=140, inner_km=6, inner_dbuvm=strict.field_dbuvm - 2.5)
    cures = studied(*pair, rules=rules, cures=True).full_cures
    assert 3 in [cure.changes[0].less_power_db for cure in cures]


@pytest.mark.parametrize("other", [{"PS": "Outra Ltda."}, {"PC": "UMTS", "BW": 5}])
def test_an_agreement_covers_no_other_operator_or_technology(other):
    result = studied([brazilian(**LTE | other)], [argentine(**LTE)], rules=agreed(line_dbuvm=140))
    assert {conflict.kind for conflict in result.conflicts} == {"co-channel"}
