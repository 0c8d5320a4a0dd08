"""What a released version stored opens whole, and its cases go on."""

import json

import pytest

from bot.procedure import replay, summarise
from bot.procedure.agenda import Stage
from bot.procedure.terms import Outcome
from bot.store import cases, schema
from tests.store.make_desk import DESKS, LAST_DAY, listings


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
