"""Each criterion, on cases simple enough to work by hand, just either side of its limit."""

import numpy as np
import pytest

from tests.study.reference import line_of_sight_db
from tests.study.sites import OMNI, ON_THE_LINE, argentine, away, brazilian, codes, harm, studied

either_side = pytest.mark.parametrize("excess_db", [-0.15, 0.15])

# Two masts of one height, 2 km apart, facing each other with no tilt.
NORTH, SOUTH = away(ON_THE_LINE, 0, 1), away(ON_THE_LINE, 180, 1)
GAIN_DBI = 17.15


def facing(ours, theirs):
    return argentine(NORTH, ACU=180, TE=0, **ours), brazilian(SOUTH, ACU=0, TE=0, **theirs)


def erp_for(level_dbm, frequency_mhz, time_pct=10, gain_dbi=GAIN_DBI):
    return level_dbm + line_of_sight_db(2, frequency_mhz, time_pct) - gain_dbi - 32.15


def assert_margin(result, kind, victim, excess_db):
    found = [m for m in result.conflicts + result.passes if (m.kind, m.victim) == (kind, victim)]
    assert [margin in result.conflicts for margin in found] == [excess_db > 0]
    assert found[0].margin_db == pytest.approx(-excess_db, abs=0.11)
    return found[0]


def same_mast(ours, theirs):
    """Our cell is under 1 km, where loss has no time percentage: only the powers differ."""
    request = [brazilian(ON_THE_LINE, **OMNI, **fields) for fields in theirs]
    return request, [argentine(ON_THE_LINE, POT=-25, **OMNI, **ours)]


@either_side
def test_the_wanted_signal_must_be_17_db_above_the_other(excess_db):
    result = studied(*same_mast({}, [{"POT": -25 - 17 + excess_db}]))
    assert assert_margin(result, "co-channel", "ours", excess_db).clause == "5.6.3.1"


@either_side
def test_the_sectors_of_a_request_add_up(excess_db):
    antennas = [{"POT": -25 - 17 - 3.01 + excess_db, "HA": metres} for metres in (40, 40.01)]
    result = studied(*same_mast({}, antennas))
    assert len(assert_margin(result, "co-channel", "ours", excess_db).interferers) == 2 * (
        excess_db > 0
    )


@either_side
def test_a_wide_carrier_counts_by_its_share_in_the_channel(excess_db):
    # 200 kHz of 5 MHz is -13.98 dB.
    umts = {"PC": "UMTS", "FREQ": [1977.5], "POT": -25 - 17 + 13.98 + excess_db}
    result = studied(*same_mast({"FREQ": [1975.4]}, [umts]))
    assert assert_margin(result, "co-channel", "ours", excess_db).frequency_mhz == 1975.4


@either_side
def test_narrow_carriers_add_up_in_a_wide_channel_wherever_it_may_lie(excess_db):
    # A 5 MHz channel can hold the first two, 4.6 MHz apart, but never the third.
    gsm = {"FREQ": [1976.0, 1980.6, 1989.0], "POT": -25 - 17 - 3.01 + excess_db}
    assert_margin(studied(*same_mast({"PC": "UMTS"}, [gsm])), "co-channel", "ours", excess_db)


@either_side
def test_harm_to_the_new_station_is_a_conflict_too(excess_db):
    request = [brazilian(ON_THE_LINE, POT=-25, **OMNI)]
    register = [argentine(ON_THE_LINE, POT=-25 - 17 + excess_db, **OMNI)]
    assert_margin(studied(request, register), "co-channel", "theirs", excess_db)
    assert_margin(studied(request, register, request_is_ours=True), "co-channel", "ours", excess_db)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"CC": [740]}, {"CC": [741]}),
        ({"SUB": (1960, 1975)}, {"SUB": (1975, 1990)}),
        ({"PC": "CDMA", "NCP": [925]}, {"PC": "CDMA", "NCP": [950]}),
    ],
)
def test_channels_that_only_touch_do_not_conflict(ours, theirs):
    result = studied([brazilian(**theirs)], [argentine(**ours)])
    assert (result.verdict, result.passes) == ("clear", ())


@either_side
@pytest.mark.parametrize("victim", ["ours", "theirs"])
def test_an_argentine_downlink_meets_a_brazilian_uplink(excess_db, victim):
    pcs = {"PC": "GSM", "SUB": (1930, 1945), "POT": erp_for(-102 + excess_db, 1930)}
    argentina, brazil = facing(pcs, {"PC": "UMTS", "SUB": (2120, 2135)})
    request, register = (argentina, brazil) if victim == "ours" else (brazil, argentina)
    result = studied([request], [register])
    assert assert_margin(result, "base-to-base", victim, excess_db).clause == "4.7.2"


UMTS = {"PC": "UMTS", "SUB": (2120, 2135), "FREQ": [2122.5]}  # it listens on 1930-1935


def beside_an_uplink(centre_mhz, level_dbm):
    gsm = {"SUB": (1930, 1990), "FREQ": [centre_mhz], "POT": erp_for(level_dbm, centre_mhz)}
    ours, theirs = facing(gsm, UMTS)
    return studied([theirs], [ours])


@pytest.mark.parametrize(
    ("centre_mhz", "level_dbm", "kinds"),
    [
        (1932.4, -30, ["base-to-base"]),
        (1940.0, -30, ["adjacent-channel"]),
        (1945.0, -50, ["adjacent-channel"]),  # its edge is 9.9 MHz away
        (1945.2, -50, []),
        (1945.2, -30, ["blocking"]),
        (1979.8, -30, ["blocking"]),  # band 1 ends at 1980
        (1980.2, -30, []),
    ],
)
def test_a_pair_of_bases_is_reported_once_by_its_worst_kind(centre_mhz, level_dbm, kinds):
    assert [c.kind for c in beside_an_uplink(centre_mhz, level_dbm).conflicts] == kinds


