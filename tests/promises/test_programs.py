"""A program written against a release works with this one."""

import zipfile
from dataclasses import replace

import pytest

from bot.letters.annex import maps
from bot.letters.rendering import pdf
from bot.letters.specimens import specimen_office, specimens
from tests.promises import surface

COMMITS = sorted(path.stem for path in surface.RELEASES.glob("*.txt"))


def assert_is_kept(commit, kind, today):
    lines = (surface.RELEASES / f"{commit}.txt").read_text(encoding="utf-8").splitlines()
    offered, today = {line for line in lines if line.startswith(kind)}, set(today)
    assert offered
    assert sorted(offered - today) == []
    newly_needed = {line for line in today if line.startswith("needs ")} - set(lines)
    owners = {line: line.removeprefix("needs ").rpartition(":")[0] for line in newly_needed}
    assert [line for line, owner in owners.items() if owner in offered] == []


@pytest.mark.parametrize("commit", COMMITS)
@pytest.mark.parametrize(
    ("kind", "today"),
    [
        ("command", surface.commands),
        ("setting", surface.settings),
        ("python", surface.python_names),
        ("template", surface.template_variables),
    ],
)
def test_nothing_is_taken_away_or_newly_required(commit, kind, today):
    assert_is_kept(commit, kind, today())


@pytest.mark.parametrize("commit", COMMITS)
def test_every_json_key_is_still_there(commit, office):
    assert_is_kept(commit, "json", surface.json_keys(office))


@pytest.mark.parametrize("language", ["es", "pt"])
@pytest.mark.parametrize("commit", COMMITS)
def test_a_desk_that_copied_the_released_templates_writes_every_letter(
    commit, language, tmp_path, monkeypatch
):
    monkeypatch.setattr(pdf, "to_pdf", lambda *_: b"%PDF")
    monkeypatch.setattr(maps, "map_png", lambda *_: b"")
    with zipfile.ZipFile(surface.RELEASES / f"{commit}-templates.zip") as archive:
        archive.extractall(tmp_path)
    office = replace(specimen_office(), folder=tmp_path)
    faults = {name: write(language).faults for name, write in specimens(office).items()}
    assert {name: found for name, found in faults.items() if found} == {}
