from dataclasses import replace

import numpy as np
import pytest

from bot.study import Ground, screen
from bot.study.radio.grid import Points
from bot.study.radio.levels import Levels
from bot.study.radio.sectors import Roster
from bot.study.radio.terrain_inputs import Receivers, over_terrain
from config.model import UserError
from config.study import StudySettings
from propagation import p1546
from tests.paths import REFERENCE, needs_reference_data
from tests.study.reference import level_dbm
from tests.study.sites import (
    COLONIA,
    FLAT,
    LIBRES,
    RULES,
    URUGUAIANA,
    argentine,
    away,
    brazilian,
    codes,
    harm,
    screened,
    station,
    studied,
)

SIDE = 601
LAT, LON = np.linspace(-29, -30, SIDE)[:, None], np.linspace(-58, -57, SIDE)
BEHIND = (-29.82, -57.04)  # 9 km inside Brazil
TABLES = REFERENCE / "propagation" / "official" / "p1546_curve_tables.csv"


def terrain(folder, height_m):
    (folder / "tiles").mkdir(exist_ok=True)
    np.broadcast_to(height_m, (SIDE, SIDE)).astype(">i2").tofile(folder / "tiles" / "S30W058.hgt")
    return Ground.load(StudySettings(terrain="tiles"), folder)


def km_from(place):
    return np.hypot((LAT - place[0]) * 110.85, (LON - place[1]) * 96.7)


def on_the_line_dbm(site, ground):
    return screened(site, ground)["ARG"].level_dbm


def test_level_terrain_gives_the_flat_result(tmp_path):
    site = brazilian(BEHIND)
    level = on_the_line_dbm(site, terrain(tmp_path, 70))
    assert level == pytest.approx(on_the_line_dbm(site, FLAT), abs=0.21)


def test_a_mast_on_a_hill_is_as_loud_as_one_that_much_taller(tmp_path):
    hill = terrain(tmp_path, np.where(km_from(BEHIND) < 0.5, 170, 70))
    on_hill = on_the_line_dbm(brazilian(BEHIND, CT=170), hill)
    assert on_hill == pytest.approx(on_the_line_dbm(brazilian(BEHIND, HA=140), FLAT), abs=0.3)


def test_a_ridge_shields_the_line(tmp_path):
    ridge = terrain(tmp_path, np.where(abs(km_from(BEHIND) - 7) < 0.4, 270, 70))
    site = brazilian(BEHIND)
    assert on_the_line_dbm(site, ridge) < on_the_line_dbm(site, FLAT) - 15


def test_a_ridge_shields_a_base_from_another(tmp_path):
    pair = [brazilian(BEHIND, PC="UMTS", SUB=(2120, 2135))], [argentine(SUB=(1930, 1945))]
    ridge = terrain(tmp_path, np.where(abs(km_from(BEHIND) - 7) < 0.4, 270, 70))
    shielded, in_sight = (harm(studied(*pair, g), "theirs")[0] for g in (ridge, FLAT))
    assert shielded.level_dbm < in_sight.level_dbm - 25


def test_a_study_over_level_terrain_gives_the_flat_margins(tmp_path):
    pair = [brazilian(URUGUAIANA, POT=10)], [argentine(LIBRES, POT=10)]
    level, flat = (studied(*pair, ground).conflicts for ground in (terrain(tmp_path, 70), FLAT))
    assert [c.margin_db for c in level] == pytest.approx([c.margin_db for c in flat], abs=0.21)


def test_voids_missing_tiles_and_a_doubtful_ground_height_are_reported(tmp_path):
    ground = terrain(tmp_path, np.where(km_from(away(BEHIND, 340, 4)) < 1, -32768, 150))
    result = screen([brazilian(BEHIND, CT=70)], RULES, ground, draw=False)
    notes = {note.code: note.values for note in result.warnings}
    assert set(notes) == {"ground-mismatch", "missing-tiles", "voids"}
    assert "S31W058" in notes["missing-tiles"]["tiles"]
    assert "terrain" in codes(result.assumptions)


def test_a_mast_beyond_the_tiles_stands_on_flat_ground_and_is_reported(tmp_path):
    site = brazilian((-30.88, -55.525))
    result = screen([site], RULES, terrain(tmp_path, 70), draw=False)
    assert result.sectors[0].neighbours[0] == screened(site)["URG"]
    assert result.warnings[0].values == {"tiles": "S31W056"}


def test_a_damaged_tile_stops_the_study_and_is_named(tmp_path):
    (tmp_path / "S30W058.hgt.gz").write_bytes(b"not a tile")
    with pytest.raises(UserError, match=r"S30W058\.hgt\.gz"):
        screened(brazilian(), Ground.load(StudySettings(terrain="."), tmp_path))


def test_a_radial_gives_each_receiver_the_inputs_of_its_own_profile():
    km = (np.arange(1, 400) / 64) ** 2
    ground_m = 200 + 60 * np.sin(km / 1.3) + 35 * np.sin(km / 0.4)
    paths = p1546.Paths(
        distance_km=km, frequency_mhz=1805, time_pct=10, tx_height_m=40, rx_height_m=3
    )
    receivers = Receivers(km, ground_m[None], np.zeros(len(km), int), np.arange(len(km)))
    together = p1546.basic_loss(over_terrain(paths, receivers)).db
    for end in range(64, len(km), 7):
        own = km[: end + 1] - km[0], ground_m[: end + 1]
        alone = p1546.with_terrain(replace(paths, distance_km=km[end]), *own)
        assert together[end] == pytest.approx(p1546.basic_loss(alone).db, abs=0.2)


@pytest.mark.parametrize("tables", [None, pytest.param(TABLES, marks=needs_reference_data)])
def test_levels_across_the_plata_agree_with_a_path_by_path_calculation(tables):
    site = station(COLONIA, ADM="URG", PS="Oriental", LOC="Colonia", ACU=240, SUB=(1937, 1945))
    ground = Ground.load(StudySettings(curve_tables=tables), REFERENCE)
    places = [away(COLONIA, deg, km) for deg in range(0, 360, 10) for km in (3, 12, 40, 60)]
    lat, lon = np.array(places).T
    levels = Levels(RULES.study, ground)
    found = levels.at(Roster(RULES).form([site], "ours")[0], Points(lat, lon), levels.interfering)
    expected = level_dbm(site, lat, lon, 10, wet=True, curves=ground.curves)
    assert found == pytest.approx(expected, abs=0.5)
    assert (expected - level_dbm(site, lat, lon, 10)).max() > 20


def test_fifty_kilometres_of_water_do_not_shelter_buenos_aires():
    colonia = station(COLONIA, ADM="URG", PS="Oriental", LOC="Colonia", ACU=250)
    result = studied([colonia], [argentine((-34.6037, -58.3816), ACU=250)])
    (loss,) = harm(result, "ours")
    place = np.array([[loss.lat_deg], [loss.lon_deg]])
    assert loss.level_dbm == pytest.approx(level_dbm(colonia, *place, 10, wet=True)[0], abs=0.5)
    assert "water-fit" in codes(result.assumptions)
