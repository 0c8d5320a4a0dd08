"""An opposition stands through revisions until it is withdrawn (4.4.8)."""

import pytest

from tests.desks import CASE, PAMPA, STAFF, our_form, their_form
from tests.silence.people import reply, told_the_administration

GROUNDS = "Tenemos un proyecto en esa banda."


def opposed_and_resent(office):
    sent = office.their_request()
    office.press(sent.the("staff-decision"), "[oppose", words=GROUNDS)
    return reply(office.on(5), sent.the("acknowledgement"), "Segue.", files=[their_form(POT=40)])


def test_the_safeguard_repeats_an_opposition_of_staffs_when_the_periods_restart(office):
    opposed_and_resent(office)
    renewed = office.on(33).run().the("opposition")
    assert GROUNDS in renewed.pdf_text
    office.on(36).run()
    assert office.states() == ["opposed"]
    assert "result-notice" not in told_the_administration(office)


@pytest.mark.parametrize("policy", ["safeguard = false", 'on_clear = "agree"'])
def test_no_policy_lifts_an_opposition_that_staff_made(office, policy):
    office.configure(f"[policy]\n{policy}")
    opposed_and_resent(office)
    for day in (33, 36, 50):
        office.on(day).run()
    assert not {"agreement", "result-notice"} & set(office.sent.kinds)


def test_staff_lift_their_own_opposition(office):
    office.press(opposed_and_resent(office).the("staff-decision"), "[agree")
    assert office.states() == ["agreed"]


@pytest.fixture
def question(office):
    """They oppose, we ask for more power, they acknowledge that, and then say nothing."""
    reply(office, office.acknowledged_request(), "OPOSIÇÃO\nO setor interfere.")
    revised = office.on(5).receive(STAFF, CASE, files=[our_form(POT=40)]).the("request")
    reply(office, revised, "RECEBIDO")
    return office.on(36).run().the("staff-decision")


@pytest.mark.parametrize(
    ("answer", "state"), [("opposition", "opposed"), ("agreement", "agreed"), ("other", "tacit")]
)
def test_their_silence_after_our_revision_goes_to_staff(office, question, answer, state):
    assert "result-notice" not in told_the_administration(office)
    office.press(question, f"word={answer}")
    assert office.states() == [state]


def test_their_agreement_withdraws_their_opposition(office, question):
    office.receive(PAMPA, CASE, "DE ACORDO")
    assert office.states() == ["agreed"]
    assert office.on(43).run().to(STAFF) == []


def test_an_opposition_that_crosses_our_revision_still_stands(office):
    request = office.acknowledged_request()
    revised = office.on(5).receive(STAFF, CASE, files=[our_form(POT=40)]).the("request")
    reply(office, revised, "RECEBIDO")
    reply(office.on(6), request, "OPOSIÇÃO")
    office.on(36).run()
    assert "result-notice" not in told_the_administration(office)
