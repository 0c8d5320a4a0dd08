from bot.procedure.outgoing import follow_up
from tests.desks import CASE


def test_a_case_that_cannot_be_swept_alerts_staff_once_and_stops_no_other(office, monkeypatch):
    office.our_request()
    office.their_request()
    monkeypatch.setattr(follow_up, "_reiterate", lambda *_, **__: 1 / 0)
    sent = office.on(28).run()
    assert "opposition" in sent.kinds
    assert sum(f"{CASE}: division by zero" in mail.text for mail in sent) == 1
    assert office.run() == []
