import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import forms
from forms.layout.headings import field_of
from tests.forms.sheets import (
    MANUAL,
    TYPED,
    as_list,
    book,
    found,
    grid,
    read,
    saved,
    transposed,
    xlsx,
)
from tests.samples import sector

THREE = (sector(), sector(BSIC=22, ACU=100), sector(BSIC=23, ACU=220))
ONCE = ("ADM", "FE", "PS", "NOM", "TEL", "FAX", "EM")
RADIO = [row for row in MANUAL if row[2] not in ONCE]
CONTACT = [[row[1], row[3]] for row in MANUAL if row[2] in ONCE]


def columns(*indexes, rows=MANUAL):
    return [[row[index] for index in indexes] for row in rows]


LAYOUTS = {
    "symbols alone": columns(2, 3, 4, 5),
    "labels alone": columns(1, 3, 4, 5),
    "numbers alone": columns(0, 3, 4, 5),
    "symbols after the values": columns(0, 1, 3, 4, 5, 2),
    "every heading after the values": columns(3, 4, 5, 2, 1, 0),
    "labels of their own, with the Manual's numbers": [
        [number, f"Dato especial {'x' * number}" if number % 2 else label, *values]
        for number, label, _, *values in MANUAL
    ],
    "numbers written as decimals": [[f"{row[0]}.0", *row[1:]] for row in MANUAL],
    "a numbering of their own": [[n, *row[1:]] for n, row in enumerate(MANUAL[::-1], 1)],
    "all in one heading": [[f"{n}. {label.upper()} ({s})", *rest] for n, label, s, *rest in MANUAL],
    "a station below another": [
        *columns(0, 1, 2, 3, 4),
        [None] * 5,
        *columns(0, 1, 2, 5, 6, rows=[[*r, None] for r in MANUAL]),
    ],
    "a station beside another": [[*row[:5], None, *row[:3], row[5]] for row in MANUAL],
    "shared fields in the first sector": [
        r[:4] + [None] * 2 if r[2] in ONCE else r for r in MANUAL
    ],
    "shared fields on their own": [
        [*row[:3], row[3], None, None, None] if row[2] in ONCE else [*row[:3], None, *row[3:]]
        for row in MANUAL
    ],
}


@pytest.mark.parametrize("turn", [list, transposed])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_reads_the_same_down_or_across(layout, turn):
    form = read(xlsx(turn(LAYOUTS[layout])))
    assert (form.sectors, found(form)) == (THREE, [])


@settings(max_examples=25)
@given(
    st.permutations(MANUAL),
    st.sampled_from([1, 2]),
    st.sampled_from([str.upper, str.lower, "  {} :".format]),
    st.sampled_from([list, transposed]),
    st.integers(0, 5),
    st.integers(0, 5),
)
def test_order_case_titles_and_margins_change_nothing(rows, heading, spell, turn, top, left):
    table = turn([[spell(row[heading]), None, *row[3:]] for row in rows])
    sheet = [["Solicitação de coordenação"], *[[]] * top, *([None] * left + row for row in table)]
    assert read(xlsx(sheet)).sectors == THREE


@pytest.mark.parametrize(
    "sheets",
    [
        {"A": [*CONTACT, [], *transposed(columns(1, 3, 4, 5, rows=RADIO))]},
        {"A": [*transposed(columns(1, 3, 4, 5, rows=RADIO)), [], *CONTACT]},
        {"A": [*transposed(CONTACT), [], *transposed(columns(2, 3, 4, 5, rows=RADIO))]},
        {"A": [*([f"{label}: {value}"] for label, value in CONTACT), *RADIO]},
        {"A": [*([None, *pair] for pair in CONTACT), *RADIO]},
        {"Contato": CONTACT, "Setores": RADIO},
        {"UGA01": columns(2, 3, 4), "Outra": columns(2, 5, rows=RADIO)},
    ],
    ids=["above", "below", "in a row", "inline", "over the labels", "own sheet", "first sheet"],
)
def test_the_contact_may_be_given_once_anywhere(sheets):
    form = read(saved(book(**sheets)))
    assert (form.sectors, found(form)) == (THREE, [])


def test_a_contact_is_never_lent_to_another_operator():
    form = read(xlsx(as_list({}, {"PS": "Outra Ltda.", "EM": None})))
    assert found(form) == [("error", "EM", "missing")]


def test_only_shared_fields_carry_over():
    assert found(read(xlsx(as_list({}, {"HA": None})))) == [("error", "HA", "missing")]


def test_a_merged_cell_gives_its_value_to_each_sector():
    workbook = book(A=MANUAL)
    for row, values in enumerate(MANUAL, 1):
        if values[3] == values[4]:
            workbook.active.merge_cells(f"D{row}:F{row}")
    assert read(saved(workbook)).sectors == THREE


def test_a_sector_two_columns_wide_is_one_sector():
    workbook = book(A=columns(2, 3))
    for row in range(1, 34):
        workbook.active.merge_cells(f"B{row}:C{row}")
    assert read(saved(workbook)).sectors == (sector(),)


def test_files_of_one_mail_make_one_form():
    form = read(xlsx(columns(2, 3, 4)), ("logo.png", b"\x89PNG\r\n"), xlsx(columns(2, 5)))
    assert (form.sectors, form.files) == (THREE, ("form1.xlsx", "form3.xlsx"))


