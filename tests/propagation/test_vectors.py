"""Every reference vector, against the loss that the reference programs gave."""

from functools import partial
from itertools import product

import numpy as np
import pytest

from propagation import Flag, cases, p1546
from tests.paths import needs_reference_data
from tests.propagation.vectors import TABLES, VECTORS, rows_of


def solved(name, case_of):
    path = VECTORS / f"{name}_cases.csv"
    return list(zip(rows_of(path), cases.solve(path, case_of), strict=True))


def p1546_error_db(row, result):
    # Where the reference program slips on a logarithm, the vectors also give it mended.
    mended_db = float(row["E_dbuvm"]) - float(row["E_log10fix"])
    return result.loss_db - (float(row["Lb_db"]) + mended_db)


def worst(errors_db):
    return max(abs(error) for error in errors_db)


@pytest.fixture(scope="module")
def without_tables():
    return solved("p1546", partial(cases.p1546_case, curves=None))


def test_p1546_land_rows_agree_with_the_built_in_curves(without_tables):
    land = [(row, result) for row, result in without_tables if row["path_kind"] == "land"]
    assert len(land) == 684
    assert worst(p1546_error_db(*pair) for pair in land) < 0.01
    for row, result in land:
        assert result.flags == ([Flag.CLEARANCE] if float(row["tca_deg"] or 0) > 40 else [])


def test_p1546_flags_every_path_over_water_when_it_has_no_tables(without_tables):
    for row, result in without_tables:
        assert (Flag.SEA_WITHOUT_TABLES in result.flags) == (row["path_kind"] != "land")


def test_p1546_without_tables_is_within_a_decibel_and_a_half_over_water(without_tables):
    usual = [
        pair
        for pair in without_tables
        if pair[0]["path_kind"] != "land"
        and 10 <= float(pair[0]["h1_m"]) <= 300
        and float(pair[0]["d_km"]) <= 150
    ]
    assert len(usual) > 200
    assert worst(p1546_error_db(*pair) for pair in usual) < 1.5


@needs_reference_data
@pytest.mark.parametrize("water", list(p1546.Water))
def test_the_fitted_sea_curves_are_within_a_decibel_of_the_tables(water):
    km, height_m = np.meshgrid(np.geomspace(1, 200, 150), np.geomspace(10, 300, 25))
    tables = p1546.read_tables(TABLES)
    for mhz, pct in product((600, 1710, 2000, 2200), (1, 10, 50)):
        paths = p1546.Paths(
            distance_km=km,
            frequency_mhz=mhz,
            time_pct=pct,
            tx_height_m=height_m,
            rx_height_m=10,
            sea_fraction=1,
            water=water,
        )
        assert np.abs(p1546.basic_loss(paths).db - p1546.basic_loss(paths, tables).db).max() < 1


@needs_reference_data
def test_p1546_agrees_on_every_row_with_the_tables():
    results = solved("p1546", partial(cases.p1546_case, curves=p1546.read_tables(TABLES)))
    assert len(results) == 1050
    assert worst(p1546_error_db(*pair) for pair in results) < 1e-5


def test_p452_agrees_on_every_row():
    profiles = cases.read_profiles(VECTORS / "p452_profiles.jsonl")
    results = solved("p452", partial(cases.p452_case, profiles=profiles))
    assert len(results) == 210
    assert worst(result.loss_db - float(row["Lb"]) for row, result in results) < 1e-4
    assert not any(result.flags for _, result in results)


def test_p1411_agrees_on_every_row_and_flags_those_out_of_range():
    results = solved("p1411", cases.p1411_case)
    assert len(results) == 140
    assert worst(result.loss_db - float(row["Lb_db"]) for row, result in results) < 1e-5
    for row, result in results:
        assert bool(result.flags) == (row["in_range"] == "0"), row["id"]
