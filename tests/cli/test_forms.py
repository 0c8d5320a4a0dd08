import json

import pytest
import typer
from typer.testing import CliRunner

from bot.cli.forms import check, form
from config.model import UserError
from tests.paths import FORMS

app = typer.Typer()
app.command()(check)
app.command()(form)


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def test_a_complete_form_exits_zero_with_its_values_by_symbol():
    result = run("check", FORMS / "request-pt.xlsx", "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["complete"], report["stations"]) == (0, True, 1)
    first = report["sectors"][0]
    assert (first["SUB"], first["FE"], first["DCC"]) == ([1975.0, 1990.0], "2026-03-02", None)


def test_an_incomplete_form_exits_one_and_names_each_cell(tmp_path):
    result = run("check", FORMS / "incomplete-pt.xlsx", "--marked", tmp_path)
    assert result.exit_code == 1
    assert "Formulário!D22  Power (POT): the value is missing." in result.stdout
    assert "Incomplete: 1 station, 3 sectors, 3 errors, 1 warning." in result.stdout
    assert run("check", tmp_path / "marked-incomplete-pt.xlsx").exit_code == 1


def test_problems_in_json_carry_their_place_and_message():
    result = run("check", FORMS / "incomplete-pt.xlsx", "--json", "--language", "es")
    expected = {"severity": "error", "field": "POT", "sheet": "Formulário", "cell": "D22"}
    expected["message"] = "Potencia (POT): falta el valor."
    assert expected.items() <= json.loads(result.stdout)["problems"][0].items()


def test_an_unreadable_file_exits_two_with_one_sentence(tmp_path, office):
    (tmp_path / "a.xlsx").write_text("words")
    result = run("check", tmp_path / "a.xlsx")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "is not a spreadsheet" in result.stderr
    missing = office.cli("check", tmp_path / "b.xlsx")
    assert (missing.code, missing.err.count("\n")) == (2, 1)
    assert "No such file" in missing.err


def test_the_blank_form_never_overwrites_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run("form", "--language", "pt").exit_code == 0
    assert "The form is blank" in run("check", "form-pt.xlsx").stderr
    with pytest.raises(UserError, match="exists already"):
        run("form", "form-pt.xlsx")
