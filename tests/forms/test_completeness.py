import pytest

import forms
from tests.forms.sheets import PATTERN, TYPED, as_list, checked, found, read, xlsx

CONTACT = {"FE", "PS", "NOM", "TEL", "EM"}
SUPPRESSION = {"ADM", "A", "SUB", "LOC", "LON", "LAT", *CONTACT}
ALWAYS = {"PC", "POT", "G", "POL", "TE", "TM", "ACU", "AH", "CT", "HA", *SUPPRESSION}
ARGENTINE = {"ADM": "ARG", "LAT": "29°42'45\"", "LON": "57°05'16\""}
URUGUAYAN = {"ADM": "URG", "LAT": -31.38, "LON": -57.95}


@pytest.mark.parametrize(
    ("kept", "required"),
    [
        ({"PC": "GSM"}, ALWAYS | {"BSIC", "PR"}),
        ({"PC": "TDMA"}, ALWAYS | {"CC", "CV", "DCC", "DVCC", "PR"}),
        ({"PC": "CDMA"}, ALWAYS | {"NCP", "SR", "CP", "PSN"}),
        ({"PC": "LTE"}, ALWAYS),
        ({"A": "SUP", "PC": "GSM"}, SUPPRESSION),
    ],
)
def test_everything_missing_is_reported_at_once(kept, required):
    kept = kept | {"SUB": "1975-1990"}
    form = checked(**dict.fromkeys(TYPED) | kept)
    assert {error.field for error in form.errors} == required - kept.keys()
    assert (form.status, form.sectors) == ("incomplete", ())


def test_zero_is_a_value():
    assert checked(POT=0, G=0, TE=0, ACU=0, CT=0, BSIC=0).status == "complete"


def test_channels_that_do_not_fit_are_all_set_aside_so_that_the_worst_case_is_studied():
    (sector,) = checked(CC=740, CV="512-520").sectors
    assert (sector.control_channels, sector.voice_channels) == ((), ())


def test_a_nought_in_a_field_for_tdma_is_no_gsm_channel():
    form = checked(CC=740, CV=0)
    assert (form.sectors[0].control_channels, form.errors) == ((740,), ())


def test_a_site_at_sea_is_not_outside_its_country():
    assert checked(LAT=-32.3, LON=-51.8).status == "complete"


def test_a_missing_fax_is_one_warning_for_the_whole_form():
    form = read(xlsx(as_list({"FAX": None}, {"FAX": None})))
    assert (form.status, found(form)) == ("complete", [("warning", "FAX", "advised")])


@pytest.mark.parametrize(
    ("changes", "severity", "field", "code"),
    [
        ({"SUB": "869-894"}, "error", "SUB", "outside-manual"),
        ({"SUB": "1990-2100"}, "error", "SUB", "outside-manual"),
        ({"SUB": "1706,5-1850", **ARGENTINE}, "warning", "SUB", "partly-outside-manual"),
        ({"SUB": "1930-1945"}, "warning", "SUB", "outside-national-table"),
        ({"SUB": "1805-1820 / 1835-1850"}, "error", "SUB", "several-bands"),
        ({"SUB": "1710-1725", "PC": "LTE"}, "warning", "SUB", "mobile-half"),
        (
            {
                "SUB": "1710-1725",
                "PC": "LTE",
                "ADM": "PRG",
                "LAT": "27°20'00\"",
                "LON": "55°52'00\"",
            },
            "error",
            "SUB",
            "ambiguous-mobile-half",
        ),
        ({"TE": 4, "TM": -4}, "warning", "TM", "opposite-tilts"),
        ({"CV": "512-520"}, "warning", "CV", "channel-outside-band"),
        (
            {"PC": "CDMA", "NCP": 2, "SR": 1, "CP": 925, "PSN": 1},
            "error",
            "NCP",
            "channel-outside-band",
        ),
        ({"LOC": "idem"}, "error", "LOC", "ditto"),
        ({"SIG": '"'}, "error", "SIG", "ditto"),
        ({"CC": 600, "SUB": "1805-1990", **ARGENTINE}, "error", "CC", "channel-fits-twice"),
        ({"CC": "1,510", "PC": "LTE", "SUB": "2110-2165"}, "error", "CC", "ambiguous-channels"),
        ({"CC": 427000, "PC": "NR"}, "warning", "CC", "channel-outside-band"),
        ({"CC": 5, "PC": "DECT", "SUB": "1910-1920"}, "warning", "CC", "channels-unused"),
        ({"FREQ": 1900}, "warning", "FREQ", "centre-outside-band"),
        ({"FREQ": 1980, "PC": "LTE"}, "warning", "BW", "width-assumed"),
        ({"PC": "P2P", "RX": 1900, "G": 30}, "warning", "PIM", "advised"),
        ({"POT": 45}, "warning", "POT", "unusual"),
        ({"POT": 58.5}, "error", "POT", "power-too-high"),
        ({"TE": 95}, "error", "TE", "impossible"),
        ({"CT": "1.200"}, "error", "CT", "ambiguous-number"),
        ({"ACU": 360}, "warning", "ACU", "omni-or-north"),
        ({"DVCC": 0}, "warning", "DVCC", "out-of-range"),
        ({"POT": "=A1*2"}, "error", "POT", "formula-empty"),
        ({"CC": "#REF!"}, "error", "CC", "formula-error"),
        ({"LAT": 29, "LON": 55}, "warning", "LAT", "whole-degrees"),
    ],
)
def test_each_fault_has_its_severity_and_its_cause(changes, severity, field, code):
    form = checked(**changes)
    assert (severity, field, code) in found(form)
    assert (form.status == "complete") == (severity == "warning")


