import csv
import subprocess
import sys

import pytest

from tests.paths import needs_reference_data
from tests.propagation.vectors import TABLES, VECTORS, rows_of

P1546 = "id,f_mhz,t_pct,d_km,ha_m,h2_m,zone_types,zone_lengths_km\n"
GOOD = "good,1805,10,5,40,3,,\n"


def loss(*arguments):
    command = [sys.executable, "-c", "from bot.cli import main; main()", "loss", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def printed(run):
    assert run.returncode == 0, run.stderr
    header, *rows = csv.reader(run.stdout.splitlines())
    assert header == ["id", "Lb_db"]
    return {name: float(db) for name, db in rows}


def expected(model, column):
    return {row["id"]: float(row[column]) for row in rows_of(VECTORS / f"{model}_cases.csv")}


def test_p1411_prints_every_row_in_order_and_warns_of_those_out_of_range():
    run = loss("p1411", VECTORS / "p1411_cases.csv")
    assert printed(run) == pytest.approx(expected("p1411", "Lb_db"), abs=1e-4)
    in_range = expected("p1411", "in_range")
    assert list(printed(run)) == list(in_range)
    warned = [line.split(": ")[1] for line in run.stderr.splitlines()]
    assert warned == [name for name, is_in in in_range.items() if not is_in]


def test_p452_takes_its_profiles():
    run = loss("p452", VECTORS / "p452_cases.csv", "--profiles", VECTORS / "p452_profiles.jsonl")
    assert printed(run) == pytest.approx(expected("p452", "Lb"), abs=1e-4)
    assert run.stderr == ""


@needs_reference_data
def test_p1546_takes_the_tables_for_paths_over_water():
    run = loss("p1546", VECTORS / "p1546_cases.csv", "--tables", TABLES)
    assert printed(run)["p1546-p0001"] == pytest.approx(149.661407, abs=1e-4)
    assert "no sea curves" not in run.stderr


def test_p1546_warns_of_water_without_tables_and_of_a_row_out_of_range(tmp_path):
    rows = "river,1805,10,5,40,3,Land;Warm,4;1\nfar,1805,10,1200,40,3,,\n"
    (tmp_path / "cases.csv").write_text(P1546 + GOOD + rows, encoding="utf-8-sig")
    run = loss("p1546", tmp_path / "cases.csv")
    assert list(printed(run)) == ["good", "river", "far"]
    river, far = run.stderr.splitlines()
    assert river.startswith("warning: river: no sea curves")
    assert far == "warning: far: the distance is outside the model's range"


def assert_refused(run, cause):
    assert run.returncode != 0
    assert run.stdout == ""
    (sentence,) = run.stderr.splitlines()
    assert cause in sentence


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (P1546 + GOOD + "bad,1805,10,-5,40,3,,", "line 3 (bad): distance_km must not be negative"),
        (P1546 + "bad,1805,ten,5,40,3,,", "line 2 (bad): t_pct must be a number, not 'ten'"),
        (P1546 + "bad,1805,10,5", "ha_m is missing"),
        (P1546 + "bad,1805,10,5,40,3,Lake,5", "zone_types must be one of Land"),
        (P1546 + "bad,1805,10,5,40,3,Land;Warm,4;3", "must add up to d_km"),
        (P1546 + "bad,1805,10,5,5,40,3,Land,5", "more cells than the header"),
        (P1546.replace(",", ";"), "must be comma-separated"),
    ],
)
def test_a_faulty_row_gets_one_sentence(tmp_path, text, cause):
    (tmp_path / "cases.csv").write_text(text)
    assert_refused(loss("p1546", tmp_path / "cases.csv"), cause)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["p1546", "nowhere.csv"], "nowhere.csv cannot be read"),
        (["p1546", VECTORS / "p1546_cases.csv", "--tables", "nowhere.csv"], "cannot be read"),
        (["p452", VECTORS / "p452_cases.csv"], "p452 needs --profiles"),
        (["p452", "cases.csv", "--profiles", VECTORS / "p452_cases.csv"], "is not a profile"),
        (["p1411", VECTORS / "p1411_cases.csv", "--tables", "t.csv"], "Only p1546"),
    ],
)
def test_a_wrong_file_gets_one_sentence(arguments, cause):
    assert_refused(loss(*arguments), cause)
