"""Staff's commands by mail."""

import re

import pytest

from tests.desks import CASE, PAMPA, STAFF, their_form


@pytest.fixture
def decision(office):
    return office.their_request().the("staff-decision")


def token(decision):
    return re.search(r"key=(\w+)", decision.button("[agree")[0])[1]


def test_staffs_own_words_go_into_the_letter_and_their_signature_does_not(office, decision):
    subject, body = decision.button("[ask")
    sent = office.receive(STAFF, subject, f"Quais canais?\n{body}\nGerencia de Espectro, int. 12")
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
    assert office.on(8).run().kinds == ["staff-alert", "staff-alert"]
    assert office.press(review, "[release").to(PAMPA).kinds == ["acknowledgement"]
    office.do("outbox", "release", "--all")
    assert office.run().kinds == ["start-notice"]
