import io
import json
import sys

import pytest
import typer
from typer.testing import CliRunner

from bot.cli.screen import screen
from bot.cli.study_output import print_study, progress_bar
from config.model import UserError
from tests.paths import FORMS
from tests.study.sites import argentine, brazilian, studied


def run_screen(*arguments):
    app = typer.Typer()
    app.command()(screen)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).stdout


def test_screen_prints_each_sector_and_neighbour_as_json():
    sectors = json.loads(run_screen(FORMS / "request-pt.xlsx", "--json"))["sectors"]
    assert [sector["required"] for sector in sectors] == [True] * 3
    nearest = sectors[0]["neighbours"][0]
    assert (nearest["country"], nearest["zone"], nearest["required"]) == ("ARG", "in", True)
    assert nearest["distance_km"] == pytest.approx(1.31, abs=0.05)
    assert nearest["level_dbm"] > -102


def test_screen_says_with_whom_and_on_what_assumptions():
    text = run_screen(FORMS / "request-pt.xlsx")
    assert "All 3 sectors must be coordinated with Argentina" in text
    assert "the ground is flat" in text


def test_screen_refuses_an_incomplete_form():
    with pytest.raises(UserError, match="POT"):
        run_screen(FORMS / "incomplete-pt.xlsx")


def test_a_study_prints_as_json(capsys):
    print_study(studied([brazilian(CC=[740])], [argentine(CC=[740])], cures=True), as_json=True)
    printed = json.loads(capsys.readouterr().out)
    assert printed["verdict"] == "conflict"
    assert {(c["kind"], c["victim"], c["clause"]) for c in printed["conflicts"]} == {
        ("co-channel", "ours", "5.6.3.1"),
        ("co-channel", "theirs", "5.6.3.1"),
    }
    assert all(conflict["margin_db"] < 0 for conflict in printed["conflicts"])
    assert printed["suggestions"][0]["message"] == "with channel 738 (1975.4 MHz) on UGA01/340°"


def test_a_name_is_never_read_as_terminal_markup(capsys):
    print_study(studied([brazilian(SIG="[/bold]:x:")], [argentine()]))
    assert "[/bold]:x:/340°" in capsys.readouterr().out


def test_progress_shows_only_in_a_terminal(monkeypatch):
    with progress_bar() as progress:
        assert progress is None
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    with progress_bar() as progress:
        progress("cures", 0.5)
    assert "Trying cures" in terminal.getvalue()
