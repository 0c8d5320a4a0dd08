"""A policy answers by itself only where the desk knows what stood before, and what was said."""

import pytest

import forms
from bot.mail.replies.cover_notes import only_hands_over
from tests.desks import CASE, PAMPA, STAFF, our_sector
from tests.samples import sector, workbook
from tests.stories.test_proposals import LTE, opposed, with_a_proposal
from tests.study.sites import LIBRES, RULES, URUGUAIANA, away

BY_ITSELF = '[policy]\non_clear = "agree"\non_conflict = "oppose"'
AGREEMENT = """[study.agreements.pampa]
operator = "{operator}"
technologies = ["LTE"]
bandwidth_mhz = 5
line_dbuvm = {line}
"""


def theirs(**values):
    return sector(**LTE | values)


def ours(**values):
    return our_sector(**LTE | values)


def at(place, bearing_deg, km):
    return dict(zip(("LAT", "LON"), away(place, bearing_deg, km), strict=True))


def knowing(office, *sectors):
    path = office.folder / "register.xlsx"
    path.write_bytes(workbook(sectors))
    office.do("stations", "import", path)
    return office


def asked(office, *sectors):
    return office.receive(PAMPA, "Pedido", files=[("form.xlsx", workbook(sectors))])


def agreeing(office, operator="Pampa Celular Ltda.", line=65):
    (office.folder / "rulebook.toml").write_text(AGREEMENT.format(operator=operator, line=line))
    return office


def test_a_station_known_only_from_a_complaint_is_no_measure_for_a_modification(office):
    knowing(office, ours()).configure(BY_ITSELF)
    asked(office, theirs(A="EXI"))
    other = theirs(SIG="X9", FREQ=[1987.5], **at(URUGUAIANA, 120, 3))
    opposition = asked(office.on(1), theirs(A="MOD", POT=28), other).the("opposition")
    assert "foi estudado como novo" in opposition.pdf_text


def test_suppressing_a_carrier_that_we_do_not_know_removes_no_other(office):
    knowing(office, ours(), theirs()).configure(BY_ITSELF)
    sent = asked(office, theirs(A="SUP", FREQ=[1982.5]), theirs(SIG="N", POT=28, ACU=341))
    assert "opposition" in sent.kinds
    assert "UGA01" in office.do("stations", "list", "--foreign")


def test_a_station_that_moves_a_little_under_its_name_is_measured_against_itself(office):
    path = knowing(office, ours(), theirs()).folder / "moved.xlsx"
    path.write_bytes(workbook([theirs(A="MOD", POT=20, **at(URUGUAIANA, 160, 0.08))]))
    assert office.json("study", path)["existing"]


def test_a_change_that_harms_only_its_sender_is_left_to_staff(office):
    knowing(office, ours(), theirs()).configure(BY_ITSELF)
    sent = asked(office, theirs(A="MOD", TM=3))
    assert sent.to(PAMPA).kinds == ["acknowledgement"]
    assert sent.the("staff-decision").button("oppose")


def test_a_new_study_neither_opposes_twice_nor_rewrites_what_we_proposed(office):
    knowing(office, ours()).configure(BY_ITSELF)
    letter = asked(office, theirs()).the("opposition")
    knowing(office, ours(SIG="PDL09", FREQ=[1982.5], **at(LIBRES, 90, 1)))
    office.do("case", "restudy", CASE)
    assert office.run().to(PAMPA) == []
    form = ("form.xlsx", workbook([theirs(FREQ=[1987.5])]))
    sent = office.receive(PAMPA, "Re", files=[form], answering=letter)
    assert not any("exactamente la propuesta" in mail.text for mail in sent)


def test_a_cure_keeps_off_a_carrier_that_the_same_antenna_already_sends(office):
    _, proposal = opposed(knowing(office, ours(), theirs(FREQ=[1982.5])))
    assert forms.read_form([proposal], RULES).sectors[0].centres_mhz == (1987.5,)


def test_words_that_come_with_our_proposal_are_for_staff_to_read(office):
    knowing(office, ours()).configure('[policy]\non_proposal = "agree"')
    letter, proposal = opposed(office)
    sent = office.receive(PAMPA, "Re", "Só aplicaremos em 2028.", [proposal], answering=letter)
    assert sent.to(PAMPA).kinds == ["acknowledgement"]
    assert "Só aplicaremos em 2028." in sent.the("staff-decision").text


@pytest.mark.parametrize(
    ("text", "is_bare"),
    [
        ("", True),
        ("Bom dia,\nSegue em anexo o formulário revisado.\n\nAtenciosamente,\nAna", True),
        ("De acuerdo. Adjunto el formulario.", True),
        ("Vamos analisar a proposta em anexo.", False),
        ("Devolvemos la propuesta.", False),
        ("No aceptamos la propuesta.", False),
        ("Não aceitamos a proposta.", False),
        ("¿Es la propuesta?", False),
    ],
)
def test_only_a_note_that_hands_a_form_over_says_nothing(text, is_bare):
    assert only_hands_over(text) == is_bare


@pytest.mark.parametrize(("words", "policy"), [("Todavía no.", ""), ("", 'confirm = "always"')])
def test_taking_a_proposal_waits_where_any_other_letter_would(office, words, policy):
    office.configure(f"[policy]\n{policy}")
    sent = office.press(with_a_proposal(office, POT=20), "take-proposal", words=words)
    assert sent.to(PAMPA) == []
    assert "request" in office.press(sent.to(STAFF)[0], "confirm").kinds


def test_a_complaint_of_a_field_that_we_agreed_not_to_exceed_is_a_conflict(office):
    path = agreeing(knowing(office, ours())).folder / "complaint.xlsx"
    path.write_bytes(workbook([theirs(A="EXI", POT=-20)]))
    (conflict,) = office.json("study", path)["conflicts"]
    assert (conflict["kind"], conflict["victim"]) == ("field-strength", "theirs")


@pytest.mark.parametrize("line", ["nan", "inf", "650", "true"])
def test_an_agreed_field_that_cannot_be_one_is_refused(office, line):
    result = agreeing(office, line=line).cli("cases")
    assert (result.code, "line_dbuvm" in result.err) == (2, True)


def test_the_doctor_names_an_agreement_with_nobody_in_the_directory(office):
    assert "Pampa Celullar" in agreeing(office, "Pampa Celullar").cli("doctor").out
