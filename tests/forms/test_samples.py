import json

import pytest

import forms
from tests.forms.sheets import found, read, sample
from tests.samples import sector

EXPECTED = json.loads(sample("expected.json"))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_gives_its_expected_result(name):
    expected = EXPECTED[name]
    form = read((name, sample(name)))
    assert (form.status == "complete") == expected["complete"]
    assert (form.stations, len(form.rows)) == (expected["stations"], expected["sectors"])
    for symbol, value in expected.get("first_sector", {}).items():
        assert form.rows[0][symbol] == pytest.approx(value, abs=1e-5)
    assert [{"field": e.field, "cell": e.cell} for e in form.errors] == expected.get("errors", [])
    assert len(found(form)) == len(form.errors)


def test_the_test_builder_starts_from_the_first_sample_sector():
    assert read(sample("request-pt.xlsx")).sectors[0] == sector()


@pytest.mark.parametrize("name", ["seven-stations-es.xlsx", "incomplete-pt.xlsx"])
def test_a_form_survives_being_stored_as_json(name):
    form = read(sample(name))
    assert forms.Form.model_validate_json(form.model_dump_json()) == form