@either_side
def test_the_adjacent_channel_counts_42_and_a_half_db_weaker(excess_db):
    result = beside_an_uplink(1940, -102 + 42.5 + excess_db)
    assert_margin(result, "adjacent-channel", "theirs", excess_db)


@either_side
def test_a_base_is_blocked_above_minus_43_dbm_anywhere_in_its_uplink_band(excess_db):
    assert_margin(beside_an_uplink(1970, -43 + excess_db), "blocking", "theirs", excess_db)


def test_a_conflict_says_which_receive_band_it_assumed():
    lte = {"ADM": "URG", "PC": "LTE", "SUB": (2120, 2130), "FREQ": [2125], "BW": 10}
    ours, theirs = facing({"SUB": (1930, 1945), "FREQ": [1935]}, lte)
    result = studied([theirs], [ours])
    assert result.conflicts[0].assumed_receive_band == (1930, 1940)
    assert "several-uplinks" in codes(result.assumptions)


@pytest.mark.parametrize(("channel", "warned"), [(741, ["1975.8"]), (742, [])])
def test_gsm_carriers_200_khz_apart_draw_a_warning(channel, warned):
    result = studied([brazilian(CC=[740])], [argentine(CC=[channel])])
    assert [n.values["what"] for n in result.warnings if n.code == "next-gsm-channel"] == warned


def test_one_antenna_and_carrier_radiates_once_however_often_it_is_listed():
    lte = {"PC": "LTE", "FREQ": [1980], "BW": 10}
    once = studied([brazilian(**lte)], [argentine(**lte)])
    twice = studied([brazilian(**lte), brazilian(**lte | {"PC": "NR"})], [argentine(**lte)] * 2)
    assert [c.margin_db for c in twice.conflicts] == [c.margin_db for c in once.conflicts]
    assert "twins" in codes(twice.warnings)


@either_side
@pytest.mark.parametrize(
    ("technology", "limit_dbm", "clause"),
    [("FHSS", -90, "5.6.3.2.1"), ("DECT", -83, "5.6.3.2.2"), ("PHS", -95, "5.6.3.2.3")],
)
def test_fixed_access_has_a_level_for_each_technology(technology, limit_dbm, clause, excess_db):
    system = {"PC": technology, "SUB": (1910, 1920)}
    ours, theirs = facing(system, system | {"POT": erp_for(limit_dbm + excess_db, 1910)})
    result = studied([theirs], [ours])
    assert assert_margin(result, "fixed-access", "ours", excess_db).clause == clause
    assert "unlike-technologies" not in codes(result.warnings)


@either_side
def test_unlike_fixed_access_is_measured_in_the_victims_bandwidth_and_flagged(excess_db):
    erp_dbw = erp_for(-95 + excess_db, 1910) - 10 * np.log10(0.3 / 1.728)
    band = {"SUB": (1910, 1920)}
    ours, theirs = facing({"PC": "PHS", **band}, {"PC": "DECT", "POT": erp_dbw, **band})
    result = studied([theirs], [ours])
    assert_margin(result, "fixed-access", "ours", excess_db)
    assert "unlike-technologies" in codes(result.warnings)


DISH = {"PC": "P2P", "SUB": (2170, 2180), "RX": 1980, "BW": 3.5, "G": 28, "AH": 6}


@either_side
@pytest.mark.parametrize("victim", ["ours", "theirs"])
def test_a_link_admits_its_own_level(excess_db, victim):
    erp_dbw = erp_for(-96 + excess_db, 1975, time_pct=20, gain_dbi=30.15)
    link, base = facing(DISH | {"PIM": -96}, {"POT": erp_dbw})
    request, register = (base, link) if victim == "ours" else (link, base)
    assert assert_margin(studied([request], [register]), "link", victim, excess_db).limit_dbm == -96


def test_a_link_that_faces_away_is_sheltered_by_its_antenna():
    link, base = facing(DISH | {"PIM": -96}, {})
    turned = argentine(NORTH, ACU=360, TE=0, PIM=-96, **DISH)
    ahead, behind = (harm(studied([base], [each]), "ours")[0] for each in (link, turned))
    assert ahead.level_dbm - behind.level_dbm == pytest.approx(25, abs=0.11)


def test_a_link_that_states_no_level_gets_the_reference_and_a_warning():
    link, base = facing(DISH, {})
    result = studied([base], [link])
    assert (result.conflicts[0].limit_dbm, codes(result.warnings)) == (-102, ["no-pim"])


@pytest.mark.parametrize(
    ("code", "what"),
    [
        ({"BSIC": 0}, "BSIC 0"),
        ({"PC": "CDMA", "PSN": 12}, "PSN 12"),
        ({"PC": "TDMA", "DCC": 3}, "DCC 3"),
        ({"PC": "LTE", "PCI": 301}, "PCI 301"),
    ],
)
def test_the_same_code_draws_a_warning_only_on_a_shared_channel(code, what):
    def warned(centre_mhz):
        ours, theirs = facing(code | {"FREQ": [1978]}, code | {"FREQ": [centre_mhz]})
        return [note.values["what"] for note in studied([theirs], [ours]).warnings]

    assert (warned(1978), warned(1987)) == ([what], [])
