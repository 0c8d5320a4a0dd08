import csv
import io
import random
import zipfile

import pytest

import forms
from forms.limits import MAX_CELLS, MAX_FILE_MB, MAX_SECTORS, MAX_UNPACKED_MB, MB
from tests.forms.sheets import (
    MANUAL,
    PATTERN,
    as_list,
    book,
    found,
    grid,
    read,
    rezipped,
    sample,
    saved,
    xlsx,
)
from tests.paths import REFERENCE, needs_reference_data
from tests.samples import sector

REQUEST = sample("request-pt.xlsx")
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)


def delimited(rows, separator=";", ending="\r\n") -> str:
    buffer = io.StringIO()
    with_commas = [[str(v).replace(".", ",") if type(v) is float else v for v in r] for r in rows]
    csv.writer(buffer, delimiter=separator, lineterminator=ending).writerows(with_commas)
    return buffer.getvalue()


def refusal(*files) -> str:
    form = read(*files)
    [(_, _, code)] = found(form)
    assert form.status == "unreadable"
    return code


@pytest.mark.parametrize("name", ["request-pt.xlsx", "seven-stations-es.xlsx"])
@pytest.mark.parametrize(
    ("encoding", "separator", "ending"),
    [
        ("utf-8", ",", "\n"),
        ("utf-8-sig", ";", "\r\n"),
        ("utf-16", "\t", "\r\n"),
        ("utf-16-be", "|", "\n"),
        ("cp1252", ",", "\r\n"),
        ("cp850", ";", "\r\n"),
        ("mac_roman", ";", "\r"),
    ],
)
def test_csv_reads_the_same_in_any_encoding_and_separator(name, encoding, separator, ending):
    text = f"Pedido, março{ending}" + delimited(grid(name), separator, ending)
    assert read(("form.csv", text.encode(encoding))).sectors == read(sample(name)).sectors


def test_one_legacy_byte_does_not_spoil_a_utf8_file():
    data = delimited(as_list({})).encode().replace("ê".encode(), b"\xea")
    assert read(data).sectors == (sector(),)


def test_a_declared_separator_is_not_counted_as_a_row():
    data = ("sep=;\r\n" + delimited(as_list({"BSIC": 77}))).encode()
    assert read(data).errors[0].cell == "N2"


@pytest.mark.parametrize("name", ["request-pt.xlsx", "request-pt.xls", "request-pt.ods"])
def test_the_format_is_known_by_its_bytes(name):
    assert forms.is_spreadsheet(sample(name))
    assert read(("noname.dat", sample(name))).sectors == read(REQUEST).sectors


@pytest.mark.parametrize(
    "replacements",
    [
        [
            (b"spreadsheetml.sheet.main+xml", b"macro"),
            (b"openxmlformats-officedocument.macro", b"ms-excel.sheet.macroEnabled.main+xml"),
        ],
        [(b"<fill><patternFill /></fill>", b"<fill/>")],
        [(b"Uruguaiana", b"Uruguaiana_x000D_")],
        [(b'<dimension ref="A1:AG1048576" />', b'<dimension ref="A1" />')],
        [
            (
                b"schemas.openxmlformats.org/spreadsheetml/2006/main",
                b"purl.oclc.org/ooxml/spreadsheetml/main",
            ),
            (
                b"schemas.openxmlformats.org/officeDocument/2006/rel",
                b"purl.oclc.org/ooxml/officeDocument/rel",
            ),
        ],
    ],
    ids=["xlsm", "empty fill", "escaped return", "wrong dimension", "strict"],
)
def test_other_programs_workbooks_are_read(replacements):
    workbook = book(A=MANUAL)
    workbook.active["D4"], workbook.active["AG1048576"] = "#REF!", "x"
    form = read(rezipped(saved(workbook), *replacements))
    assert (form.rows, found(form)) == (read(REQUEST).rows, [("error", "CC", "formula-error")])


def test_faulty_styles_do_not_hide_the_values():
    data = rezipped(xlsx(MANUAL), (b'<family val="2" />', b'<family val="99" />'))
    assert read(data).sectors == read(REQUEST).sectors


def test_a_formula_is_read_by_its_stored_result():
    data = xlsx(as_list({"POT": "=20+8.5", "CC": '=""'}))
    results = (b"8.5</f><v />", b"8.5</f><v>28.5</v>"), (b'"><f>""</f>', b'" t="str"><f>""</f>')
    assert read(rezipped(data, *results)).sectors == (sector(),)


