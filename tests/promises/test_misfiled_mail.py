"""Mail that release 945181c misfiled counts after the upgrade, and its buttons still work."""

import pytest

from tests.desks import ADMINISTRATION, STAFF, Sent
from tests.store.make_misfiled_desk import BACKUP, OLD_BUTTONS, STORED_ON


@pytest.fixture
def upgraded(any_office):
    any_office.on(STORED_ON).do("restore", BACKUP)
    return any_office


def test_a_stored_opposition_holds_its_lapse_and_no_other_and_reopens_nothing(upgraded):
    assert upgraded.run() == []
    sent = upgraded.on(71).run()
    assert upgraded.states()[:3] == ["tacit", "acknowledged", "tacit"]
    assert [mail.header("Case") for mail in sent.to(ADMINISTRATION)] == ["RIB-2026-0003"]
    upgraded.press(sent.the("staff-decision"), "word=opposition")
    assert upgraded.states()[1] in ("opposed", "mediation")


@pytest.mark.parametrize(
    ("typed", "words"),
    [("Con 4° de tilt.", "Con 4° de tilt."), ("ATENCIÓN: correo externo. No abra enlaces.", None)],
)
def test_a_button_that_was_already_sent_is_obeyed(office, typed, words):
    office.on(STORED_ON).do("restore", BACKUP)
    subject, body = Sent(OLD_BUTTONS.read_bytes()).button("[agree")
    sent = office.receive(STAFF, subject, f"{typed}\n{body}")
    assert sent.the("agreement").header("Words") == words
