"""The commands that need a desk."""

import json
import subprocess
import sys

import pytest

import forms
from bot.procedure import Verb
from tests.desks import ADMINISTRATION, CASE, COORDBOT, DESK, PAMPA, STAFF, our_sector
from tests.paths import FORMS
from tests.samples import workbook

ANSWERS = ("Ribera Móvil S.A.", "ar", "rib", DESK, f"{STAFF}, b@ribera.example", ADMINISTRATION)


def lines(*answers):
    return "".join(f"{answer}\n" for answer in answers)


def test_help_loads_nothing_heavy():
    code = "import sys, bot.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pydantic", "sqlalchemy", "numpy", "weasyprint", "jinja2", "rich"} & set(loaded)
    assert "demo" in subprocess.check_output([COORDBOT, "--help"], text=True)


def test_every_order_is_a_command(office):
    commands = {
        line.split()[0] for line in office.do("case", "--help").splitlines() if line.strip()
    }
    assert set(Verb) <= commands


def test_init_asks_its_questions_and_makes_a_desk_that_works(office):
    office.settings.unlink()
    assert office.cli("init", stdin=lines(*ANSWERS, "")).code == 0
    office.do("directory", "add", "Pampa Celular Ltda.", "--country", "B", "--email", PAMPA)
    assert office.their_request().the("staff-decision").to == f"{STAFF}, b@ribera.example"
    assert "exists already" in office.cli("init").err


@pytest.mark.parametrize(
    "provider",
    [("microsoft",), ("google",), ("imap", "imap.ribera.example", "smtp.ribera.example")],
)
def test_init_writes_valid_settings_for_each_provider(office, provider):
    office.settings.unlink()
    office.now = None
    assert office.cli("init", stdin=lines('Quote " and \\ S.A.', *ANSWERS[1:], *provider)).code == 0
    assert office.do("cases") == "No cases.\n"


def test_every_commented_setting_of_a_new_desk_is_a_real_one(office):
    office.settings.unlink()
    office.cli("init", stdin=lines(*ANSWERS, "folder"))
    text = office.settings.read_text(encoding="utf-8")
    shown = [
        line[2:] if line.startswith("# ") and ("=" in line or "[[" in line) else line
        for line in text.splitlines()
    ]
    office.settings.write_text("\n".join(shown), encoding="utf-8")
    assert PAMPA in office.do("directory", "list")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('country = "ARG"', 'country = "Chile"', "desk.country"),
        ("Buenos_Aires", "Posadas", "not a time zone"),
        ("rehearsal = true", "rehersal = true", "desk.rehersal is not a known setting"),
        ("rehearsal = true", "rehearsal = false", "COORDBOT_NOW"),
        ('"folder"', '"imap"', "[imap] and [smtp]"),
        ('"1805-1850"', '"1850"', "not a range"),
        (PAMPA, STAFF, "is ours"),
        ("[mail]", "[mail", "not valid TOML"),
        ("[mail]", '[database]\nurl = "mysql://x"\n[mail]', "postgresql://"),
        (
            'transport = "folder"\nsender_check = "directory"',
            'transport = "imap"\n[imap]\nhost = "localhost"\n[smtp]\nhost = "smtp.ribera.example"',
            "rehearsal desk",
        ),
    ],
)
def test_a_wrong_setting_gets_one_sentence(office, old, new, cause):
    office.settings.write_text(office.settings.read_text().replace(old, new))
    code, out, err = office.cli("cases")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("case", "show", "RIB-2026-0009"), "no case"),
        (("case", "in-service", CASE), "not concluded"),
        (("case", "record", CASE, "yes"), "not one of"),
        (("case", "note", CASE, "--words", "x", "--on", "2/3/26"), "not a date"),
        (("case", "extend", CASE, "--until", "9999-12-31"), "not a date"),
        (("case", "consult", CASE, "nobody"), "No one operator"),
        (("stations", "import", "missing.xlsx"), "missing.xlsx"),
        (("stations", "import", FORMS / "incomplete-pt.xlsx"), "coordbot check"),
        (("form", "blank.csv"), ".xlsx"),
        (("stations", "ratify"), "no station"),
        (("directory", "add", "X", "--country", "B", "--email", "x"), "not a mail address"),
        (("directory", "remove", "Pampa Celular Ltda."), "desk.toml"),
        (("mail", "admit", 7), "not waiting"),
        (("outbox", "release", 1), "not waiting"),
        (("restore", FORMS / "request-pt.xlsx"), "not a backup"),
    ],
)
def test_a_mistake_gets_one_sentence(office, arguments, cause):
    office.do("case", "open", FORMS / "request-pt.xlsx", "--operator", "Pampa")
    code, _, err = office.cli(*arguments)
    assert (code, err.count("\n")) == (2, 1)
    assert cause in err


