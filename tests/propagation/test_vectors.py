"""Every reference vector, against the loss that the reference programs gave."""

from functools import partial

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


def test_p1546_without_tables_is_close_over_ten_km_of_water_and_cautious_beyond(without_tables):
    for row, result in without_tables:
        zones = zip(row["zone_types"].split(";"), row["zone_lengths_km"].split(";"), strict=True)
        water_km = sum(float(km) for zone, km in zones if zone != "Land")
        if float(row["t_pct"]) >= 10:
            assert p1546_error_db(row, result) < 0.6
            assert water_km > 10 or p1546_error_db(row, result) > -2.2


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
