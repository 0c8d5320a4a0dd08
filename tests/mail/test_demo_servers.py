from datetime import UTC, datetime
from threading import Event

from bot.demo.servers import MailServers
from bot.mail import open_mailbox, open_sender
from config.mail import ImapSettings, MailSettings, SmtpSettings
from tests.mail.samples import ANA, DESK, note


def test_smtp_delivers_into_imap_on_the_simulated_date(tmp_path, caplog):
    today = datetime(2026, 3, 2, 13, tzinfo=UTC)
    mail = MailSettings(transport="imap")
    with MailServers([DESK, ANA], clock=lambda: today) as servers:
        (tmp_path / "password").write_text(servers.password)
        where = {"host": servers.host, "security": "none"}
        imap = ImapSettings(**where, port=servers.imap_port, user=DESK, password_file="password")
        smtp = SmtpSettings(**where, port=servers.smtp_port)
        with open_mailbox(tmp_path, mail, imap) as box, open_sender(tmp_path, mail, smtp) as sender:
            start = box.starting_position()
            box.wait(0.05, Event())
            outcome = sender.send(note("Pedido"), ANA, [DESK, "nobody@pampa.example"])
            (arrival,) = box.fetch(start)
            assert list(box.fetch(arrival.position)) == []
    assert (arrival.raw, arrival.received_at) == (note("Pedido"), today)
    assert list(outcome.refused) == ["nobody@pampa.example"]
    assert (servers.delivered_to(DESK), servers.delivered_to(ANA)) == ([note("Pedido")], [])
    assert caplog.text == ""
