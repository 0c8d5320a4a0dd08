"""The validation data of ITU-R Study Group 3, from terrain profile to loss."""

import numpy as np
import pytest

from propagation import p452, p1546
from propagation.p1546 import Area
from tests.paths import needs_reference_data
from tests.propagation.vectors import OFFICIAL, TABLES, rows_of

pytestmark = needs_reference_data

# By coverage code: the area, and its clutter height where the file gives none.
COVER = {
    "1": (Area.SEA, 10),
    "2": (Area.RURAL, 10),
    "3": (Area.SUBURBAN, 10),
    "4": (Area.URBAN, 15),
    "5": (Area.DENSE_URBAN, 20),
}
WATER_CODES = ("1", "3")


def section(lines, name):
    markers = [cells[0].lower() for cells in lines]
    start, end = (markers.index(f"{{{edge} of {name}}}") for edge in ("begin", "end"))
    return [cells for cells in lines[start + 1 : end] if any(cells[2:])]


def surroundings(sample, *, is_first):
    area, usual_m = COVER.get(sample[2], (Area.SUBURBAN, 0))
    return area, float(sample[3] or (0 if is_first and area == Area.RURAL else usual_m))


def sea_fraction(km, samples):
    owned_km = np.diff([0, *(km[1:] + km[:-1]) / 2, km[-1]])
    is_water = np.array([sample[4] in WATER_CODES for sample in samples])
    return (owned_km * is_water).sum() / owned_km.sum()


def p1546_cases(path):
    """Each case in a profile file, as its paths and its expected loss."""
    text = path.read_text(encoding="latin-1")
    lines = [[cell.strip() for cell in line.split(",")] for line in text.splitlines()]
    samples = section(lines, "profile")
    km, height_m = np.array([sample[:2] for sample in samples], dtype=float).T
    ends = [surroundings(samples[0], is_first=True), surroundings(samples[-1], is_first=False)]
    first_point = next(cells[1] for cells in lines if cells[0].startswith("First Point"))
    way = slice(None, None, 1 if first_point == "T" else -1)
    (_, tx_clutter_m), (area, rx_clutter_m) = ends[way]
    for case in section(lines, "measurements"):
        tx_height_m, rx_height_m = [float(case[1]), float(case[3])][way]
        paths = p1546.Paths(
            distance_km=km[-1],
            frequency_mhz=float(case[0]),
            time_pct=float(case[14]),
            tx_height_m=tx_height_m,
            rx_height_m=rx_height_m,
            sea_fraction=sea_fraction(km, samples),
            water=p1546.Water.COLD,
            rx_area=area,
            tx_clutter_m=tx_clutter_m,
            rx_clutter_m=rx_clutter_m,
        )
        yield p1546.with_terrain(paths, abs(km[way] - km[way][0]), height_m[way]), float(case[17])


@pytest.fixture(scope="module")
def official_p1546():
    files = sorted((OFFICIAL / "p1546" / "profiles").glob("*.csv"))
    return [case for path in files for case in p1546_cases(path)]


def test_p1546_agrees_on_all_official_cases_with_the_tables(official_p1546):
    tables = p1546.read_tables(TABLES)
    errors_db = [p1546.basic_loss(paths, tables).db - db for paths, db in official_p1546]
    assert len(errors_db) == 52
    assert np.abs(errors_db).max() < 1e-5


def test_p1546_agrees_on_official_land_cases_with_the_built_in_curves(official_p1546):
    for paths, expected_db in official_p1546:
        if paths.sea_fraction == 0:
            tolerance_db = 0.02 if paths.frequency_mhz >= 600 else 0.3
            assert p1546.basic_loss(paths).db == pytest.approx(expected_db, abs=tolerance_db)


def test_the_built_in_curves_follow_the_tables():
    difference_db = np.abs(p1546.built_in_curves().land - p1546.read_tables(TABLES).land)
    assert (difference_db.max(axis=(1, 2, 3)) < [0.54, 0.12, 0.07]).all()


def p452_errors_db(results):
    rows = rows_of(results)
    case = {key: np.array([row[key] for row in rows]) for key in rows[0]}
    case = {k: v.astype(float) for k, v in case.items() if k not in ("profile", "path")}
    profile = results.parent.parent / "profiles" / results.name.replace("result", "profile")
    km, height_m, clutter_m, zone = np.loadtxt(
        profile, delimiter=",", skiprows=1, usecols=(0, 1, 2, 4), unpack=True
    )
    ends = (case[f"phi{end}_{axis} (deg)"] for end in "tr" for axis in "ne")
    paths = p452.Paths(
        frequency_ghz=case["f (GHz)"],
        time_pct=case["p (%)"],
        tx_height_m=case["htg (m)"],
        rx_height_m=case["hrg (m)"],
        midpoint_lat_deg=p452.midpoint_latitude_deg(*ends, km[-1]),
        refractivity_lapse=case["DN"],
        surface_refractivity=case["N0"],
        tx_gain_dbi=case["Gt (dBi)"],
        rx_gain_dbi=case["Gr (dBi)"],
        polarisation=case["pol (1-h/2-v)"],
        tx_coast_km=case["dct (km)"],
        rx_coast_km=case["dcr (km)"],
        pressure_hpa=case["press (hPa)"],
        temperature_c=case["temp (deg C)"],
    )
    return p452.basic_loss(paths, p452.Profiles(km, height_m, clutter_m, zone)).db - case["Lb"]


def test_p452_agrees_on_all_official_cases():
    files = sorted((OFFICIAL / "p452" / "results").glob("*.csv"))
    errors_db = np.concatenate([p452_errors_db(results) for results in files])
    assert len(errors_db) == 595
    assert np.abs(errors_db).max() < 0.01
