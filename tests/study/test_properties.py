"""What must hold of any study."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.app.views.studies import read_stations
from tests.samples import workbook
from tests.study.sites import (
    LIBRES,
    RULES,
    URUGUAIANA,
    argentine,
    away,
    brazilian,
    cured,
    harm,
    studied,
)

CARRIERS = [
    {"SUB": (1975, 1990), "PR": "4/12", "BSIC": 1},
    {"SUB": (1930, 1990), "CC": [740, 745], "PR": "4/12", "BSIC": 2},
    {"SUB": (1930, 1990), "PC": "LTE", "FREQ": [1980], "BW": 10},
    {"SUB": (1930, 1990), "PC": "LTE", "FREQ": [1940], "BW": 20},
    {"SUB": (2120, 2135), "PC": "UMTS"},
    {"SUB": (2110, 2150), "PC": "NR", "FREQ": [2120], "BW": 20},
]


def sectors(make, town, inland_deg, farthest_km=15):
    return st.builds(
        lambda km, carrier, **fields: make(away(town, inland_deg, km), **carrier, **fields),
        km=st.integers(0, farthest_km),
        carrier=st.sampled_from(CARRIERS),
        ACU=st.integers(0, 359),
        POT=st.integers(5, 30),
        TE=st.integers(0, 8),
        TM=st.integers(-2, 3),
    )


theirs, ours = sectors(brazilian, URUGUAIANA, 140), sectors(argentine, LIBRES, 320)


def margins(result, victim):
    return {(c.kind, c.station): c.margin_db for c in harm(result, victim)}


@settings(max_examples=15)
@given(theirs, ours, st.floats(0.5, 15))
def test_more_power_never_clears_the_harm_that_a_sector_does(request, station, more_db):
    louder = request.sector.model_copy(update={"erp_dbw": request.sector.erp_dbw + more_db})
    before = margins(studied([request], [station]), "ours")
    after = margins(studied([request.model_copy(update={"sector": louder})], [station]), "ours")
    for conflict, margin_db in before.items():
        assert after[conflict] == pytest.approx(margin_db - more_db, abs=0.11)


@settings(max_examples=15)
@given(theirs, ours)
def test_both_desks_find_the_same_conflicts(request, station):
    incoming, outgoing = studied([request], [station]), studied([station], [request])
    assert margins(incoming, "ours") == margins(outgoing, "theirs")
    assert margins(incoming, "theirs") == margins(outgoing, "ours")


@settings(max_examples=10)
@given(theirs, ours, st.integers(737, 810))
def test_stating_channels_is_never_worse_than_the_worst_case(request, station, channel):
    def on(*channels):
        place, aim = (request.sector.lat_deg, request.sector.lon_deg), request.sector.azimuth_deg
        return margins(studied([brazilian(place, ACU=aim, CC=channels)], [station]), "ours")

    unstated = on()
    assert all(
        unstated[conflict] <= margin_db + 0.11 for conflict, margin_db in on(channel).items()
    )


def several(each, most):
    return st.lists(each, min_size=2, max_size=most)


@settings(max_examples=10)
@given(several(theirs, 3), several(ours, 3), several(theirs, 2), st.floats(0.5, 10))
def test_more_power_never_helps_a_victim_among_many(request, register, network, more_db):
    first = request[0].sector
    louder = request[0].model_copy(
        update={"sector": first.model_copy(update={"erp_dbw": first.erp_dbw + more_db})}
    )
    before, after = (
        margins(studied(each, register, network=network), "ours")
        for each in (request, [louder, *request[1:]])
    )
    for (kind, station), margin_db in before.items():
        assert min(db for (_, name), db in after.items() if name == station) <= margin_db, kind


@settings(max_examples=8)
@given(several(theirs, 3), several(ours, 4), several(theirs, 2), st.randoms(use_true_random=False))
def test_the_order_of_the_rows_changes_nothing(request, register, network, dice):
    def outcome(request, register, network):
        result = studied(request, register, network=network, cures=True)
        changes = [
            {c.model_copy(update={"number": 0}) for c in s.changes} for s in result.suggestions
        ]
        return result.conflicts, result.existing, result.passes, changes

    shuffled = (dice.sample(rows, len(rows)) for rows in (request, register, network))
    assert outcome(*shuffled) == outcome(request, register, network)


@settings(max_examples=8)
@given(several(theirs, 3), several(ours, 3))
def test_swapping_roles_mirrors_the_result_of_whole_networks(request, register):
    incoming, outgoing = studied(request, register), studied(register, request)
    assert margins(incoming, "ours") == pytest.approx(margins(outgoing, "theirs"), abs=0.11)
    assert margins(incoming, "theirs") == pytest.approx(margins(outgoing, "ours"), abs=0.11)


@settings(max_examples=12)
@given(
    st.lists(sectors(brazilian, URUGUAIANA, 140, 30), min_size=1, max_size=3),
    several(ours, 3),
    st.lists(theirs, max_size=1),
)
def test_every_cure_does_what_it_says_when_it_is_sent_as_a_form(request, register, network):
    for suggestion in studied(request, register, network=network, cures=True).suggestions:
        form = workbook([each.sector for each in cured(request, suggestion.changes)])
        again = studied(read_stations([("form.xlsx", form)], RULES), register, network=network)
        assert len(again.conflicts) == suggestion.remaining
        assert all(c.served_after_km2 >= c.served_before_km2 / 2 for c in suggestion.costs)
