"""An opposition carries its best cure as a form, and one press settles the case."""

import pytest

import forms
from tests.desks import CASE, DESK, PAMPA, STAFF, our_form, our_sector, their_form
from tests.samples import sector, workbook
from tests.stories.test_two_desks import THEIR_STAFF, exchange
from tests.study.reference import msi
from tests.study.sites import RULES

LTE = {"PC": "LTE", "BSIC": None, "PR": None, "SUB": (1975, 1990), "FREQ": [1977.5], "BW": 5}


def registered(office, **values):
    path = office.folder / "register.xlsx"
    path.write_bytes(workbook([our_sector(**values or LTE)]))
    office.do("stations", "import", path)
    return office


def opposed(office, *words, files=(), form=None):
    office.receive(PAMPA, "Pedido", files=[form or their_form(**LTE), *files])
    office.do("case", "oppose", CASE, *words)
    letter = office.run().the("opposition")
    return letter, next(file for file in letter.files.items() if file[0].endswith(".xlsx"))


def with_a_proposal(office, **changes):
    request = office.acknowledged_request(**LTE)
    sent = office.receive(PAMPA, "Re", "OPOSIÇÃO", [our_form(**LTE | changes)], answering=request)
    return sent.to(STAFF)[0]


@pytest.mark.parametrize("policy", ["", 'on_proposal = "agree"', 'on_clear = "agree"'])
def test_two_desks_settle_with_one_press(office, pampa, policy):
    offices = {DESK: registered(office), PAMPA: pampa}
    office.configure(f"[policy]\n{policy}")
    exchange(offices, pampa.receive(THEIR_STAFF, "Nova", files=[their_form(**LTE)]))
    exchange(offices, office.press(office.sent.the("staff-decision"), "oppose"))
    assert "Anexamos seu formulário" in office.sent.the("opposition").text

    question = pampa.sent.to(THEIR_STAFF)[-1]
    assert "FREQ 1977,5 MHz → 1982,5 MHz" in question.text
    assert "A área atendida pelo setor alterado" in question.text
    exchange(offices, pampa.press(question, "take-proposal", sender=THEIR_STAFF))
    news = [mail for mail in office.sent.to(STAFF) if "exactamente la propuesta" in mail.text]
    if not policy:
        assert office.states() == ["awaiting-decision"]
        exchange(offices, office.press(news[0], "agree"))
    assert len(news) == 1
    assert office.states() == pampa.states() == ["agreed"]
    assert office.held() == pampa.held() == []


def test_a_person_sends_the_form_back_without_the_pattern_that_we_already_have(office):
    registered(office).configure('[policy]\nrequire_pattern = true\non_proposal = "agree"')
    pattern = ("painel.msi", msi(lambda deg: min(deg, 360 - deg) / 9))
    letter, proposal = opposed(office, files=[pattern])
    sent = office.receive(PAMPA, "Re", "Segue.", [proposal], answering=letter)
    assert sent.to(PAMPA).kinds == ["acknowledgement", "agreement", "closing"]


@pytest.mark.parametrize(
    ("grounds", "text"),
    [(("--words", "También afecta a un enlace."), "Segue."), ((), "Não concordamos.")],
)
def test_the_policy_does_not_agree_where_a_person_has_said_more(office, grounds, text):
    registered(office).configure('[policy]\non_proposal = "agree"')
    letter, proposal = opposed(office, *grounds)
    sent = office.receive(PAMPA, "Re", text, [proposal], answering=letter)
    assert sent.to(PAMPA).kinds == ["acknowledgement"]
    assert sent.the("staff-decision").button("agree")


def test_our_whole_mail_coming_back_is_no_revision(office):
    letter, _ = opposed(registered(office))
    sent = office.receive(PAMPA, "Re", "Vamos analisar.", letter.files.items(), answering=letter)
    assert (sent.to(PAMPA), office.json("cases")[0]["version"]) == ([], 1)


def test_a_form_that_differs_from_our_proposal_is_left_to_staff(office):
    registered(office).configure('[policy]\non_proposal = "agree"')
    letter, _ = opposed(office)
    sent = office.receive(
        PAMPA, "Re", files=[their_form(**LTE | {"FREQ": [1987.5]})], answering=letter
    )
    assert "exactamente" not in sent.the("staff-decision").text


@pytest.mark.parametrize(
    "values",
    [
        {"PC": "GSM", "CC": [740]},
        {"PC": "GSM", "SUB": (1975, 1980)},
        {"PC": "CDMA", "BSIC": None, "NCP": [925], "CP": 925, "SR": 1, "PSN": 12},
        {"PC": "TDMA", "BSIC": None, "CC": [1520], "CV": [1530], "DCC": 1, "DVCC": 5},
    ],
)
def test_the_proposal_is_a_complete_form_in_any_technology(office, values):
    form = their_form(**values | {"SUB": (1975, 1990)})
    _, proposal = opposed(registered(office, **values), form=form)
    assert forms.read_form([proposal], RULES).status == "complete"


def test_only_radio_values_are_taken_from_their_proposal(office):
    question = with_a_proposal(office, POT=20, ACU=150, EM="outro@pampa.example")
    assert "PDL01/170°: POT 28,5 dBW → 20 dBW; ACU 170° → 150°" in question.text
    request = office.press(question, "take-proposal").the("request")
    (sent,) = forms.read_form(list(request.files.items()), RULES).sectors
    assert (sent.erp_dbw, sent.azimuth_deg, sent.email) == (20, 150, DESK)


def test_staff_are_told_what_our_own_study_finds_in_it(office):
    path = office.folder / "theirs.xlsx"
    path.write_bytes(workbook([sector(**LTE | {"FREQ": [1987.5], "PS": "Outra Ltda."})]))
    office.do("stations", "import", path)
    text = with_a_proposal(office, FREQ=[1987.5]).text
    assert "nuestro propio estudio encuentra conflictos" in text
    assert "los plazos comienzan de nuevo" in text


@pytest.mark.parametrize("changes", [{}, {"LAT": -29.70}, {"SIG": "OTRA"}])
def test_a_form_that_changes_nothing_or_is_another_station_is_no_proposal(office, changes):
    assert "take-proposal" not in with_a_proposal(office, **changes).html
    assert office.states() == ["opposed"]
    assert office.cli("case", "take-proposal", CASE).code == 2


def test_a_proposal_lapses_with_the_form_that_it_changes(office):
    question = with_a_proposal(office, POT=20)
    office.receive(STAFF, CASE, files=[our_form(**LTE, POT=25)])
    sent = office.press(question, "take-proposal")
    assert sent.to(PAMPA) == []
    assert "No hay una propuesta vigente" in sent[0].text