@pytest.mark.parametrize(
    ("changes", "base", "mobile", "warned"),
    [
        ({"SUB": "1710-1755 / 1805-1850"}, (1805, 1850), (1710, 1755), False),
        ({"SUB": "1805-1850 / 1710-1755"}, (1805, 1850), (1710, 1755), False),
        ({"SUB": "1895-1910"}, (1975, 1990), (1895, 1910), True),
        ({"SUB": "1920-1935", "PC": "UMTS"}, (2110, 2125), (1920, 1935), True),
        ({"SUB": "1710-1725", **ARGENTINE}, (1805, 1820), (1710, 1725), True),
        ({"SUB": "1930-1945", "PC": "UMTS", **URUGUAYAN}, (1930, 1945), None, False),
        ({"SUB": "1710-1725", "PC": "FHSS", **ARGENTINE}, (1710, 1725), None, False),
    ],
)
def test_sub_is_where_the_base_transmits_whenever_it_can_be(changes, base, mobile, warned):
    form = checked(**changes)
    assert (form.sectors[0].band, form.sectors[0].receive_band) == (base, mobile)
    assert found(form) == [("warning", "SUB", "mobile-half")] * warned


def test_a_station_in_the_wrong_country_is_returned():
    form = checked(LAT=-29.70, LON=-57.13)
    assert found(form) == [("error", symbol, "outside-country") for symbol in ("LON", "LAT")]
    assert "km fora do Brasil" in forms.describe(form.errors[0], "pt")


def test_swapped_coordinates_are_said_to_be():
    form = checked(LAT=TYPED["LON"], LON=TYPED["LAT"])
    assert found(form) == [("error", "LON", "swapped"), ("error", "LAT", "swapped")]


def test_a_station_in_the_river_plate_is_no_error():
    assert checked(ADM="URG", LAT=-34.7, LON=-57.7).status == "complete"


def patterns_of(*files, sectors=({}, {})):
    form = read(xlsx(as_list(*sectors)), *files)
    return [each.pattern_file for each in form.sectors], [each.code for each in form.problems]


def test_a_single_pattern_serves_every_sector_with_the_same_antenna():
    assert patterns_of(PATTERN) == (["panel.msi"] * 2, [])
    assert patterns_of(PATTERN, sectors=({}, {"TE": 6})) == ([None] * 2, ["patterns-ambiguous"])


def test_several_patterns_go_by_diag_or_by_the_stations_name():
    files = [(name, PATTERN[1]) for name in ("a.msi", "uga02.txt")]
    sectors = ({"DIAG": "A"}, {"SIG": "UGA02", "TE": 6}, {"DIAG": "b.msi"})
    assert patterns_of(*files, sectors=sectors) == (
        ["a.msi", "uga02.txt", None],
        ["pattern-not-attached"],
    )
    assert patterns_of(*files) == ([None] * 2, ["patterns-ambiguous"])


@pytest.mark.parametrize(
    ("file", "status"),
    [
        (("diagrama.png", b"\x89PNG\r\n"), "complete"),
        (("AMB4520.pdf", b"%PDF-1.7"), "complete"),
        (("image001.png", b"\x89PNG\r\n"), "incomplete"),
        (("RIB-2026-0001.pdf", b"%PDF-1.7"), "incomplete"),
    ],
)
def test_a_desk_may_require_a_pattern_which_a_logo_or_a_letter_is_not(file, status):
    assert read(xlsx(as_list({})), file, require_pattern=True).status == status


def test_a_suppression_needs_no_pattern():
    assert read(xlsx(as_list({"A": "SUP"})), require_pattern=True).problems == ()
