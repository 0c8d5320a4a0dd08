"""What a form says that its writer may not have meant."""

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import forms
from forms.checks.towns import towns
from propagation import borders
from tests.forms.sheets import as_list, book, checked, found, read, sample, saved


def struck_workbook():
    workbook = book(Hoja=as_list({}, {"SIG": "UGA02"}, {"SIG": "UGA03"}))
    sheet = workbook.active
    for cell in (*sheet[3], sheet["S2"]):
        cell.font = Font(strike=True)
    sheet["P4"] = CellRichText(TextBlock(InlineFont(strike=True), "UGA09 "), "UGA03")
    return saved(workbook)


def strikes(form):
    assert form.status == "complete"
    assert found(form)
    return [(p.code, p.cell) for p in form.warnings if p.code.startswith("struck")]


EXPECTED = [("struck-out", "S2"), ("struck-out-sector", "A3"), ("struck-out", "P4")]


def test_a_struck_out_cell_or_sector_is_read_with_a_warning_that_names_it():
    assert strikes(read(struck_workbook())) == EXPECTED
    assert strikes(read(sample("struck-out-sector.xlsx"))) == [("struck-out-sector", "A3")]


@pytest.mark.parametrize("suffix", ["xls", "ods", "xlsx"])
def test_so_it_is_as_libreoffice_saves_it(suffix):
    assert strikes(read(sample(f"struck-out-libreoffice.{suffix}"))) == EXPECTED


def test_degrees_and_minutes_after_a_point_get_a_warning_with_both_readings():
    (problem,) = read(sample("degrees-point-minutes.xlsx")).two_readings
    words = forms.describe(problem, "en")
    assert "30°31'48\" S, 55°19'12\" W" in words
    assert "30°53'00\" S, 55°32'00\" W" in words
    assert problem.params["km"] == pytest.approx(44, abs=1)


@pytest.mark.parametrize(
    ("lat", "lon", "other"),
    [
        (29.4517, 57.0518, (29 + 45 / 60 + 17 / 3600, 57 + 5 / 60 + 18 / 3600)),
        ("-29,4517", "57°05'18\"", (29 + 45 / 60 + 17 / 3600, 57 + 5 / 60 + 18 / 3600)),
        ("29.451750 S", "57.051820 W", (29 + 45 / 60 + 17.5 / 3600, 57 + 5 / 60 + 18.2 / 3600)),
    ],
)
def test_the_second_reading_is_worked_out_even_where_the_first_falls_abroad(lat, lon, other):
    (position,) = checked(LAT=lat, LON=lon).other_positions.values()
    assert position == pytest.approx(tuple(-each for each in other))


@pytest.mark.parametrize(
    "position",
    [
        {"LAT": -29.76, "LON": -57.08},  # 76 cannot be minutes
        {"LAT": -25.54, "LON": -54.58, "LOC": "Foz do Iguaçu - PR"},  # it is in the town
        {"LAT": -30.032512, "LON": -51.231045, "LOC": "Porto Alegre"},  # as a GPS gives it
        {"LAT": -30.5, "LON": -53.5},
        {"LAT": "30°03'", "LON": "51°14'"},
    ],
)
def test_a_position_with_one_likely_reading_gets_no_warning(position):
    assert found(checked(**position)) == []


def test_each_town_is_in_its_country_and_near_a_border():
    for (name, country), (lat, lon) in towns().items():
        others = [each for each in type(country) if each is not country]
        assert borders.outside_km(country.iso, lat, lon) < 1.5, name
        assert min(borders.outside_km(each.iso, lat, lon) for each in others) < 60, name
