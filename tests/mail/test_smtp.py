import socket
from pathlib import Path

import pytest

from bot.mail import MailUnavailable, SendResult, open_sender
from bot.mail.transport.access import Access
from bot.mail.transport.rate_limit import RateLimit, pace_for
from config.mail import MailSettings, SmtpSettings
from tests.mail.samples import ANA, DESK, note
from tests.servers import HOST, PASSWORD, SmtpServer

LETTER = note("Acuse") + b".a line that starts with a dot\r\n"
BRUNO, CARLA = "bruno@pampa.example", "carla@pampa.example"


def sender_to(server, max_per_minute=None, **changes):
    mail = MailSettings(transport="imap", max_per_minute=max_per_minute)
    return open_sender(Path(), mail, server.settings.model_copy(update=changes))


@pytest.fixture
def server():
    with SmtpServer(login=True) as server:
        yield server


@pytest.fixture
def sender(server):
    with sender_to(server) as sender:
        yield sender


@pytest.mark.parametrize("security", ["none", "starttls", "tls"])
def test_a_batch_goes_unchanged_over_one_connection(security):
    with SmtpServer(security, login=True) as server, sender_to(server) as sender:
        outcomes = [sender.send(LETTER, DESK, [ANA]) for _ in range(3)]
    assert outcomes[0] == SendResult(accepted=(ANA,), reply="250 2.0.0 Queued as 1")
    assert server.received == [(DESK, [ANA], LETTER)] * 3
    assert server.connections == server.logins == 1


def test_each_recipient_has_its_own_fate(server, sender):
    server.answers |= {BRUNO: "452 4.2.2 Mailbox full", CARLA: "550 5.1.1 No such user"}
    outcome = sender.send(LETTER, DESK, [ANA, BRUNO, CARLA, "josé@pampa.example"])
    assert outcome.accepted == (ANA,)
    assert outcome.deferred == {BRUNO: "452 4.2.2 Mailbox full"}
    assert list(outcome.refused) == [CARLA, "josé@pampa.example"]
    assert server.received[0].recipients == [ANA]


@pytest.mark.parametrize(
    ("stage", "answer", "fate"),
    [
        (ANA, "550 5.1.1 No such user", "refused"),
        (ANA, "450 4.2.0 Greylisted", "deferred"),
        ("DATA", "451 4.3.0 Try later", "deferred"),
        ("DATA", "554 5.7.1 Looks like spam", "refused"),
        ("MAIL", "552 5.3.4 Message too big", "refused"),
    ],
)
def test_one_failed_mail_does_not_stop_the_next(server, sender, stage, answer, fate):
    server.answers[stage] = answer
    assert sender.send(LETTER, DESK, [ANA]) == SendResult(**{fate: {ANA: answer}})
    server.answers.clear()
    assert sender.send(LETTER, DESK, [ANA]).accepted == (ANA,)
    assert len(server.received) == 1


@pytest.mark.parametrize(
    ("stage", "answer", "retry_after"),
    [
        ("MAIL", "553 5.7.1 Sender address not owned by user", None),
        (ANA, "421 4.3.2 Shutting down", None),
        (ANA, "530 5.7.0 Authentication required", None),
        ("MAIL", "421 4.4.2 Message submission rate for this client has exceeded the limit", 60),
        ("DATA", "432 4.3.2 Concurrent connections limit exceeded", 60),
        ("DATA", "550 5.4.5 Daily user sending limit exceeded", 60),
    ],
)
def test_a_fault_of_the_account_holds_the_mail(server, sender, stage, answer, retry_after):
    server.answers[stage] = answer
    with pytest.raises(MailUnavailable, match=answer) as failure:
        sender.send(LETTER, DESK, [ANA])
    assert failure.value.retry_after == retry_after


def test_the_back_off_that_exchange_suggests_is_passed_on(server):
    words = "Request is throttled. Suggested Backoff Time: 299961 milliseconds"
    access = Access("IMAP", Path(), server.settings, None)
    assert access.unavailable("failed", words).retry_after == 299.961


def test_a_server_that_is_down_is_used_again_once_it_is_back(server, sender):
    sender.send(LETTER, DESK, [ANA])
    server.stop()
    with pytest.raises(MailUnavailable, match="refuses connections"):
        sender.send(LETTER, DESK, [ANA])
    server.start()
    assert sender.send(LETTER, DESK, [ANA]).accepted == (ANA,)


def test_a_connection_that_the_server_closed_is_replaced_quietly(server, sender):
    sender.send(LETTER, DESK, [ANA])
    server.stop()
    server.start()
    assert sender.send(LETTER, DESK, [ANA]).accepted == (ANA,)


def test_a_cut_after_the_data_is_neither_a_success_nor_sent_again(server, sender):
    server.hang_up_after_data = True
    with pytest.raises(MailUnavailable):
        sender.send(LETTER, DESK, [ANA])
    assert len(server.received) == 1


def test_no_password_goes_to_a_server_that_offers_no_starttls(server):
    with pytest.raises(MailUnavailable, match="STARTTLS"):
        sender_to(server, security="starttls").check()
    assert server.logins == 0


@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_no_password_goes_to_a_server_with_a_bad_certificate(security):
    with SmtpServer(security, login=True) as unknown_authority:
        with pytest.raises(MailUnavailable, match="not trusted"):
            sender_to(unknown_authority, ca_file=None).check()
        assert unknown_authority.logins == 0
    with SmtpServer(security, login=True, certified_name="other.example") as another_host:
        with pytest.raises(MailUnavailable, match="not trusted"):
            sender_to(another_host).check()
        assert another_host.logins == 0


def test_a_rotated_password_is_picked_up_without_a_restart(server, sender):
    server.write("password", "stale-password")
    with pytest.raises(MailUnavailable, match="refused the login") as failure:
        sender.check()
    assert "stale-password" not in str(failure.value)
    server.write("password", PASSWORD)
    assert "accepts the login" in sender.check()


def test_a_silent_server_times_out(server):
    with socket.create_server((HOST, 0)) as silent:
        sender = sender_to(server, port=silent.getsockname()[1], timeout_seconds=0.1)
        with pytest.raises(MailUnavailable, match="did not answer in time"):
            sender.check()


def test_the_next_mail_may_go_a_minute_after_the_oldest_of_the_last_few():
    now = 0
    pace = RateLimit(2, lambda: now)
    pace.count_one()
    assert pace.seconds_until_ready() == 0
    now = 10
    pace.count_one()
    assert pace.seconds_until_ready() == 50
    now = 60
    assert pace.seconds_until_ready() == 0
    pace.count_one()
    assert pace.seconds_until_ready() == 10


@pytest.mark.parametrize(("host", "is_limited"), [("smtp.ribera.example", True), (HOST, False)])
def test_thirty_a_minute_is_the_default_beyond_loopback(host, is_limited):
    pace = pace_for(MailSettings(), SmtpSettings(host=host))
    for _ in range(30):
        assert pace.seconds_until_ready() == 0
        pace.count_one()
    assert (pace.seconds_until_ready() > 0) == is_limited


def test_a_rate_that_is_set_holds_on_loopback_too(server):
    with sender_to(server, max_per_minute=1) as sender:
        sender.send(LETTER, DESK, [ANA])
        assert sender.seconds_until_ready() > 0
