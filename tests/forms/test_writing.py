import io
import re
import shutil
import subprocess
from datetime import date, timedelta

import openpyxl
import pytest

import forms
import templates
from config.model import UserError
from tests.forms.sheets import MANUAL, PATTERN, as_list, book, found, read, sample, saved, xlsx
from tests.samples import sector

LANGUAGES = ("en", "es", "pt")


def opened(data: bytes) -> openpyxl.Workbook:
    return openpyxl.load_workbook(io.BytesIO(data))


def notes(sheet) -> dict[str, str]:
    return {cell.coordinate: cell.comment.text for row in sheet for cell in row if cell.comment}


def filled_with_its_example(language: str) -> bytes:
    workbook = opened(forms.blank_form(language))
    form, instructions = workbook.worksheets
    for row in range(5, form.max_row + 1):
        form.cell(row, 5).value = instructions.cell(row, 6).value
    return saved(workbook)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_blank_form_is_no_request_but_its_example_is_a_good_one(language):
    blank = read(forms.blank_form(language))
    assert (blank.status, found(blank)) == ("absent", [("error", None, "blank-form")])
    filled = read(filled_with_its_example(language))
    assert (len(filled.sectors), found(filled)) == (1, [])


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_field_has_a_hint_that_excel_can_show(language):
    rules = opened(forms.blank_form(language)).active.data_validations.dataValidation
    assert [rule.promptTitle for rule in rules] == [field.symbol for field in forms.FIELDS]
    assert all(0 < len(rule.prompt) <= 255 for rule in rules)


@pytest.fixture
def resave(tmp_path, tmp_path_factory):
    if not shutil.which("soffice"):
        pytest.skip("LibreOffice is not installed")

    def through_libreoffice(kind: str, *files: bytes) -> list[bytes]:
        paths = [tmp_path / f"{index}.xlsx" for index in range(len(files))]
        for path, data in zip(paths, files, strict=True):
            path.write_bytes(data)
        shared = tmp_path_factory.getbasetemp() / "libreoffice"  # a new profile takes seconds
        profile, out = f"-env:UserInstallation={shared.as_uri()}", tmp_path / kind
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", out, *paths]
        subprocess.run(command, check=True, capture_output=True)
        return [(out / f"{path.stem}.{kind}").read_bytes() for path in paths]

    return through_libreoffice


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_forms_survive_libreoffice_in_each_format(resave, kind):
    typed = {"LAT": timedelta(hours=29, minutes=45, seconds=17), "FE": date(2026, 3, 2)}
    awkward = book(A=as_list(typed | {"POT": "=20+8.5", "CC": '=""'}, {"HA": None, "CC": "=1/0"}))
    awkward.active.merge_cells("AA2:AA3")
    blank, filled, odd = resave(
        kind, forms.blank_form("pt"), filled_with_its_example("pt"), saved(awkward)
    )
    assert read(blank).status == "absent"
    assert read(filled).sectors == read(filled_with_its_example("pt")).sectors
    assert read(odd).rows == read(xlsx(as_list({}, {}))).rows
    assert found(read(odd)) == [("error", "CC", "formula-error")]
    if kind == "xlsx":
        rules = opened(blank).active.data_validations.dataValidation
        assert {'"ARG,B,PRG,URG"', '"V,H,L,C"'} <= {rule.formula1 for rule in rules}


def test_a_marked_copy_is_mended_and_marked_afresh_until_it_is_complete():
    def returned(data):
        files = [("pedido.xlsx", data)]
        [(name, copy)] = forms.marked_copies(files, read(*files), "pt")
        assert name == "pedido.xlsx"
        return opened(copy)

    first = returned(sample("incomplete-pt.xlsx"))
    assert notes(first.active).keys() == {"D22", "E17", "F24"}
    assert notes(first.active)["D22"] == "Potência (POT): falta o valor."
    assert first.active["D22"].fill.fill_type == "solid"
    first.active["D22"], first.active["E17"] = 28.5, 22

    second = returned(saved(first))
    assert (notes(second.active).keys(), len(second.worksheets)) == ({"F24"}, 2)
    assert second.active["D22"].fill.fill_type is None
    second.active["F24"] = "V"

    mended = read(saved(second))
    assert (mended.sectors, found(mended)) == (read(xlsx(MANUAL)).sectors, [])


