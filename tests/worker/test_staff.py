"""Staff's commands by mail."""

import re

import pytest

from tests.desks import CASE, PAMPA, STAFF, their_form, typed_into


@pytest.fixture
def decision(office):
    return office.their_request().the("staff-decision")


def token(decision):
    return re.search(r"key=(\w+)", decision.button("[agree")[0])[1]


def test_staffs_own_words_go_into_the_letter_and_their_signature_does_not(office, decision):
    subject, body = decision.button("[ask")
    text = f"{typed_into(body, 'Quais canais?')}\nGerencia de Espectro, int. 12"
    sent = office.receive(STAFF, subject, text)
    assert "Quais canais?" in sent.the("information-request").pdf_text
    assert "int. 12" not in sent.the("information-request").pdf_text


def test_a_plain_reply_that_quotes_the_token_decides(office, decision):
    office.receive(STAFF, "Re:", f"De acuerdo\n\n> {decision.text}", answering=decision)
    assert office.states() == ["agreed"]


def test_without_the_token_nothing_is_decided_and_staff_are_told(office, decision):
    for text in ("DE ACUERDO", "Oponete, por favor."):
        assert office.receive(STAFF, CASE, text).kinds == ["staff-alert"]
    assert office.states() == ["awaiting-decision"]


def test_a_wrong_token_or_another_cases_decides_nothing(office, decision):
    other = office.receive(PAMPA, "Outro", files=[their_form(LAT=-29.8)]).the("staff-decision")
    subject, _ = decision.button("[agree")
    for key in ("0" * 24, token(other)):
        assert office.receive(STAFF, subject.replace(token(decision), key)).kinds == ["staff-alert"]
    assert office.states() == ["awaiting-decision"] * 2


@pytest.mark.parametrize("sender", [PAMPA, "ana@ribera.example"])
def test_the_token_is_worth_nothing_from_another_address(office, decision, sender):
    office.press(decision, "[agree", sender=sender)
    assert office.states() == ["awaiting-decision"]


def test_the_token_vouches_for_staff_whose_mail_has_no_dmarc_verdict(office, decision):
    office.configure(sender_check="dmarc")
    office.press(decision, "[agree")
    assert office.states() == ["agreed"]


def test_an_out_of_office_note_that_quotes_a_command_does_nothing(office, decision):
    office.receive(STAFF, decision.button("[agree")[0], Auto_Submitted="auto-replied")
    assert office.states() == ["awaiting-decision"]


def test_the_token_never_leaves_even_when_staff_paste_it(office, decision):
    pasted = f"Ver {decision.button('[agree')[0]} y {token(decision)}."
    office.press(decision, "[oppose", words=pasted)
    office.on(16).run()
    outside = [mail for mail in office.sent if mail.to != STAFF]
    assert len(outside) == 5
    for mail in outside:
        assert (
            token(decision) not in f"{mail.message.items()} {mail.text} {mail.html} {mail.pdf_text}"
        )


def test_a_refused_command_says_why_and_changes_nothing(office, decision):
    office.press(decision, "[agree")
    before = office.json("case", "show", CASE)["timeline"]
    assert "concluyó" in office.press(decision, "[oppose").the("staff-alert").text
    assert office.json("case", "show", CASE)["timeline"] == before


def test_an_old_button_cannot_agree_to_a_revised_form(office, decision):
    office.receive(PAMPA, CASE, files=[their_form(POT=35)])
    office.press(decision, "[agree")
    assert office.states() == ["awaiting-decision"]


def test_a_correction_stops_letters_that_have_not_left(office, decision):
    said = office.do("case", "agree", CASE)
    office.do("case", "correct", CASE, re.search(r"#(\d+)", said)[1], "--words", "wrong case")
    assert office.run() == []
    assert office.states() == ["awaiting-decision"]
    assert "VOID" in office.do("case", "show", CASE)


def test_review_holds_outside_letters_until_staff_release_them(office):
    office.configure("[policy]\nreview = true")
    sent = office.their_request()
    assert {mail.to for mail in sent} == {STAFF}
    review = next(mail for mail in sent if "release" in mail.html)
    assert office.do("status")
    assert office.on(7).run() == []
    assert office.on(8).run().the("staff-alert").text.count("aún no llegó a destino") == 2
    assert office.press(review, "[release").to(PAMPA).kinds == ["acknowledgement"]
    office.do("outbox", "release", "--all")
    assert office.run().kinds == ["start-notice"]


SIGNATURE = """
Saludos,
Gerencia de Espectro
Ribera Móvil S.A. | Tel. +54 376 555-0100

AVISO: Este mensaje es confidencial y está dirigido únicamente a su
destinatario. Si lo recibió por error, elimínelo.
"""


@pytest.mark.parametrize("words", ["", "Siempre que usen 4° de inclinación."])
def test_a_signature_and_its_legal_footer_are_no_conditions(office, decision, words):
    text = f"De acuerdo\n{words}\n{SIGNATURE}\n> {decision.text}"
    sent = office.receive(STAFF, "Re:", text, answering=decision)
    if words:
        sent = office.press(sent.the("staff-confirmation"), "[confirm")
    assert sent.the("agreement").header("Words") == (words or None)
    assert (words or "sin texto adicional") in sent.the("staff-alert").text


def test_no_agreement_leaves_while_its_conditions_are_in_doubt(office, decision):
    subject, body = decision.button("[agree")
    below_the_rule = office.receive(STAFF, subject, f"{body}Desde que não passe de 20 dBW.")
    odd_signature = f"DE ACUERDO\nSaludos,\nConectando lo que importa\n\n> {decision.text}"
    by_reply = office.receive(STAFF, "Re:", odd_signature, answering=decision)
    assert below_the_rule.kinds == by_reply.kinds == ["staff-confirmation"]
    office.receive(STAFF, subject, f"{body}Conectando lo que importa")
    assert office.states() == ["agreed"]


def test_what_follows_their_agreement_can_be_set_aside(office):
    request = office.our_request()
    asked = office.receive(PAMPA, "Re:", "DE ACORDO\nConectando o que importa", answering=request)
    sent = office.press(asked.the("staff-decision"), "bare=1")
    assert "Conectando" not in sent.the("result-notice").pdf_text


def test_staffs_evidence_goes_with_the_opposition_alone(office, decision):
    evidence = ("mediciones.pdf", b"%PDF-1.4 drive test")
    sent = office.receive(STAFF, *decision.button("[oppose"), [evidence])
    assert list(sent.the("opposition").files.items())[1:] == [evidence]
    assert evidence[0] not in sent.the("dispute-notice").files
    assert evidence[0] in sent.the("staff-alert").text
