"""A form in held mail is guarded, and a PDF is no request until staff say so."""

import pytest

from tests.desks import CASE, PAMPA, their_form
from tests.paths import FORMS
from tests.silence.people import (
    OPPOSITION,
    pdf_letter,
    reminders_in,
    state_of,
    stored_mail,
    told_the_administration,
)

COLLEAGUE = "joao@engenharia.pampa.example"
NEW_ADDRESS = "Comunicamos nosso novo endereço."


@pytest.fixture
def office(office):
    office.do("stations", "import", FORMS / "register-es.xlsx")
    return office


def days_of(office, kind, days):
    return [day for day in days if kind in office.on(day).run().kinds]


@pytest.mark.parametrize("sender", [COLLEAGUE, PAMPA])
def test_a_held_request_is_studied_and_opposed_at_the_listed_address(office, sender):
    office.configure(sender_check="dmarc", authserv_id="mx.ribera.example")
    sent = office.receive(sender, "Pedido", files=[their_form()], Reply_To="x@elsewhere.example")
    assert "Estudio con conflictos" in sent.the("staff-decision").text
    assert [day for day in (19, 20, 25, 27) if reminders_in(office.on(day).run())] == [20, 25, 27]
    assert office.on(28).run().the("opposition").to == PAMPA
    office.on(60).run()
    assert {mail.to for mail in office.sent} == {PAMPA, "espectro@ribera.example"}


def test_a_stranger_gets_no_automatic_letter(office):
    office.receive("ana@nova.example", "Pedido", files=[their_form(PS="Nova", EM="a@nova.example")])
    office.on(28).run()
    assert {mail.to for mail in office.sent} == {"espectro@ribera.example"}


def test_admitting_a_held_request_acknowledges_it_in_the_same_case(office):
    question = office.receive(COLLEAGUE, "Pedido", files=[their_form()]).the("staff-decision")
    office.on(2).press(question, "[admit")
    office.run()
    assert PAMPA in office.sent.the("acknowledgement").to
    assert told_the_administration(office) == ["start-notice"]
    assert (office.states(), office.held()) == (["awaiting-decision"], [])


def test_dismissing_a_held_request_ends_its_safeguard(office):
    question = office.receive(COLLEAGUE, "Pedido", files=[their_form()]).the("staff-decision")
    office.press(question, "[dismiss")
    office.on(28).run()
    assert (office.states(), office.held(), office.sent.to(PAMPA)) == (["dismissed"], [], [])


def test_nobody_agrees_to_a_held_request(office):
    office.receive(COLLEAGUE, "Pedido", files=[their_form()])
    assert "held mail" in office.cli("case", "agree", CASE).err


@pytest.mark.parametrize(
    "name",
    [
        "group-drops-desk-request",
        "group-form-cannot-be-admitted",
        "malformed-from-cannot-be-admitted",
    ],
)
def test_a_request_with_a_rewritten_sender_is_acknowledged_once_admitted(office, name):
    assert "unknown" not in office.drop(stored_mail(name)).run().the("staff-decision").text
    assert office.due() == 30
    office.do("mail", "admit", 1)
    assert office.run().the("acknowledgement").to == PAMPA


def test_a_change_of_address_never_reaches_the_administration(office):
    sent = office.receive(PAMPA, "Aviso", files=[pdf_letter(NEW_ADDRESS)])
    assert sent.kinds == ["acknowledgement", "staff-decision"]
    assert days_of(office, "reservation", (8, 28, 31, 60)) == [28]
    assert told_the_administration(office) == []


def test_the_question_about_a_held_request_names_the_case_that_it_opened(office):
    office.acknowledged_request()
    office.on(5).receive(COLLEAGUE, "Pedido", files=[their_form()])
    sent = office.on(31).run(digests=True)
    assert "Ya consta en el expediente RIB-2026-0002" in sent.the("staff-decision").text
    assert sent.the("digest").text.count("Admitir o descartar") == 1


def test_a_pdf_that_staff_call_a_request_is_reported(office):
    question = office.receive(PAMPA, "Pedido", files=[pdf_letter("Pedido")]).the("staff-decision")
    office.on(3).press(question, "[accept")
    assert (told_the_administration(office), office.due()) == (["start-notice"], 30)


def test_a_pdf_that_answers_a_case_counts_there_and_leaves_no_phantom(office):
    office.acknowledged_request()
    sent = office.on(30).receive(PAMPA, "Ofício", files=[pdf_letter(OPPOSITION)])
    office.on(34).press(sent.the("staff-decision"), "[assign", "word=opposition", f"case={CASE}")
    office.run()
    assert (state_of(office, CASE), state_of(office, "RIB-2026-0002")) == ("opposed", "dismissed")
    assert told_the_administration(office) == ["start-notice", "dispute-notice"]