def test_our_own_remarks_are_never_read_as_values():
    files = [("a.xlsx", xlsx(as_list({"TEL": None, "FAX": None})))]
    form = read(*files)
    assert read(*forms.marked_copies(files, form, "es")) == form


def test_any_format_comes_back_as_xlsx_with_its_text_still_text():
    data = sample("seven-stations-es.csv").replace(b"PDL01", b"=1+1").replace(b"SR 1", b"SR 2", 1)
    files = [("a.csv", data), ("a.ods", sample("request-pt.ods"))]
    form = read(*files)
    copies = forms.marked_copies(files, form, "es")
    assert [name for name, _ in copies] == ["a.xlsx", "a-2.xlsx"]
    sheet = opened(copies[0][1]).active
    assert (notes(sheet).keys(), sheet["P2"].data_type) == ({"K5"}, "s")
    assert read(*copies).rows == form.rows


@pytest.mark.parametrize("language", LANGUAGES)
def test_written_sectors_read_back_the_same(language):
    sectors = (
        *read(sample("seven-stations-es.xlsx")).sectors,
        sector(SIG="=SUM(A1)", LAT=-29.7512345, CV=[740, 741, 742, 750], DIAG=PATTERN[0]),
        sector(PC="LTE", SUB=(1805, 1850), SUB_RX=(1710, 1755), FREQ=[1812.5, 1840.125], BW=1.4),
        sector(PC="P2P", SUB=(1720, 1727), SUB_RX=(1839, 1846), RX=1842.5, PIM=-100, CT=1.125),
        sector(A="SUP", PC=None, POT=None, FAX=None, PS="Outra Ltda."),
    )
    assert read(forms.write_form(sectors, language), PATTERN).sectors == sectors


def test_a_register_carries_each_stations_status():
    data = forms.write_form([sector(), sector(ACU=10)], "es", {"ESTADO": ["ratificada", None]})
    assert [row["STATUS"] for row in read(data).rows] == ["ratificada", None]


def test_a_table_has_real_dates_and_no_formulas():
    data = forms.write_table({"A/B": (["Name", "Due", "N"], [["=1+1\x00", date(2026, 3, 2), 7]])})
    assert [cell.data_type for cell in opened(data)["A B"][2]] == ["s", "d", "n"]
    assert forms.read_table("t.xlsx", data) == [{"Name": "=1+1", "Due": "2026-03-02", "N": "7"}]


def test_a_table_is_found_below_its_title():
    data = "Directorio\n\nname;country;email\nMóvil;ARG;\n".encode("cp1252")
    assert forms.read_table("d.csv", data) == [{"name": "Móvil", "country": "ARG", "email": ""}]
    with pytest.raises(UserError, match=r"d\.xlsx.* is not a spreadsheet"):
        forms.read_table("d.xlsx", b"words")


def test_values_are_shown_as_a_reader_writes_them():
    shown = sector(CV=[740, 741, 742, 750], FREQ=[1980.125])
    symbols = ("SUB", "CV", "LON", "POT", "ACU", "FE", "FREQ", "DCC")
    assert [forms.show(shown, symbol, "pt") for symbol in symbols] == [
        "1975-1990 MHz",
        "740-742; 750",
        "57°05'18\" O",
        "28,5 dBW",
        "340°",
        "02/03/2026",
        "1980,125 MHz",
        "",
    ]


@pytest.mark.parametrize("catalogue", ["form", "form-problems"])
def test_the_languages_have_the_same_phrases_with_the_same_values(catalogue):
    def shape(entry):
        if isinstance(entry, dict):
            return {key: shape(value) for key, value in entry.items()}
        return set(re.findall(r"{{ (\w+)", entry))

    english, *others = (shape(templates.phrases(language, catalogue)) for language in LANGUAGES)
    assert others == [english, english]
