import random
from xml.etree import ElementTree

import openpyxl
from pypdf import PdfReader

from bot.study.audit import audit
from tests.desks import our_sector
from tests.registers.exports import export
from tests.samples import workbook
from tests.study.sites import COLONIA, FLAT, RULES, URUGUAIANA, away, brazilian, screened, station

INLAND = {"NumEstacao": "<b>&", "Latitude": "-30.1", "Longitude": "-56.3", "Azimute": "120"}
AGREED = {"NumEstacao": "3", "Latitude": "-29.2", "Longitude": "-56.55", "SiglaUf": "SC"}
LTE = {"PC": "LTE", "SUB": (1805, 1825)}


def filled(pampa, saved):
    pampa.do("stations", "import", saved(export({"AlturaAntena": ""}, INLAND)))
    pampa.do("stations", "import", saved(export(AGREED)), "--status", "agreed")
    far = our_sector(SIG="LEJOS", LAT=-29.2, LON=-58.1, ACU=300)
    pampa.do("stations", "import", saved(workbook([our_sector(**LTE), far]), "theirs.xlsx"))
    return pampa


def test_it_says_what_needs_coordination_lacks_it_and_is_in_conflict(pampa, saved):
    found = filled(pampa, saved).json("audit")
    assert {
        s["site"]: (s["required"], s["coordinated"], bool(s["conflicts"])) for s in found["sectors"]
    } == {
        "1001": (True, False, True),
        "<b>&": (False, False, False),
        "3": (True, True, False),
    }
    assert [each["site"] for each in found["foreign"]] == ["PDL01"]
    assert pampa.run() == []


def test_its_form_leaves_out_what_was_guessed_and_is_complete_once_the_marks_are_filled(
    pampa, saved, tmp_path
):
    out = tmp_path / "audit"
    filled(pampa, saved).do("audit", "--out", out)
    page = PdfReader(out / "auditoria.pdf").pages[0]
    assert page.images
    assert "sem coordenação: 1," in " ".join(page.extract_text().split())
    assert "<b>&" in [each.text for each in ElementTree.parse(out / "auditoria.kml").iter()]
    assert openpyxl.load_workbook(out / "auditoria.xlsx").active.max_row == 4

    (path,) = (out / "formularios").iterdir()
    book = openpyxl.load_workbook(path)
    marked = {
        h.value: cell for h, cell in zip(*book.active.rows, strict=True) if cell.fill.fill_type
    }
    answers = {"TE": 2, "CT": 70, "HA": 40, "NOM": "Espectro", "TEL": "555-0100"}
    assert {symbol: cell.value for symbol, cell in marked.items()} == dict.fromkeys(answers)
    for symbol, value in answers.items():
        marked[symbol].value = value
    book.save(path)
    sent = pampa.receive("espectro@pampa.example", "Nova", files=[(path.name, path.read_bytes())])
    assert sent.the("request")
    assert [s["status"] for s in pampa.json("audit")["sectors"] if s["site"] == "1001"] == [
        "in-process"
    ]


def test_an_empty_register_is_refused_with_what_to_do(office):
    assert "Import your stations" in office.cli("audit", "--json").err


def test_its_quick_screening_agrees_with_the_full_one():
    dice = random.Random(1)
    sectors = [
        make(
            away(town, dice.uniform(*bearings), dice.uniform(0, 40)),
            ACU=dice.randrange(360),
            HA=dice.randrange(20, 90),
        )
        for make, town, bearings in (
            (brazilian, URUGUAIANA, (80, 190)),
            (
                lambda place, **more: station(place, ADM="URG", PS="O", LOC="C", **more),
                COLONIA,
                (0, 70),
            ),
        )
        for _ in range(20)
    ]
    found, _ = audit(sectors, [], RULES, FLAT, lambda _: None)
    expected = [{c for c, each in screened(sector).items() if each.required} for sector in sectors]
    assert [{each.country for each in result.neighbours} for result in found] == expected
    assert 5 < sum(map(bool, expected)) < 35