def test_a_sheet_of_instructions_supplies_neither_sectors_nor_values():
    guide = [[row[2], f"Indicar {row[1]}"] for row in MANUAL]
    form = read(saved(book(Guia=guide, Dados=[row for row in MANUAL if row[2] != "NOM"])))
    assert (len(form.rows), found(form)) == (3, [("error", "NOM", "missing-field")])


def test_examples_and_hidden_sheets_are_left_out_and_said_to_be():
    titled = [[None, None, None, "Exemplo", "Setor 1", "Setor 2"], *MANUAL]
    workbook = book(A=titled, Exemplo=MANUAL, Antiga=MANUAL)
    workbook["Antiga"].sheet_state = "hidden"
    form = read(saved(workbook))
    assert form.sectors == THREE[1:]
    assert [code for _, _, code in found(form)] == ["sheet-ignored"] * 2 + ["example-ignored"]


def test_a_blank_form_with_a_sheet_of_examples_is_no_request():
    assert read(saved(book(A=columns(0, 1, 2), Ejemplo=MANUAL))).status == "absent"


def test_what_is_not_read_earns_a_warning():
    rows = [*as_list({"Vendor": "Acme"}), ["B", "pendente", "a definir"], ["Total", *[3] * 20]]
    form = read(xlsx(rows))
    assert form.sectors == (sector(),)
    assert [code for _, _, code in found(form)] == ["line-ignored", "unknown-heading"]


def test_a_sector_only_begun_is_incomplete():
    form = read(xlsx([*as_list({}), ["B", "ADD", "1975-1990"]]))
    assert (form.status, len(form.rows)) == ("incomplete", 2)


@pytest.mark.parametrize("turn", [list, transposed])
def test_units_in_a_heading_or_beside_it_convert_the_values(turn):
    values = {"POT": 58.5, "G": 17.15}
    rows = [
        [
            "Potência (dBm)" if s == "POT" else label,
            "dBi" if s == "G" else None,
            s,
            values.get(s, v),
        ]
        for _, label, s, v, *_ in MANUAL
    ]
    form = read(xlsx(turn(rows)))
    assert (form.sectors, found(form)) == ((sector(),), [])


def test_a_unit_in_the_number_format_converts_too():
    workbook = book(A=as_list({"POT": 40}))
    workbook.active["S2"].number_format = '0.0 "dBm"'
    assert read(saved(workbook)).sectors[0].erp_dbw == 10


@pytest.mark.parametrize(
    ("shown_as", "number"),
    [
        ('00"°".00"\'"00\\"', 29.4517),
        ("00.\\°00\\'00", 29.4517),
        ('00"°"00"\'"00', 294517),
        ('0.000000"°"', 29.754722),
    ],
)
def test_a_coordinate_is_read_as_its_number_format_shows_it(shown_as, number):
    workbook = book(A=as_list({"LAT": number}))
    workbook.active["R2"].number_format = shown_as
    assert read(saved(workbook)).sectors[0].lat_deg == pytest.approx(-29.754722, abs=1e-6)


def test_degrees_minutes_and_seconds_may_each_have_a_column():
    header, row = as_list({})
    header[17:18], row[17:18] = ["LAT", None, None], [29, 45, 17]
    assert read(xlsx([header, row])).sectors == (sector(),)


def test_a_field_given_twice_must_agree_with_itself():
    assert found(read(xlsx(as_list({"Potência (W)": 708})))) == []
    assert found(read(xlsx(as_list({"Potência (W)": 20})))) == [("error", "POT", "two-values")]


def test_a_label_that_contradicts_its_symbol_is_reported():
    rows = [[row[0], "Tilt mecânico" if row[2] == "TE" else row[1], *row[2:]] for row in MANUAL]
    assert found(read(xlsx(rows))) == [("warning", "TE", "label-contradicts")]


def test_the_manuals_table_may_be_filled_with_its_hints_left_in():
    hints = {"SUB": "Ver ítem 5.1", "DCC": "0 ... 3", "SR": "SR 1o SR 3", "POL": "V, H, L o C"}
    form = read(xlsx([[*row[:3], hints.get(row[2]), *row[3:]] for row in MANUAL]))
    assert (form.sectors, found(form)) == (THREE, [])


def test_a_numbered_list_of_something_else_is_no_form():
    form = read(xlsx([[number, f"Artículo {number}", 10 * number] for number in range(1, 34)]))
    assert (form.status, found(form)) == ("absent", [("error", None, "no-form")])


def test_the_manuals_labels_and_our_own_are_all_known():
    assert list(map(field_of, grid("seven-stations-es.xlsx")[0])) == list(TYPED)
    for language in ("en", "es", "pt"):
        for field in forms.FIELDS:
            assert field_of(forms.label(field.symbol, language)) == field.symbol


@pytest.mark.parametrize(
    ("heading", "symbol"),
    [
        ("13. - PSEUDO NUMBER / SECUENCIA PN DEL PILOTO para CDMA (PSN)", "PSN"),
        ("NOMBRE E INDICATIVO DE LA ESTACIÓN (SIG) (opcional)", "SIG"),
        ("ALTURA DA ANTENA NO SOLO", "HA"),
        ("POT [dBW]", "POT"),
        ("Nº de portadoras", "NCP"),
        ("Potencia del transmisor", None),
        ("Potencia (TX)", None),
        ("Abertura (vertical)", None),
        ("Tilt", None),
    ],
)
def test_a_heading_names_one_field_or_none(heading, symbol):
    assert field_of(heading) == symbol
