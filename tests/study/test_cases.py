"""Requests on today's networks, through the commands of a real desk."""

import pytest

from bot.app.views.studies import read_stations
from bot.cli.common import read_files
from tests.desks import Office
from tests.paths import DATA
from tests.study.sites import RULES, studied, with_rules

CASES = DATA / "study"
SETTINGS = """
[desk]
operator = "Nosotros S.A."
country = "{country}"
prefix = "NOS"
address = "coordinacion@nosotros.example"
staff = ["espectro@nosotros.example"]

[mail]
transport = "folder"

[administration]
email = ["frontera@administracion.example"]
"""


@pytest.fixture
def desk_with(tmp_path):
    def make(*registers):
        country = registers[0].read_text(encoding="utf-8").splitlines()[1].partition(";")[0]
        office = Office(tmp_path / "desk", SETTINGS.format(country=country))
        office.now = None
        for register in registers:
            office.do("stations", "import", register)
        return office

    return make


@pytest.fixture
def study(desk_with):
    def run(name):
        office = desk_with(CASES / name / "register.csv")
        return office.json("study", CASES / name / "request.csv")

    return run


def stations(name, file):
    return read_stations(read_files([CASES / name / file]), RULES)


def with_values(station, **values):
    return station.model_copy(update={"sector": station.sector.model_copy(update=values)})


def test_a_downlink_beside_our_uplink_is_a_conflict(study):
    (conflict,) = study("adjacent-channel")["conflicts"]
    assert (conflict["kind"], conflict["victim"]) == ("adjacent-channel", "ours")
    assert conflict["margin_db"] == pytest.approx(-102 - (-35.1 - 42.5), abs=0.5)


def test_a_change_that_only_lowers_power_is_clear_and_the_old_harm_is_shown(study):
    result = study("lower-power")
    assert (result["verdict"], len(result["existing"])) == ("clear", 6)
    assert all(each["margin_before_db"] < 0 and each["message"] for each in result["existing"])


def test_an_infill_site_answers_only_for_the_area_that_it_serves(study):
    lost = [c["lost_km2"] for c in study("infill")["conflicts"] if c["victim"] == "theirs"]
    assert 0 < sum(lost) < 2


def test_an_azimuth_of_360_on_a_panel_is_at_least_north(office):
    north, either = (
        office.json("screen", CASES / "azimuth-360" / f) for f in ("az0.csv", "az360.csv")
    )
    level, other = (each["sectors"][0]["neighbours"][0]["level_dbm"] for each in (north, either))
    assert (level, either["required"]) == (pytest.approx(-97.0, abs=0.11), True)
    assert other >= level
    assert any("north or omnidirectional" in warning for warning in either["warnings"])


def test_mechanical_tilt_is_the_same_with_the_default_pattern_and_with_a_file_of_its_shape():
    (plain,), register = (stations("mechanical-tilt", f) for f in ("cured.csv", "register.csv"))
    pattern = (CASES / "mechanical-tilt" / "same-shape.msi").read_bytes()
    down_to_102 = with_rules(wide_carriers={"technologies": []})  # or both pass by far
    default, measured = (
        studied([each], register, rules=down_to_102).conflicts[0].margin_db
        for each in (plain, plain.model_copy(update={"pattern": pattern}))
    )
    assert measured == pytest.approx(-3.6, abs=0.5)
    assert default == pytest.approx(measured, abs=0.5)


def test_tilts_of_opposite_signs_draw_a_warning_and_the_worse_reading(study):
    (request,), register = (stations("tilt-signs", f) for f in ("request.csv", "register.csv"))
    added = studied([with_values(request, mechanical_tilt_deg=4)], register)
    result = study("tilt-signs")
    assert any("opposite signs" in warning for warning in result["warnings"])
    assert "ours" in {c["victim"] for c in result["conflicts"]} - {
        c.victim for c in added.conflicts
    }


def test_argentina_does_not_listen_on_the_uplink_of_band_1(study):
    assert study("aws-uplink")["verdict"] == "clear"


def test_a_cure_that_ruins_a_sector_is_not_offered(study):
    result = study("useless-cure")
    assert result["verdict"] == "conflict"
    assert not [c for s in result["suggestions"] for c in s["changes"] if c["less_power_db"] > 10]
    costs = [cost for each in result["suggestions"] for cost in each["costs"]]
    assert all(cost["served_after_km2"] >= cost["served_before_km2"] / 2 for cost in costs)


def test_land_and_water_are_counted_apart(study):
    conflicts = study("open-water")["conflicts"]
    assert conflicts
    assert all(0 < c["lost_km2"] < c["lost_water_km2"] / 3 for c in conflicts)


def test_a_second_carrier_on_an_antenna_does_not_replace_the_first(desk_with):
    folder = CASES / "second-carrier"
    office = desk_with(folder / "first.csv", folder / "second.csv", folder / "first.csv")
    assert len(office.json("stations", "list")) == 2
    assert office.json("study", folder / "request.csv")["verdict"] == "conflict"
