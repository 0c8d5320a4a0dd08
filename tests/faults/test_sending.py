"""A real SMTP server that is away, or says no, on a simulated calendar."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from bot.mail import open_sender
from bot.store.database import StoreUnavailable
from bot.worker import delivery
from bot.worker.attempts import Attempts
from bot.worker.steps import run_once
from tests.desks import PAMPA, STAFF, START, our_form, write_mail
from tests.faults.live import connect, delivered, request


@pytest.fixture
def office(office, imap, smtp):
    connect(office, imap, smtp).configure(rehearsal=True)
    office.now = START
    return office


def a_pass(office, day):
    with office.on(day).open() as desk:
        return run_once(desk)


def ask(imap):
    imap.deliver(bytes(write_mail(STAFF, "Nueva", files=[our_form()])))


def test_while_smtp_is_down_for_days_no_period_of_theirs_runs(office, imap, smtp):
    smtp.stop()
    ask(imap)
    assert all(a_pass(office, day) for day in (0, 6, 12))
    assert office.cli("status").code == 1
    assert "refuses connections" in office.do("outbox", "list")
    smtp.start()
    assert a_pass(office, 13) == []
    assert "reiteration" not in delivered(smtp).kinds
    assert (office.due(), office.cli("status").code) == (23, 0)


def test_while_the_mailbox_is_away_nobody_is_accused_and_our_safeguard_still_acts(
    office, imap, smtp
):
    ask(imap)
    imap.deliver(request())
    a_pass(office, 0)
    imap.stop()
    assert a_pass(office, 28)
    assert "reiteration" not in delivered(smtp).kinds
    assert "opposition" in delivered(smtp).kinds


def test_a_4xx_holds_up_only_that_letter(office, imap, smtp):
    smtp.answers[PAMPA] = "451 4.7.1 Greylisted"
    ask(imap)
    a_pass(office, 0)
    assert delivered(smtp).kinds == ["staff-alert", "start-notice"]
    del smtp.answers[PAMPA]
    a_pass(office, 1)
    assert (delivered(smtp).to(PAMPA).kinds, office.due()) == (["request"], 11)


def test_a_5xx_is_a_bounce(office, imap, smtp):
    smtp.answers[PAMPA] = "550 5.1.1 No such user"
    ask(imap)
    a_pass(office, 0)
    assert any("No such user" in mail.text for mail in delivered(smtp).to(STAFF))
    del smtp.answers[PAMPA]
    a_pass(office, 30)
    assert delivered(smtp).to(PAMPA) == []


@pytest.mark.parametrize("answer", ["550 5.1.1 No such user", "452 4.2.2 Mailbox full"])
def test_after_a_partial_refusal_nobody_gets_the_letter_twice(office, imap, smtp, answer):
    other = "b@pampa.example"
    office.do("directory", "add", "Pampa Celular Ltda.", "--country", "B", "--email", other)
    smtp.answers[other] = answer
    ask(imap)
    a_pass(office, 0)
    del smtp.answers[other]
    a_pass(office, 1)
    copies = [mail for mail in smtp.received if set(mail.recipients) & {PAMPA, other}]
    expected = [[PAMPA], [other]] if answer.startswith("4") else [[PAMPA]]
    assert [mail.recipients for mail in copies] == expected
    assert (len({mail.raw for mail in copies}), office.due()) == (1, 10)


def test_a_letter_whose_fate_is_unknown_is_repeated_byte_for_byte(office, imap, smtp):
    smtp.hang_up_after_data = True
    ask(imap)
    a_pass(office, 0)
    smtp.hang_up_after_data = False
    a_pass(office, 1)
    copies = delivered(smtp).to(PAMPA)
    assert len(copies) > 1
    assert len({mail.raw for mail in copies}) == 1


def test_a_letter_is_not_sent_over_and_over_while_its_sending_cannot_be_recorded(
    office, imap, smtp, monkeypatch
):
    def disk_full(*_):
        raise StoreUnavailable("full")

    smtp.stop()
    ask(imap)
    a_pass(office, 0)
    smtp.start()
    with (
        office.open() as desk,
        open_sender(desk.folder, desk.settings.mail, desk.settings.smtp) as sender,
    ):
        courier = delivery.Delivery(desk, Attempts(desk), sender)
        with monkeypatch.context() as patch:
            patch.setattr(delivery, "note_outcome", disk_full)
            for _ in range(3):
                with pytest.raises(StoreUnavailable):
                    courier.send_next()
        courier.send_next()
    assert delivered(smtp).to(PAMPA).kinds == ["request"]
    assert office.due() == 10


def test_only_a_desk_that_is_well_sends_its_heartbeat(office, imap):
    calls = []

    class Monitor(BaseHTTPRequestHandler):
        def do_GET(self):
            calls.append(self.path)
            self.send_response(200)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Monitor) as monitor:
        threading.Thread(target=monitor.serve_forever, daemon=True).start()
        office.configure(
            f'[monitor]\nheartbeat_url = "http://127.0.0.1:{monitor.server_port}/beat"'
        )
        a_pass(office, 0)
        imap.stop()
        a_pass(office, 1)
        monitor.shutdown()
    assert calls == ["/beat"]
