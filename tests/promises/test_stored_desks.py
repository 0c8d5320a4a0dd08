"""What a released version stored opens whole, and its cases go on."""

import json
import re
import sqlite3
from contextlib import closing

import pytest

from bot.procedure import replay, summarise
from bot.procedure.agenda import Stage
from bot.procedure.terms import Outcome
from bot.store import cases, schema
from tests.desks import PAMPA
from tests.store.make_desk import DESKS, LAST_DAY, listings

TABLES = "SELECT name FROM sqlite_master WHERE type = 'table'"
MODULE_PATH = re.compile(r"\b(?:bot|config|forms|propagation|templates)\.[a-z_]+[.:]\w+")


def has_all_of(now, then):
    """A later release may add keys."""
    if isinstance(then, dict):
        return all(key in now and has_all_of(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(has_all_of, now, then))
    return now == then


@pytest.mark.parametrize("revision", schema.REVISIONS)
def test_a_stored_desk_opens_and_carries_on(any_office, revision, tmp_path):
    office = any_office.on(LAST_DAY)
    office.do("restore", DESKS / f"{revision}.zip")
    then = json.loads((DESKS / f"{revision}.json").read_text(encoding="utf-8"))
    assert has_all_of(listings(office), then)
    with office.open() as desk, desk.database.read() as session:
        for summary in cases.summaries(session):
            assert summarise(replay(cases.history(session, summary.ref))) == summary

    assert office.run().kinds == ["acknowledgement", "staff-decision", "start-notice"]
    requested = next(case["ref"] for case in then["cases"] if case["state"] == "requested")
    assert requested in [
        mail.header("Case") for mail in office.on(LAST_DAY + 11).run() if mail.kind == "reiteration"
    ]
    office.do("case", "dossier", requested, "--out", tmp_path / "dossier")


def test_the_latest_has_a_case_in_every_state():
    then = json.loads((DESKS / f"{schema.REVISIONS[-1]}.json").read_text(encoding="utf-8"))
    assert {case["state"] for case in then["cases"]} == {*Stage, *Outcome}


@pytest.mark.parametrize("revision", schema.REVISIONS)
def test_opening_a_stored_desk_sends_only_what_waited_in_its_outbox(office, revision):
    office.on(LAST_DAY).do("restore", DESKS / f"{revision}.zip")
    then = json.loads((DESKS / f"{revision}.json").read_text(encoding="utf-8"))
    waiting = [(letter["case"], letter["kind"]) for letter in then["outbox list"]]
    (unstudied,) = [case["ref"] for case in then["cases"] if case["state"] == "studying"]
    sent = [(mail.header("Case"), mail.kind) for mail in office.run(digests=True)]
    assert sorted(sent) == sorted([*waiting, (unstudied, "staff-decision")])
    assert office.run(digests=True) == []


def test_nothing_stored_names_a_module(office):
    """Modules move between releases. Jobs are never stored, and JSON names its own types."""
    office.on(LAST_DAY).do("restore", DESKS / f"{schema.REVISIONS[0]}.zip")
    office.receive(PAMPA, "ESTADO")
    assert "digest" in office.on(LAST_DAY + 7).run(digests=True).kinds
    with closing(sqlite3.connect(office.folder / "desk.sqlite3")) as database:
        tables = [name for (name,) in database.execute(TABLES)]
        rows = [row for table in tables for row in database.execute(f'SELECT * FROM "{table}"')]
    cells = [cell for row in rows for cell in row]
    texts = [cell for cell in cells if isinstance(cell, str)]
    studies = [cell.decode() for cell in cells if isinstance(cell, bytes) and cell[:2] == b'{"']
    assert studies
    assert not any("job" in table for table in tables)
    assert [found for text in texts + studies for found in MODULE_PATH.findall(text)] == []