def test_doctor_says_how_to_mend_each_fault(office):
    code, out, _ = office.cli("doctor")
    assert code == 0
    assert "coordbot stations import" in out
    office.configure('[letters]\nlogo = "missing.png"\n[study]\nterrain = "no-tiles"')
    code, out, _ = office.cli("doctor")
    faults = [line for line in out.splitlines() if line.startswith("fault")]
    assert code == 1
    assert ["missing.png" in faults[0], "no-tiles" in faults[1]] == [True, True]


def test_study_opens_no_case_and_can_write_its_annex(office, tmp_path):
    assert office.json("study", FORMS / "request-pt.xlsx")["verdict"] == "unknown"
    office.do("stations", "import", FORMS / "register-es.xlsx")
    result = office.json("study", FORMS / "request-pt.xlsx", "--out", tmp_path / "annex")
    assert (result["verdict"], result["conflicts"][0]["clause"]) == ("conflict", "5.6.3.1")
    assert sorted(path.suffix for path in (tmp_path / "annex").iterdir()) == [
        ".geojson",
        ".kml",
        ".pdf",
    ]
    assert office.states() == []


def test_show_gives_the_clause_of_each_step_and_what_is_next(office):
    office.our_request()
    office.on(11).run()
    shown = office.do("case", "show", CASE.lower())
    assert all(clause in shown for clause in ("4.2.1", "4.3.2"))
    assert "Pampa Celular Ltda." in shown.partition("Next")[2]
    assert "20 March 2026" in shown.partition("Next")[2]


def test_the_register_survives_export_and_import_with_its_statuses(office, tmp_path):
    sectors = [our_sector(ACU=azimuth, SIG="=1+1") for azimuth in (0, 120, 240)]
    statuses = {"STATUS": ["Ratificada", "4.7.1.2", None]}
    (tmp_path / "in.xlsx").write_bytes(forms.write_form(sectors, "es", statuses))
    office.do("stations", "import", tmp_path / "in.xlsx")
    before = office.json("stations", "list")
    assert [held["status"] for held in before] == ["ratified", "agreed", "never-coordinated"]
    office.do("stations", "export", tmp_path / "out.xlsx")
    office.do("stations", "import", tmp_path / "out.xlsx")
    assert office.json("stations", "list") == before


def test_agreed_stations_are_sent_for_ratification(office, tmp_path):
    (tmp_path / "in.xlsx").write_bytes(workbook([our_sector()]))
    office.do("stations", "import", tmp_path / "in.xlsx", "--status", "agreed")
    office.do("stations", "ratify")
    letter = office.run().the("ratification-request")
    assert (letter.to, letter.header("Number")) == (ADMINISTRATION, "RIB/2026/00001")
    assert "PDL01" in letter.pdf_text


def test_the_directory_is_imported_whole_or_not_at_all(office, tmp_path):
    rows = "Nombre;País;E-mail;Bandas\nChaco;PRY;a@chaco.example, b@chaco.example;1930-1945\n"
    (tmp_path / "bad.csv").write_text(f"{rows}Sin correo;URG;;\n", encoding="cp1252")
    assert "email is missing" in office.cli("directory", "import", tmp_path / "bad.csv").err
    assert len(office.json("directory", "list")) == 1
    (tmp_path / "good.csv").write_text(rows, encoding="cp1252")
    office.do("directory", "import", tmp_path / "good.csv")
    before = office.json("directory", "list")
    assert before[1] == {
        "name": "Chaco",
        "country": "PRG",
        "email": ["a@chaco.example", "b@chaco.example"],
        "bands": [[1930, 1945]],
    }
    office.do("directory", "export", tmp_path / "out.xlsx")
    office.do("directory", "remove", "chaco")
    office.do("directory", "import", tmp_path / "out.xlsx")
    assert office.json("directory", "list") == before


def test_the_dossier_verifies_and_holds_nothing_internal(office, tmp_path):
    decision = office.their_request().the("staff-decision")
    office.receive(STAFF, CASE, "Nota reservada.")
    office.press(decision, "[oppose", words="Motivos.")
    office.do("case", "dossier", CASE, "--out", tmp_path / "dossier")
    subprocess.run(
        ["sha256sum", "--quiet", "-c", "SHA256SUMS"], cwd=tmp_path / "dossier", check=True
    )
    mails = [path.read_bytes() for path in (tmp_path / "dossier").rglob("*.eml")]
    assert len(mails) == 5  # theirs; our acknowledgement and opposition; two notices
    assert not any(STAFF.encode() in mail for mail in mails)
    office.do("case", "annex", CASE, "--out", tmp_path)
    assert json.loads((tmp_path / "study.geojson").read_text())["features"]
