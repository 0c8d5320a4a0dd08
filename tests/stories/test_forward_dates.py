"""A request of 2 March that somebody passes on 25 days later must be answered by day 30."""

import pytest

from tests.desks import ADMINISTRATION, CASE, PAMPA, STAFF, their_form

ANA = "ana@ribera.example"


def outlook(sender, day, to=ANA):
    return f"De: {sender}\nEnviado: {day} de 2026 10:00\nPara: {to}\nAsunto: Pedido\n\nOlá\n\n"


REQUEST = outlook(PAMPA, "lunes, 2 de marzo")
FORWARDS = {
    "retyped subject": ("Urgente", REQUEST),
    "colleague by name": ("RV: Pedido", outlook("Ana Pérez", "20 de marzo") + REQUEST),
    "chaser": ("RV: Pedido", outlook(PAMPA, "20 de marzo") + REQUEST),
    "older thread": ("RV: Pedido", REQUEST + outlook(PAMPA, "12 de enero")),
    "attribution": ("Pedido", f"El lun, 2 mar 2026 a las 10:00, <{PAMPA}> escribió:\n> Olá"),
    "another zone": ("Fwd: Pedido", f"Date: Tue, 3 Mar 2026 01:30:00 +0000\nFrom: {PAMPA}\n"),
}


@pytest.mark.parametrize("how", FORWARDS)
def test_however_it_is_quoted(office, how):
    subject, text = FORWARDS[how]
    office.on(25).receive(STAFF, subject, f"Llegó esto.\n\n{text}", files=[their_form()])
    assert office.due() == 30


def test_mail_among_their_own_people_is_no_request_to_us(office):
    text = REQUEST + outlook("eng@pampa.example", "20 de febrero", to=PAMPA)
    office.on(25).receive(STAFF, "RV: Pedido", text, files=[their_form(FE="2026-02-20")])
    assert office.due() == 30


def test_when_their_resending_has_opened_the_case_already(office):
    office.on(11).their_request()
    sent = office.on(13).receive(STAFF, "RV: Pedido", REQUEST, files=[their_form()])
    assert (office.due(), sent.to(PAMPA)) == (30, [])
    assert any("Rectificación" in mail.text for mail in sent.to(STAFF))


def test_while_a_colleagues_forward_is_held(office):
    (told,) = office.on(20).receive(ANA, "RV: Pedido", REQUEST, files=[their_form()])
    assert "podría vencer el 1 de abril" in told.text
    assert office.on(29).run().kinds == ["staff-reminder"]


def test_when_the_administration_relays_it(office):
    sent = office.on(20).receive(ADMINISTRATION, "RV: Pedido", REQUEST, files=[their_form()])
    assert (office.due(), "El 2 de marzo" in sent.the("start-notice").text) == (30, True)


def test_a_forwarded_opposition_counts_from_its_own_date_too(office):
    office.acknowledged_request()
    office.on(33).receive(STAFF, "RV: Oposição", outlook(PAMPA, "30 de marzo"))
    office.do("mail", "assign", 3, CASE, "--as", "opposition")
    office.run()
    assert (office.states(), office.due()) == (["opposed"], 43)
