import csv
import json

import numpy as np
import pytest

from bot.study import Ground, Screening, screen
from config.countries import Country
from config.model import UserError
from config.study import StudySettings
from tests.paths import DATA
from tests.study.reference import msi
from tests.study.sites import (
    COLONIA,
    FLAT,
    OMNI,
    RULES,
    altered,
    argentine,
    away,
    brazilian,
    codes,
    screened,
    station,
)

ARGENTINA = Country.ARGENTINA
# A border along the meridian 57° W, for distances that can be set exactly.
MERIDIAN = {"type": "LineString", "coordinates": [[-57, -29.0], [-57, -30.5]]}
ON_MERIDIAN = (-29.75, -57)


def rows(name):
    with (DATA / "geo" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def own_lines(folder, *features):
    collection = {"features": [{"properties": p, "geometry": g} for p, g in features]}
    (folder / "lines.geojson").write_text(json.dumps(collection))
    return Ground.load(StudySettings(borders="lines.geojson"), folder)


@pytest.fixture
def straight(tmp_path):
    return own_lines(tmp_path, ({"pair": "ARG-BRA"}, MERIDIAN))


def east_of_meridian(km, **fields):
    return brazilian(away(ON_MERIDIAN, 90, km), **{"ACU": 270} | fields)


@pytest.mark.parametrize("row", rows("border_levels.csv"), ids=lambda row: row["LOC"])
def test_the_level_on_the_line_agrees_with_the_reference_program(row):
    radio = {symbol: float(row[symbol]) for symbol in ("POT", "G", "TE", "ACU", "AH", "HA")}
    site = brazilian((float(row["LAT"]), float(row["LON"])), SUB=(1805, 1850), **radio)
    found = screened(site)[row["neighbour"]]
    assert found.level_dbm == pytest.approx(float(row["level_dbm"]), abs=0.21)
    assert found.distance_km == pytest.approx(float(row["distance_km"]), rel=0.005, abs=0.02)


@pytest.mark.parametrize("row", rows("zone_points.csv"), ids=lambda row: row["name"])
def test_the_zone_contradicts_no_official_outline(row):
    place = float(row["lat"]), float(row["lon"])
    site = station(place, ADM=row["country"], PS="Operador", LOC=row["name"], ACU=0, POT=-40)
    found = screened(site).get(Country(row["neighbour"]))
    assert (found.zone if found else "out") == {"yes": "in", "no": "out"}[row["in_zone"]]
    if found and row["distance_to_border_line_km"]:
        expected_km = float(row["distance_to_border_line_km"])
        assert found.distance_km == pytest.approx(expected_km, abs=float(row["tolerance_km"]))


@pytest.mark.parametrize(
    ("km", "zone"), [(4.99, "in"), (5.01, "undetermined"), (6.99, "undetermined"), (7.01, "out")]
)
def test_a_quiet_sector_is_coordinated_for_its_zone_alone(straight, km, zone):
    found = screened(east_of_meridian(km, POT=-20), straight)[ARGENTINA]
    assert (found.zone, found.required) == (zone, zone != "out")


def test_the_administrations_own_bank_leaves_no_doubt(tmp_path):
    bank = {"country": "B", "neighbour": "ARG"}
    ground = own_lines(tmp_path, ({"pair": "BRA-ARG"}, MERIDIAN), (bank, MERIDIAN))
    assert screened(east_of_meridian(5.01), ground)[ARGENTINA].zone == "out"


@pytest.mark.parametrize(("excess_db", "required"), [(-0.2, False), (0.2, True)])
def test_outside_the_zone_the_reference_level_decides(excess_db, required):
    # The reference program gives this sector -110.2 dBm at 26 dBW, 17 km from Uruguay.
    site = brazilian((-30.825, -55.34944), SUB=(1805, 1850), POT=26 + 8.2 + excess_db, **OMNI)
    result = screen([site], RULES, FLAT, draw=False)
    assert result.required is required
    assert result.countries == ({Country.URUGUAY} if required else set())


def test_a_mast_at_the_line_gives_the_free_space_level(straight):
    # With no directivity, the nearest point is the loudest: 30 m away and 37 m below.
    site = east_of_meridian(0.03, pattern=msi(lambda _: 0))
    free_space_db = 32.45 + 20 * np.log10(1975 * np.hypot(0.030, 0.037))
    level_dbm = screened(site, straight)[ARGENTINA].level_dbm
    assert level_dbm == pytest.approx(28.5 + 32.15 - free_space_db, abs=0.2)


@pytest.mark.parametrize("height_m", [2, 8, 8.5, 40, 150])
def test_the_signal_never_weakens_as_the_mast_comes_nearer(straight, height_m):
    sites = [
        east_of_meridian(km, HA=height_m, pattern=msi(lambda _: 0))
        for km in (1.2, 1.01, 0.99, 0.7, 0.3, 0.1)
    ]
    levels_dbm = [screened(site, straight)[ARGENTINA].level_dbm for site in sites]
    assert levels_dbm == sorted(levels_dbm)


def test_a_supplied_pattern_turns_with_the_sector(straight):
    notched = msi(lambda deg: 18 if 5 <= deg <= 175 else 0)  # deaf on its right
    north, south = (
        screened(east_of_meridian(10, ACU=azimuth, pattern=notched), straight)[ARGENTINA]
        for azimuth in (0, 180)
    )
    assert north.level_dbm - south.level_dbm == pytest.approx(18, abs=0.11)


def test_a_file_that_is_no_pattern_is_reported_and_the_default_serves():
    result = screen([brazilian(pattern=b"%PDF-1.7")], RULES, FLAT, draw=False)
    assert "unreadable-pattern" in codes(result.warnings)
    assert result.sectors[0].neighbours[0] == screened(brazilian())[ARGENTINA]


def test_downtilt_is_downward_whatever_its_sign():
    negative, positive = (screened(brazilian(TE=4 * sign, TM=2 * sign)) for sign in (-1, 1))
    assert negative == positive != screened(brazilian())


def test_each_piece_of_advice_is_the_least_that_stays_under_the_reference(straight):
    site = east_of_meridian(9)
    tilt, power, turn = screen([site], RULES, straight, draw=False).sectors[0].advice
    turned_less_deg = turn.azimuth_deg + (10 if 90 < turn.azimuth_deg < 270 else -10)
    one_step_less = (
        tilt.model_copy(update={"more_tilt_deg": tilt.more_tilt_deg - 1}),
        power.model_copy(update={"less_power_db": power.less_power_db - 1}),
        turn.model_copy(update={"azimuth_deg": turned_less_deg % 360}),
    )
    for enough, too_little in zip((tilt, power, turn), one_step_less, strict=True):
        assert not screened(altered(site, enough), straight)[ARGENTINA].required
        assert screened(altered(site, too_little), straight)[ARGENTINA].required


def test_a_suppression_keeps_its_place_and_needs_nothing():
    gone = brazilian(A="SUP", POT=None, ACU=None, PC=None)
    result = screen([gone, brazilian()], RULES, FLAT)
    assert [sector.required for sector in result.sectors] == [False, True]
    assert Screening.model_validate_json(result.model_dump_json()) == result
    assert not screen([gone], RULES, FLAT).required


def test_a_link_abroad_can_make_coordination_necessary_far_from_the_line():
    site = brazilian((-29.95, -56.80), ACU=315, POT=20, HA=60)
    dish = {"PC": "P2P", "SUB": (2150, 2160), "RX": 1980, "BW": 3.5, "PIM": -110, "G": 28, "AH": 6}
    link = argentine(**dish, ACU=133, TE=0, HA=60)
    assert not screen([site], RULES, FLAT, draw=False).required
    result = screen([site], RULES, FLAT, [link, argentine()], draw=False)
    assert (result.required, result.countries) == (True, {ARGENTINA})
    assert [each.label for each in result.disturbed_links] == ["PDL01/133°"]


def test_the_shore_of_the_plata_is_in_the_zone_and_the_result_says_why():
    site = station(COLONIA, ADM="URG", PS="Oriental", LOC="Colonia", **OMNI)
    result = screen([site], RULES, FLAT, draw=False)
    assert result.sectors[0].neighbours[0].zone == "in"
    assert {"plata", "water-fit", "flat"} <= set(codes(result.assumptions))
    assert codes(result.warnings) == ["omnidirectional"]


@pytest.mark.parametrize(
    ("properties", "geometry", "cause"),
    [
        ({}, MERIDIAN, "'pair' is missing"),
        ({"pair": "ARG-CHL"}, MERIDIAN, "CHL"),
        ({"pair": "ARG-BRA"}, {"type": "Point", "coordinates": [-57, -29]}, "holds a Point"),
        ({"pair": "ARG-BRA"}, MERIDIAN | {"coordinates": [[5e5, 67e5], [5e5, 68e5]]}, "WGS84"),
    ],
)
def test_bad_border_lines_are_refused_with_the_cause(tmp_path, properties, geometry, cause):
    with pytest.raises(UserError, match=cause):
        own_lines(tmp_path, (properties, geometry))


@pytest.mark.parametrize("setting", ["terrain", "curve_tables", "borders"])
def test_a_missing_file_is_named_by_its_place_in_the_desk(tmp_path, setting):
    with pytest.raises(UserError, match=str(tmp_path / "absent")):
        Ground.load(StudySettings(**{setting: "absent"}), tmp_path)
