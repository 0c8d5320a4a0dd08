"""Two real desks work with each other, and nobody attends them."""

import random

import pytest

from tests.desks import DESK, PAMPA, their_form
from tests.paths import FORMS

THEIR_STAFF = "espectro@pampa.example"


def exchange(offices, letters, seed=0):
    """Every letter arrives twice, and they arrive in any order, one to a pass."""
    order = random.Random(seed)
    post = [*letters, *letters]
    for _ in range(100):
        post = [letter for letter in post if letter.to in offices]
        if not post:
            return
        letter = post.pop(order.randrange(len(post)))
        trace = f"Received: by mx.example id {order.random()}\r\n".encode()
        post += 2 * offices[letter.to].drop(trace + letter.raw).run()
    raise AssertionError("the desks keep answering each other")


@pytest.mark.parametrize("seed", [1, 2])
def test_an_opposition_is_cured_and_both_desks_conclude(office, pampa, seed):
    offices = {DESK: office, PAMPA: pampa}
    office.configure('[policy]\non_clear = "agree"\non_conflict = "oppose"')
    office.do("stations", "import", FORMS / "register-es.xlsx")
    exchange(offices, pampa.receive(THEIR_STAFF, "Nova", files=[their_form()]), seed)
    assert office.states() == pampa.states() == ["opposed"]
    assert office.sent.the("opposition").header("Your-Case") == "PAM-2026-0001"

    cured = their_form(SUB=(1805, 1850))
    exchange(offices, pampa.receive(THEIR_STAFF, "PAM-2026-0001", files=[cured]), seed)
    assert office.states() == pampa.states() == ["agreed"]
    assert office.held() == pampa.held() == []


def test_a_reiteration_makes_up_for_a_lost_request(office, pampa):
    pampa.receive(THEIR_STAFF, "Nova", files=[their_form()])
    exchange({DESK: office.on(11), PAMPA: pampa.on(11)}, pampa.run())
    assert office.due() == pampa.due() == 41


def test_after_a_lost_acknowledgement_both_count_from_the_first(office, pampa):
    office.drop(pampa.receive(THEIR_STAFF, "Nova", files=[their_form()]).the("request").raw).run()
    exchange({DESK: office.on(11), PAMPA: pampa.on(11)}, pampa.run())
    assert office.due() == pampa.due() == 30


def test_a_withdrawal_that_overtakes_its_request_still_counts(office, pampa):
    request = pampa.receive(THEIR_STAFF, "Nova", files=[their_form()]).the("request")
    pampa.do("case", "withdraw", "PAM-2026-0001")
    office.drop(pampa.run().the("withdrawal").raw).run()
    office.drop(request.raw).run()
    assert (office.states(), office.held()) == (["withdrawn"], [])


def test_a_returned_round_starts_no_clock_whatever_the_order(office, pampa):
    office.configure("[policy]\nrequire_pattern = true")
    request = pampa.receive(THEIR_STAFF, "Nova", files=[their_form()]).the("request")
    answers = office.drop(request.raw).run()
    pampa.drop(answers.the("return").raw).drop(answers.the("acknowledgement").raw).run()
    assert (pampa.states(), pampa.due()) == (["returned"], None)


def test_conditions_reach_the_other_desk(office, pampa):
    office.drop(pampa.receive(THEIR_STAFF, "Nova", files=[their_form()]).the("request").raw).run()
    office.do("case", "agree", "RIB-2026-0001", "--conditions", "Só com 4° de inclinação.")
    sent = pampa.drop(office.run().the("agreement").raw).run()
    assert "Só com 4° de inclinação." in sent.the("result-notice").pdf_text
