from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forms.fields import BY_SYMBOL, understand
from forms.values.cell import Fault, Formula, is_empty

LAT, LON = -(29 + 45 / 60 + 17 / 3600), -(57 + 5 / 60 + 18 / 3600)
MARCH_2 = date(2026, 3, 2)

ORDINARY = [
    ("LAT", LAT, ["29°45'17\"", "29º 45' 17,0'' S", "29 45 17", "29:45:17", "29S451700"]),
    ("LAT", LAT, ["S 29°45′17″", "-29° 45’ 17”", "29-45-17", "29.45.17", "294517", 294517]),
    ("LAT", LAT, ["29°45´17´´ Sur", "29g45m17s", "29o45'17\"", "29°45,28333'", "29S4517"]),
    ("LAT", LAT, [-29.75472, 29.75472, "29,75472", "−29.75472°", "29,75472 S"]),
    ("LAT", LAT, [timedelta(hours=29, minutes=45, seconds=17)]),
    ("LAT", LAT, [datetime.fromisoformat("1900-01-01 05:45:17")]),
    ("LAT", -22.5, [time(22, 30)]),
    ("LON", LON, ["57°05'18\" O", "57W051800", "57O051800", "W57 05 18", "057°05'18\"W"]),
    ("LON", LON, ["57g05m18s", "57°5'18\" oeste", "0570518"]),
    ("POT", 28.5, [28.5, "28,5", "28.5", "+28,50", "28.500", "58,5 dBm", "28.5dBW", "2.85E+01"]),
    ("POT", 28.5, ["60,65 dBm e.i.r.p.", "28,5 dBW (PRA)", "30.65 PIRE"]),
    ("POT", 26.9897, ["500 W", "0,5 kW"]),
    ("POT", 30.7927, ["1.200,25 W", "1,200.25 W", "1 200,25 W"]),
    ("G", 15, ["17,15 dBi", "15 dBd", "15"]),
    ("TE", -2, ["−2", "-2°", "- 2 grados", "–2º"]),
    ("HA", 30.48, ["30,48 m", "100 ft", "30,48 mts."]),
    ("ACU", 0, [0, "0°"]),
    ("ACU", 360, ["Omni", "360°"]),
    ("BSIC", 7, [7, 7.0, "07", "7,0"]),
    ("SUB", ((1805, 1850),), ["1805-1850", "1.805 MHz a 1.850 MHz", "1805 – 1850 MHz"]),
    ("SUB", ((1805, 1850),), ["1,805-1,850 GHz", "de 1805,0 até 1850,0", "1 805 - 1 850"]),
    ("SUB", ((1805, 1850),), ["GSM 1800 (1805-1850)", "Banda 1805-1850", "1805/1850"]),
    ("SUB", ((1706.5, 1850),), ["1.706,50 MHz a 1.850 MHz"]),
    ("SUB", ((1710, 1755), (1805, 1850)), ["1710-1755 / 1805-1850", "UL 1710-1755 DL 1805-1850"]),
    ("SUB", ((1805, 1880),), ["B3", "n3", "Banda 3", 1800, "GSM 1800", "DCS", "LTE B3"]),
    ("SUB", ((2110, 2155), (1710, 1755)), ["AWS", "AWS-1", "B4"]),
    ("BW", 20, ["20M0G7W", "20M0", "20 MHz"]),
    ("BW", 0.2, ["200KG7W", "200 kHz"]),
    ("PC", "LTE", ["LTE/NR", "DSS", "NB-IoT"]),
    ("CV", (512, 514), ["512, 514", "512; 514", "512,514", "512 514", "512 y 514", "512\n514"]),
    ("CV", (512, 513, 514, 520), ["512-514; 520", "512 a 514, 520", "512...514/520"]),
    ("CC", (1510,), [1510, 1510.0, "1.510", "1,510", "1\xa0510", "1510.0"]),
    ("FREQ", (1842.5, 1847.5), ["1842,5; 1847,5", "1842.5,1847.5", "1.842,5 MHz / 1.847,5 MHz"]),
    ("PR", "4/12", ["4/12", "04 / 12", date(2026, 12, 4), date(2026, 4, 12), "04-dic", "4/12/26"]),
    ("PR", "7/21", [date(2026, 7, 21), date(2021, 7, 1), "jul-21"]),
    ("PR", "1/3", [date(2026, 3, 1), date(2026, 1, 3)]),
    ("FE", MARCH_2, [MARCH_2, "02/03/26", "2/3/2026", "2026-03-02", "02.03.2026", "2-3-26"]),
    ("FE", MARCH_2, ["2 de marzo de 2026", "2 de março de 2026", "02-MAR-26", "March 2, 2026"]),
    ("FE", MARCH_2, [46083, "20260302", "2026-03-02T10:00:00Z", "lunes, 2 de marzo de 2026"]),
    ("ADM", "B", ["B", "Brasil", "bra", "BR", "Brasil (B)"]),
    ("ADM", "PRG", ["PRY", "Paraguai"]),
    ("ADM", "URG", ["URY", "uruguay"]),
    ("PC", "UMTS", ["WCDMA", "umts 2100"]),
    ("SR", 3, [3, "SR 3", "sr3"]),
    ("POL", "L", ["X", "±45", "+/-45°", "Lineal Inclinada – L"]),
    ("POL", "V", ["Vertical", "v"]),
    ("TEL", "5555550100", [5555550100, 5555550100.0]),
]

