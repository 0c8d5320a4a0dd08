"""Import the tables that people have."""

import csv
import io
import re
import zipfile

import openpyxl
import pytest

from bot.store import stations
from bot.study.radio.antennas import antenna_of
from forms.registers import reading
from tests.desks import CASE, PAMPA, our_form, their_form
from tests.paths import FORMS, REFERENCE, needs_reference_data
from tests.registers.exports import ROW, export
from tests.samples import sector, workbook

PLANNING = (FORMS / "planning-tool-transmitters.csv").read_text(encoding="utf-8")
GSM = {"Tecnologia": "GSM", "DesignacaoEmissao": "200KG7W"}


def pattern():
    """A 66° panel of 16 dBd, tilted by 4°."""

    def cut(peak, width):
        offsets = ((deg - peak + 180) % 360 - 180 for deg in range(360))
        return "".join(f"{d} {min(12 * (o / width) ** 2, 25):.3f}\n" for d, o in enumerate(offsets))

    return f"NAME Panel\nGAIN 16 dBd\nHORIZONTAL 360\n{cut(0, 66)}VERTICAL 360\n{cut(4, 7)}"


def imported(office, *arguments):
    return office.json("stations", "import", *arguments)


def held(office, *options):
    return office.json("stations", "list", *options)


def zipped(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(f"{name}.csv", content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("changes", "values", "guessed"),
    [
        # 40 W is 16.02 dBW, and 17.15 dBi is 15 dBd.
        ({}, {"POT": 31.02, "G": 15, "BW": 20, "SUB": [1805, 1825], "SUB_RX": [1710, 1730]}, ""),
        ({"PotenciaTransmissorWatts": "79.43", "GanhoAntena": "11.8"}, {"POT": 28.65}, ""),
        ({"DesignacaoEmissao": "5M00G7W 10M0G7W"}, {"BW": 10, "SUB": [1810, 1820]}, ""),
        ({"DesignacaoEmissao": "1M40G7W"}, {"BW": 1.4}, ""),
        ({"Azimute": "360"}, {"ACU": 0, "AH": 65}, ""),
        ({"Azimute": ""}, {"ACU": 360, "AH": 360}, "ACU AH"),
        ({"AnguloMeiaPotenciaAntena": "0"}, {"ACU": 340, "AH": 120}, "AH"),
        ({"GanhoAntena": ""}, {"G": 16, "POT": 32.02}, "G POT"),
        ({"AlturaAntena": "alta", "AnguloElevacao": ""}, {"HA": 60, "TM": 0}, "HA TM"),
        (
            GSM | {"FreqTxMHz": "1875", "FreqRxMHz": "1780"},
            {"SUB": [1867.5, 1880], "FREQ": []},
            "SUB",
        ),
        (GSM | {"FreqTxMHz": "1820", "FreqRxMHz": "1805"}, {"SUB": [1805, 1820], "FREQ": []}, ""),
    ],
)
def test_a_row_of_anatel_is_converted_as_by_hand(pampa, saved, changes, values, guessed):
    assert imported(pampa, saved(export(changes)))["added"] == 1
    (found,) = held(pampa)
    assert {symbol: found["sector"][symbol] for symbol in values} == values
    assert set(found["guessed"]) - {"TE"} == set(guessed.split())


def test_a_planning_tools_table_takes_gain_and_beamwidth_from_its_pattern_file(pampa, saved):
    imported(pampa, saved(PLANNING), saved(pattern(), "AMB4520R8v06_1845_P45.msi"))
    first, *_ = sorted(held(pampa), key=lambda each: each["sector"]["ACU"])
    # 46 dBm is 16 dBW; less 0.5 dB of feeder, and with 16 dBd. Channel 1300 is 1815 MHz.
    values = {"POT": 31.5, "G": 16, "AH": 66, "TE": 4, "TM": 2, "SUB": [1805, 1825], "BW": 20}
    assert {symbol: first["sector"][symbol] for symbol in values} == values
    assert (first["guessed"], bool(first["pattern"])) == ([], True)


def resaved(text, encoding="utf-8", mark=".", title="", **dialect):
    rows = csv.reader(io.StringIO(text), delimiter=";" if text.count(";") > 9 else ",")
    out = io.StringIO()
    is_number = re.compile(r"-?\d+\.\d+").fullmatch
    lines = ([c.replace(".", mark) if is_number(c) else c for c in row] for row in rows)
    csv.writer(out, **dialect).writerows(lines)
    return (title + out.getvalue()).encode(encoding)


def as_workbook(text):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(io.StringIO(resaved(text).decode())):
        book.active.append([float(c) if re.fullmatch(r"-?[\d.]+", c) else c for c in row])
    book.save(stream)
    return stream.getvalue()


SAVINGS = {
    "bars": lambda text: resaved(text, delimiter="|", quoting=csv.QUOTE_ALL),
    "windows": lambda text: resaved(text, "cp1252", ",", delimiter=";"),
    "commas": lambda text: resaved(text, "utf-8-sig", ","),
    "unicode": lambda text: resaved(text, "utf-16", delimiter="\t"),
    "title": lambda text: resaved(text, title="Estações licenciadas\r\n\r\n", delimiter=";"),
    "zip": lambda text: zipped(export=text),
    "workbook": as_workbook,
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text", [export({}, {"Azimute": "100"}).decode(), PLANNING], ids="ap")
def test_a_table_gives_the_same_register_however_it_was_saved(pampa, saved, text, saving):
    added = imported(pampa, saved(text))["added"]
    again = imported(pampa, saved(SAVINGS[saving](text), "again"))
    assert (again["added"], again["updated"], again["skipped"]["unchanged"]) == (0, 0, added)


def test_every_row_is_accounted_for(pampa, saved, tmp_path):
    rows = (
        {},
        {"PotenciaTransmissorWatts": "20"},
        {"FreqTxMHz": "874.5", "FreqRxMHz": "829.5"},
        {"Latitude": "-22.12", "Longitude": "-51.38"},
        {"NomeEntidade": "=Coxilha S/A"},
        {"Latitude": "norte"},
        {"Longitude": ""},
    )
    result = imported(pampa, saved(export(*rows)), "--report", tmp_path / "r.xlsx")
    reasons = "repeat out-of-band far-from-border other-operator unreadable no-position"
    assert (result["added"], result["skipped"]) == (1, dict.fromkeys(reasons.split(), 1))
    assert held(pampa)[0]["sector"]["POT"] == 31.02
    lines = list(openpyxl.load_workbook(tmp_path / "r.xlsx")["Linhas"].iter_rows(min_row=2))
    assert [line[1].value for line in lines] == list(range(2, 9))
    assert (lines[4][5].value, lines[4][5].data_type) == ("=Coxilha S/A", "s")


def test_holders_are_known_however_they_are_spelt(office, pampa, saved):
    names = ("Pampa Celular Ltda", "TIM S A", "TIM S/A", "Tim S.A.")
    path = saved(export(*({"NomeEntidade": n, "Azimute": 10 * i} for i, n in enumerate(names))))
    imported(office, path)
    assert [each["holder"] for each in held(office, "--foreign")] == [
        "Pampa Celular Ltda.",
        *["TIM"] * 3,
    ]
    assert "TIM S/A" in pampa.do("stations", "import", path)
    assert imported(pampa, path, "--ours", "tim")["added"] == 3


def test_gsm_blocks_that_overlap_on_one_antenna_radiate_once(pampa, saved):
    blocks = (GSM | {"FreqTxMHz": mhz, "FreqRxMHz": mhz - 95} for mhz in (1821.25, 1830, 1870))
    assert imported(pampa, saved(export(*blocks)))["skipped"]["repeat"] == 1
    assert sorted(e["sector"]["SUB"] for e in held(pampa)) == [[1813.75, 1837.5], [1862.5, 1877.5]]


@pytest.mark.parametrize("strip", [5000, 1])
def test_a_later_export_updates_and_lists_what_has_vanished(pampa, saved, monkeypatch, strip):
    monkeypatch.setattr(stations, "_LARGE", strip)
    second, far = (
        {"FreqTxMHz": "1850", "FreqRxMHz": "1755"},
        {"NumEstacao": "2", "Latitude": "-29.8"},
    )
    imported(pampa, saved(export({}, second, far, {"Azimute": "100"})))
    later = saved(export({"AlturaAntena": "50"}, second, {"Azimute": "100"}))
    assert imported(pampa, later, "--dry-run")["updated"] == 1
    result = imported(pampa, later)
    assert (result["updated"], [each["site"] for each in result["vanished"]]) == (1, ["2"])
    assert sorted(each["sector"]["HA"] for each in held(pampa)) == [40.5, 40.5, 40.5, 50]
    assert (
        imported(pampa, saved(export({"SiglaUf": "SC", "Latitude": "-29.7"}), "sc"))["vanished"]
        == []
    )
    imported(pampa, later, "--remove-vanished")
    assert sorted(each["sector"]["SIG"] for each in held(pampa)) == ["1001"] * 4


def test_an_import_never_undoes_what_a_case_established(office, saved):
    lte = {"PC": "LTE", "SUB": (1805, 1825), "FREQ": [1815], "BW": 20, "ACU": 340}
    office.receive(PAMPA, "Pedido", files=[their_form(**lte, LAT=-29.755, LON=-57.0875)])
    office.do("case", "agree", CASE)
    before = held(office, "--foreign")
    assert imported(office, saved(export()))["skipped"]["held-by-a-case"] == 1
    assert held(office, "--foreign") == before


def test_any_other_table_is_read_through_a_column_map(pampa, saved):
    table = saved("Sitio;Y;X;Altura (ft);Az;EARFCN;PIRE\nA1;-29,76;-57,08;100;20;1300;62,15\n")
    names = {"SIG": "Sitio", "LAT": "Y", "LON": "X", "HA": "Altura", "ACU": "Az", "CC": "EARFCN"}
    columns = "".join(f'{key} = "{name}"\n' for key, name in names.items()) + 'POT = "PIRE"'
    rest = '[units]\nPOT = "dBm EIRP"\n[values]\nPC = "LTE"\nBW = 10\n'
    imported(pampa, table, "--columns", saved(f"[columns]\n{columns}\n{rest}", "map.toml"))
    found = held(pampa)[0]["sector"]
    assert (found["HA"], found["POT"], found["SUB"]) == (30.48, 30, [1810, 1820])
    for wrong, cause in (('AH = "Haz"', "no column “Haz”"), ('alto = "Y"', "alto is no field")):
        path = saved(f"[columns]\n{columns}\n{wrong}", "map.toml")
        assert cause in pampa.cli("stations", "import", table, "--columns", path).err


def test_the_forms_layout_is_all_or_nothing_unless_partial(office, saved):
    path = saved(workbook([sector(), sector(ACU=100, POT=None)]), "form.xlsx")
    assert (office.cli("stations", "import", path).code, held(office, "--foreign")) == (2, [])
    result = imported(office, path, "--partial")
    assert (result["added"], result["skipped"]["faulty"]) == (1, 1)


def test_a_failure_leaves_the_register_as_it_was(pampa, saved, monkeypatch):
    good, many = saved(export()), saved(export(*({"Azimute": deg} for deg in range(9))), "many")
    damaged = bytearray(zipped(export=export(*({"Azimute": deg} for deg in range(300)))))
    damaged[700:720] = bytes(20)
    assert "bad.zip" in pampa.cli("stations", "import", good, saved(damaged, "bad.zip")).err
    monkeypatch.setattr(reading, "MAX_TABLE_ROWS", 8)
    assert "over the limit of 8 rows" in pampa.cli("stations", "import", good, many).err
    assert held(pampa) == []


def test_a_guess_is_shown_in_the_study_and_survives_an_export(office, pampa, saved, tmp_path):
    imported(office, saved(export({"AlturaAntena": ""})))
    request = saved(our_form(PC="LTE", SUB=(1805, 1825))[1], "request.xlsx")
    assert any("(HA, TE)" in note for note in office.json("study", request)["assumptions"])
    office.do("stations", "export", tmp_path / "out.xlsx", "--foreign")
    imported(pampa, tmp_path / "out.xlsx")
    (ours,), (theirs,) = held(pampa), held(office, "--foreign")
    assert (ours["sector"], ours["guessed"]) == (theirs["sector"], ["HA", "TE"])


def test_a_guess_is_not_sent_to_the_administration(pampa, saved):
    imported(pampa, saved(export({"AlturaAntena": ""})), "--status", "agreed")
    pampa.do("stations", "ratify")
    files = pampa.run().the("ratification-request").files
    (book,) = [content for name, content in files.items() if name.endswith(".xlsx")]
    values = dict(zip(*openpyxl.load_workbook(io.BytesIO(book)).active.values, strict=True))
    assert (values["HA"], values["POT"]) == (None, 31.02)


@needs_reference_data
def test_anatels_real_rows_feed_a_study_and_an_audit(office, saved):
    with (REFERENCE / "registers" / "anatel-presidente-prudente.csv").open(
        encoding="utf-8"
    ) as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row["Latitude"] = f"{float(row['Latitude']) - 7.68:.5f}"
        row["Longitude"] = f"{float(row['Longitude']) - 5.64:.5f}"
    assert ROW.keys() <= rows[0].keys()
    result = imported(office, saved(export(*rows)))
    assert result["skipped"].keys() == {"out-of-band", "repeat"}
    assert (result["skipped"]["out-of-band"], result["added"] + result["skipped"]["repeat"]) == (
        502,
        668,
    )
    request = saved(our_form(PC="LTE", SUB=(1805, 1825))[1], "request.xlsx")
    imported(office, request)
    audit = office.json("audit")
    assert office.json("study", request)["verdict"] == "conflict"
    assert audit["sectors"][0]["conflicts"]
    assert {each["operator"] for each in audit["foreign"]} == {"CLARO", "TELEFONICA BRASIL", "TIM"}


def test_repeats_keep_the_greatest_height_and_the_least_tilt(pampa, saved):
    weaker = {"PotenciaTransmissorWatts": "39", "AlturaAntena": "90", "AnguloElevacao": "0"}
    imported(pampa, saved(export({}, weaker)))
    (found,) = held(pampa)
    assert [found["sector"][symbol] for symbol in ("POT", "HA", "TM")] == [31.02, 90, 0]


@pytest.mark.parametrize(("watts", "status"), [("20", "ratified"), ("80", "never-coordinated")])
def test_a_ratified_sector_stays_so_at_less_power(pampa, saved, watts, status):
    imported(pampa, saved(export()), "--status", "ratified")
    imported(pampa, saved(export({"PotenciaTransmissorWatts": watts})))
    assert [each["status"] for each in held(pampa)] == [status]


def test_a_station_whose_row_cannot_be_read_has_not_vanished(pampa, saved):
    other = {"NumEstacao": "1002", "Latitude": "-29.76"}
    imported(pampa, saved(export({}, other)))
    report = imported(pampa, saved(export({}, other | {"Latitude": "?!"})), "--remove-vanished")
    assert (report["vanished"], len(held(pampa))) == ([], 2)


def test_on_a_shared_mast_an_update_goes_to_its_namesake(pampa, saved):
    other = {"NumEstacao": "1002"}
    imported(pampa, saved(export({}, other)))
    imported(pampa, saved(export(other | {"PotenciaTransmissorWatts": "4"})))
    powers = {each["sector"]["SIG"]: each["sector"]["POT"] for each in held(pampa)}
    assert powers == {"1001": 31.02, "1002": 21.02}


@pytest.mark.parametrize(
    ("plan", "channel", "system", "low_mhz"),
    [
        ("2110 FDD - 20 MHz (E-UTRA Band 1)", 100, "LTE", 2110),
        ("2110 FDD - 10 MHz", 100, "LTE", 2115),
        ("Band1", 10612, "UMTS", 2119.9),
    ],
)
def test_a_planning_tools_names_for_bands_are_read(pampa, saved, plan, channel, system, low_mhz):
    heading = "Site;Latitude;Longitude;Antenna;Frequency Band;Channel Number"
    imported(pampa, saved(f"{heading}\nA;-29.755;-57.0875;x;{plan};{channel}\n"))
    (found,) = held(pampa)
    assert (found["sector"]["PC"], found["sector"]["SUB"][0]) == (system, low_mhz)


@pytest.mark.parametrize("blank", ["Azimute", "AnguloMeiaPotenciaAntena"])
def test_a_guessed_antenna_sends_no_less_than_the_real_one(blank):
    real = sector(G=15, AH=65, ACU=340, TE=6, TM=0)
    width = {"AH": 120} if blank != "Azimute" else {"AH": 360, "ACU": 360}
    guessed = antenna_of(sector(**{"G": 15, "ACU": 340, "TE": 6, "TM": 0} | width), None, ["AH"])
    assert (
        guessed.relative_gain_db(340, 0) >= antenna_of(real, None).relative_gain_db(340, 0) - 0.01
    )


def test_less_tilt_than_the_pattern_holds_is_a_second_reading():
    same, raised = (antenna_of(sector(TE=te, TM=0), pattern().encode()) for te in (4, 0))
    # Four degrees above the peak of a beam 7° high: 12 (4/7)² dB.
    assert same.relative_gain_db(340, 0) == pytest.approx(-3.92, abs=0.01)
    assert raised.relative_gain_db(340, 0) == pytest.approx(0, abs=0.01)
    assert (same.doubts, raised.doubts) == ((), ("pattern-tilt",))