@pytest.mark.parametrize("rows", [MANUAL, as_list({})], ids=["manual", "list"])
def test_a_stray_cell_or_merge_far_away_is_no_reason_to_refuse(rows):
    workbook = book(A=rows)
    workbook.active["AG1048576"] = "x"
    merge = b'</sheetData><mergeCells><mergeCell ref="A40:AF1048576"/></mergeCells>'
    files = [("form.xlsx", rezipped(saved(workbook), (b"</sheetData>", merge)))]
    form = read(*files)
    assert form.sectors == read(xlsx(rows)).sectors
    assert read(*forms.marked_copies(files, form, "es")).sectors == form.sectors


def test_nor_is_one_in_an_ods():
    far = (
        b'<table:table-row table:number-rows-repeated="1048000"><table:table-cell/>'
        b"</table:table-row><table:table-row>"
        b'<table:table-cell table:number-columns-repeated="999"/>'
        b"<table:table-cell><text:p>x</text:p></table:table-cell></table:table-row></table:table>"
    )
    data = rezipped(sample("request-pt.ods"), (b"</table:table>", far))
    assert read(data).sectors == read(REQUEST).sectors


def test_one_form_attached_in_two_formats_counts_once():
    form = read(REQUEST, sample("request-pt.ods"))
    assert (len(form.sectors), found(form)) == (3, [("warning", None, "copy-ignored")])


def test_two_files_of_one_name_are_told_apart():
    form = read(("a.xlsx", xlsx(as_list({}))), ("a.xlsx", xlsx(as_list({"POT": None}))))
    assert (form.files, form.errors[0].file) == (("a.xlsx", "a.xlsx (2)"), "a.xlsx (2)")


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"%PDF-1.7\n1,2\n3,4\n",
        b"\x89PNG\r\n\x1a\n\0\0\0\r",
        b"Hola,\n\nva el pedido.\nAna\n",
        OLE,
        PATTERN[1],
    ],
)
def test_other_attachments_are_no_spreadsheet(data):
    assert not forms.is_spreadsheet(data)
    form = read(("attachment", data))
    assert (form.status, found(form)) == ("absent", [("error", None, "no-spreadsheet")])


@needs_reference_data
def test_vendors_patterns_are_recognised():
    files = [path for path in (REFERENCE / "antennas").iterdir() if path.name != "LICENSE"]
    assert [forms.is_pattern(path.read_bytes()) for path in files] == [True] * 3
    assert not forms.is_pattern(sample("seven-stations-es.csv"))


def test_a_file_that_cannot_be_opened_is_refused_with_its_cause():
    locked_ods = rezipped(
        sample("request-pt.ods"),
        (b"</manifest:manifest>", b"<manifest:encryption-data/></manifest:manifest>"),
    )
    assert refusal(OLE + "EncryptedPackage\0".encode("utf-16-le")) == "password"
    assert refusal(locked_ods) == "password"
    assert refusal(REQUEST[:-200]) == "broken"
    assert refusal(b"just words") == "not-a-spreadsheet"


def test_a_broken_file_is_not_overlooked_because_another_is_good():
    assert refusal(REQUEST, sample("request-pt.xls")[:3000]) in ("broken", "not-a-spreadsheet")


@pytest.mark.parametrize(
    "name", ["request-pt.xlsx", "request-pt.xls", "request-pt.ods", "seven-stations-es.csv"]
)
def test_damage_anywhere_never_raises(name):
    chance = random.Random(name)
    for _ in range(10):
        data = bytearray(sample(name))
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.randrange(256)
        form = read((name, bytes(data)))
        assert form.status == "complete" or found(form)


def test_each_limit_has_its_refusal():
    bomb = io.BytesIO(REQUEST)
    with (
        zipfile.ZipFile(bomb, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/padding.xml", "w") as padding,
    ):
        for _ in range(MAX_UNPACKED_MB):
            padding.write(bytes(MB))
    assert refusal(bomb.getvalue()) == "too-large-unpacked"
    assert refusal(b"a;b\n" * (MAX_FILE_MB * MB // 4 + 1)) == "too-large"
    assert refusal(b"a;b\n" * (MAX_CELLS // 2 + 1)) == "too-many-cells"


def test_the_last_sector_allowed_is_read_and_one_more_is_refused():
    def suppressions(count):
        return b"A;SUB;LOC;LAT;LON\n" + b"SUP;1975-1990;Uruguaiana;29.75;57.08\n" * count

    assert len(read(suppressions(MAX_SECTORS)).rows) == MAX_SECTORS
    assert refusal(suppressions(MAX_SECTORS + 1)) == "too-many-sectors"