REFUSED = [
    ("LAT", "over-sixty", ["29°61'17\"", "29 45 60"]),
    ("LAT", "not-a-coordinate", ["29,5 45 17", -2975472, "95", "see map", "29 45 17 12"]),
    ("LAT", "wrong-hemisphere", ["2°49'11\" N"]),
    ("LAT", "swapped", ["57°05'18\" O", "57W051800"]),
    ("POT", "power-too-high", [58.5, 500]),
    ("POT", "ambiguous-number", ["1.000 W"]),
    ("POT", "not-a-number", ["28-30", "about 28", "28,5,1", "20 + 3", "50%"]),
    ("POT", "wrong-unit", ["28 dBi"]),
    ("POT", "formula-empty", [Formula()]),
    ("POT", "formula-error", [Formula("#REF!")]),
    ("POT", "became-date", [date(2026, 5, 28)]),
    ("CT", "ambiguous-number", ["1.200", "1,200 m"]),
    ("HA", "impossible", [-1, 4000]),
    ("ACU", "impossible", [361, -10]),
    ("BSIC", "out-of-range", [64, -1, 2.5, "2-5"]),
    ("DVCC", "out-of-range", [0, 256]),
    ("SUB", "not-a-band", [850, "B28", "1710/1805", "1800/1900", "1805-1805"]),
    ("CV", "became-decimal", [512.514]),
    ("CV", "not-channels", ["520-512", "all", "1-999999"]),
    ("CP", "one-channel", ["925; 950"]),
    ("PR", "became-fraction", [4 / 12]),
    ("PR", "became-date", [date(2026, 5, 17)]),
    ("FE", "month-first", ["03/25/2026"]),
    ("FE", "not-a-date", ["30/02/26", "marzo", 12, "02/03"]),
    ("POL", "not-a-choice", ["Z", "V/H", "V (horizontal)"]),
    ("EM", "not-an-email", ["ana", "ana@pampa"]),
    ("LOC", "too-long", ["x" * 501]),
]


def each(table):
    return [(symbol, typed, outcome) for symbol, outcome, all_typed in table for typed in all_typed]


@pytest.mark.parametrize(("symbol", "typed", "expected"), each(ORDINARY))
def test_a_value_is_read_as_people_type_it(symbol, typed, expected):
    if isinstance(expected, float):
        expected = pytest.approx(expected, abs=1e-4 if symbol == "POT" else 1e-5)
    assert understand(symbol, typed) == expected


@pytest.mark.parametrize(("symbol", "typed", "cause"), each(REFUSED))
def test_a_doubtful_value_is_refused_with_its_cause(symbol, typed, cause):
    assert understand(symbol, typed).code == cause


def test_dashes_and_the_manuals_own_hints_are_empty_but_zero_is_a_value():
    assert all(map(is_empty, ["-", "—", "N/A", "n/c", "Não se aplica", "0 … 511", "SR 1o SR 3"]))
    assert not any(map(is_empty, [0, "0", "A", "Nacional"]))


CELLS = st.one_of(
    st.text(min_size=1),
    st.text("0123456789 .,;:-/°'\"eswomhzdb", min_size=1),
    st.integers(),
    st.floats(),
    st.datetimes(),
    st.times(),
    st.timedeltas(),
)


@given(CELLS)
def test_any_cell_gives_a_value_or_a_cause_in_every_field(cell):
    assert all(understand(symbol, cell) is not None for symbol in BY_SYMBOL)


@given(
    st.integers(1, 89),
    st.integers(0, 59),
    st.integers(0, 5999),
    st.sampled_from(["{}°{}'{}\"", "-{} {} {}", "{}:{:02}:{}", "{}º {}' {}'' S", "S{}°{}′{}″"]),
    st.sampled_from(".,"),
)
def test_every_sexagesimal_spelling_gives_the_same_latitude(deg, minutes, centis, spelling, mark):
    typed = spelling.format(deg, minutes, f"{centis / 100:.2f}".replace(".", mark))
    assert understand("LAT", typed) == pytest.approx(-(deg + minutes / 60 + centis / 360_000))


@given(st.integers(0, 7_000_000), st.integers(0, 3), st.booleans(), st.booleans())
def test_a_number_in_either_convention_is_read_right_or_not_at_all(mm, places, grouped, latin):
    typed = f"{mm / 1000:{',' if grouped else ''}.{places}f}"
    reading = understand("CT", typed.translate(str.maketrans(".,", ",.")) if latin else typed)
    if isinstance(reading, Fault):
        assert reading.code == "ambiguous-number"
    else:
        assert reading == float(typed.replace(",", ""))


@given(
    st.dates(date(2000, 1, 1), date(2068, 12, 31)),
    st.sampled_from(["%d/%m/%y", "%d-%m-%Y", "%Y-%m-%d", "%d %b %Y", "%d.%m.%Y 09:30"]),
)
def test_every_date_spelling_is_day_first(day, spelling):
    assert understand("FE", day.strftime(spelling)) == day


@given(
    st.lists(st.integers(100, 999), min_size=1, unique=True),
    st.sampled_from([",", ", ", ";", " ", "/", " e "]),
)
def test_a_list_of_channels_is_read_whole(numbers, separator):
    assert understand("CV", separator.join(map(str, numbers))) == tuple(numbers)
