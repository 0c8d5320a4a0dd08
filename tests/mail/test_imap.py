import socket
import time
from datetime import UTC, date, datetime, timedelta
from itertools import count
from pathlib import Path
from threading import Event, Timer
from zoneinfo import ZoneInfo

import pytest

from bot.mail import Excess, MailUnavailable, open_mailbox, parse
from config.mail import ImapSettings, MailSettings
from tests.mail.samples import note
from tests.servers import HOST, PASSWORD, Dovecot

BUENOS_AIRES = ZoneInfo("America/Argentina/Buenos_Aires")
LAST_YEAR = datetime.now(UTC) - timedelta(days=365)
LONG_SECONDS = 40
folder_numbers = count()


def mailbox_of(settings, **mail):
    return open_mailbox(Path(), MailSettings(transport="imap", **mail), settings, zone=BUENOS_AIRES)


class Desk:
    """Reads a folder of its own, and keeps its position as the service does."""

    def __init__(self, server):
        self.server, self.folder = server, f"Coordinación {next(folder_numbers)}"
        self.settings = server.settings.model_copy(update={"folder": self.folder})
        self.mailbox = mailbox_of(self.settings)
        self.position = None
        with server.client() as person:
            person.create_folder(self.folder)

    def start(self):
        self.position = self.mailbox.starting_position()

    def configure(self, **mail):
        self.mailbox.close()
        self.mailbox = mailbox_of(self.settings, **mail)

    def gets(self, *subjects, **options):
        self.server.deliver(*map(note, subjects), folder=self.folder, **options)

    def recreate_folder(self):
        with self.server.client() as person:
            person.delete_folder(self.folder)
            person.create_folder(self.folder)

    def reads(self):
        self.arrivals = list(self.mailbox.fetch(self.position))
        self.position = self.arrivals[-1].position if self.arrivals else self.position
        return [parse(arrival.raw).subject for arrival in self.arrivals]

    def wakes_on(self, event, stop=None):
        timer = Timer(0.2, event)
        timer.start()
        began = time.monotonic()
        try:
            self.mailbox.wait(LONG_SECONDS, stop or Event())
        finally:
            timer.join()
        return time.monotonic() - began < LONG_SECONDS / 2


@pytest.fixture(scope="module")
def dovecot():
    with Dovecot() as server:
        yield server


@pytest.fixture
def desk(dovecot):
    desk = Desk(dovecot)
    yield desk
    desk.mailbox.close()


def test_a_first_start_reads_none_of_the_old_mail_and_each_new_one_once(desk):
    desk.gets("last year", received_at=LAST_YEAR)
    desk.gets("a moment ago")
    assert desk.reads() == []
    desk.start()
    desk.gets("first", "second")
    assert desk.reads() == ["first", "second"]
    assert desk.reads() == []


def test_since_begins_at_the_desks_own_midnight(desk):
    midnight = datetime(2026, 3, 2, tzinfo=BUENOS_AIRES)
    desk.gets("too old", received_at=midnight - timedelta(seconds=1))
    desk.gets("in time", received_at=midnight)
    desk.configure(since=date(2026, 3, 2))
    desk.start()
    assert desk.reads() == ["in time"]
    assert desk.arrivals[0].received_at == datetime(2026, 3, 2, 3, tzinfo=UTC)
    assert desk.reads() == []


def test_since_can_be_set_after_the_first_start(desk):
    desk.gets("last year", received_at=LAST_YEAR)
    desk.start()
    desk.configure(since=LAST_YEAR.date() - timedelta(days=2))
    assert desk.reads() == ["last year"]
    assert desk.reads() == []


def test_mail_that_a_person_opened_is_read_and_nothing_is_marked(desk, dovecot):
    desk.start()
    desk.gets("opened", flags=[rb"\Seen"])
    desk.gets("unopened")
    assert desk.reads() == ["opened", "unopened"]
    with dovecot.client() as person:
        person.select_folder(desk.folder)
        assert (person.search("ALL"), person.search("UNSEEN")) == ([1, 2], [2])


def test_mail_rescued_from_junk_is_read_with_its_date(desk):
    desk.start()
    desk.gets("rescued", received_at=LAST_YEAR)
    assert desk.reads() == ["rescued"]
    assert desk.arrivals[0].received_at == LAST_YEAR.replace(microsecond=0)


def test_a_recreated_folder_loses_no_new_mail_and_replays_no_old(desk):
    def restore_old_mail():
        desk.gets("last year", received_at=LAST_YEAR)
        desk.gets("just before the start", received_at=start)

    start = datetime.now(UTC)
    restore_old_mail()
    desk.start()
    desk.gets("one", "two")
    assert desk.reads() == ["one", "two"]
    desk.recreate_folder()
    desk.gets("under a reused UID", received_at=start)
    assert desk.reads() == ["under a reused UID"]
    restore_old_mail()
    desk.gets("three")
    assert desk.reads() == ["three"]
    assert desk.reads() == []


def test_a_pass_that_is_cut_short_resumes_after_the_last_stored_mail(desk):
    desk.start()
    desk.gets("stored", "not stored")
    desk.position = next(desk.mailbox.fetch(desk.position)).position
    assert desk.reads() == ["not stored"]


def test_mail_deleted_during_a_pass_does_not_stop_it(desk, dovecot):
    desk.start()
    desk.gets("one", "deleted", "three")
    arrivals = desk.mailbox.fetch(desk.position)
    next(arrivals)
    with dovecot.client() as person:
        person.select_folder(desk.folder)
        person.delete_messages([2])
        person.expunge()
    assert [arrival.raw for arrival in arrivals] == [note("three")]


def test_of_an_oversize_mail_only_the_headers_are_fetched(desk, dovecot):
    desk.start()
    dovecot.deliver(note("huge") + (b"x" * 1022 + b"\r\n") * 35 * 1024, folder=desk.folder)
    desk.gets("next")
    assert desk.reads() == ["huge", "next"]
    huge = desk.arrivals[0]
    assert len(huge.raw) < 1_000
    assert parse(huge.raw, oversize=huge.oversize).excess is Excess.SIZE


def test_idle_wakes_on_new_mail_and_on_the_order_to_stop(desk):
    desk.start()
    desk.reads()
    assert desk.wakes_on(lambda: desk.gets("new"))
    assert desk.reads() == ["new"]
    stop = Event()
    assert desk.wakes_on(stop.set, stop)


def test_mail_that_came_just_before_the_wait_is_not_slept_on(desk):
    desk.start()
    desk.reads()
    desk.gets("in between")
    assert desk.wakes_on(lambda: None)


def test_a_quiet_wait_lasts_its_time(desk):
    desk.reads()
    began = time.monotonic()
    desk.mailbox.wait(0.3, Event())
    assert time.monotonic() - began >= 0.3


def test_a_server_without_idle_is_polled():
    with Dovecot(idle=False) as server:
        desk = Desk(server)
        desk.configure(poll_seconds=0.1)
        assert "polling" in desk.mailbox.check()
        desk.start()
        assert desk.wakes_on(lambda: desk.gets("new"))
        assert desk.reads() == ["new"]


def test_a_cut_during_idle_is_noticed_and_loses_nothing(desk, dovecot):
    desk.start()
    with pytest.raises(MailUnavailable):
        desk.wakes_on(dovecot.stop)
    with pytest.raises(MailUnavailable, match="refuses connections"):
        desk.reads()
    dovecot.start()
    desk.gets("meanwhile")
    assert desk.reads() == ["meanwhile"]


def test_a_connection_that_died_between_passes_is_replaced_quietly(desk, dovecot):
    desk.start()
    dovecot.stop()
    dovecot.start()
    desk.gets("new")
    assert desk.reads() == ["new"]


@pytest.mark.parametrize("security", ["tls", "starttls"])
def test_tls_needs_a_trusted_certificate(security):
    with Dovecot(security) as server:
        with mailbox_of(server.settings) as mailbox:
            assert "IDLE" in mailbox.check()
        with pytest.raises(MailUnavailable, match="certificate that is not trusted"):
            mailbox_of(server.settings.model_copy(update={"ca_file": None})).check()


def test_idle_over_tls_sleeps_through_chatter_and_wakes_on_mail_or_a_cut():
    def someone_opens_a_mail_and_then_one_arrives():
        with server.client() as person:
            person.select_folder(desk.folder)
            person.add_flags([1], [rb"\Seen"])
        time.sleep(0.8)  # Dovecot tells of a change after half a second
        desk.gets("new")

    with Dovecot("tls") as server:
        desk = Desk(server)
        desk.gets("old")
        desk.start()
        desk.reads()
        assert desk.wakes_on(someone_opens_a_mail_and_then_one_arrives)
        assert desk.reads() == ["new"]
        with pytest.raises(MailUnavailable):
            desk.wakes_on(server.stop)


def test_another_hosts_certificate_is_refused():
    server = Dovecot("tls", certified_name="other.example")
    with server, pytest.raises(MailUnavailable, match=r"not trusted.*mismatch"):
        mailbox_of(server.settings).check()


def test_a_password_may_have_accents():
    with Dovecot(password="contraseña") as server, mailbox_of(server.settings) as mailbox:
        assert "opens INBOX" in mailbox.check()


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"folder": "Missing"}, "cannot open Missing"),
        ({"security": "starttls"}, "STARTTLS"),
        ({"security": "tls"}, "did not complete TLS"),
        ({"security": "tls", "ca_file": Path("absent.pem")}, "Cannot use absent.pem as ca_file"),
        ({"password_file": None, "password_env": "UNSET_ONE"}, "UNSET_ONE is not set"),
        ({"password_file": None, "password_env": "WRONG_ONE"}, "refused the login"),
    ],
)
def test_a_wrong_setting_is_named_and_no_secret_is(dovecot, monkeypatch, caplog, change, complaint):
    caplog.set_level("DEBUG")
    monkeypatch.setenv("WRONG_ONE", f"not-{PASSWORD}")
    with pytest.raises(MailUnavailable, match=complaint) as failure:
        mailbox_of(dovecot.settings.model_copy(update=change)).check()
    assert PASSWORD not in f"{failure.value} {caplog.text}"


def test_a_silent_server_times_out():
    with socket.create_server((HOST, 0)) as silent:
        port = silent.getsockname()[1]
        settings = ImapSettings(host=HOST, port=port, security="none", timeout_seconds=0.1)
        with pytest.raises(MailUnavailable, match="did not answer in time"):
            mailbox_of(settings).check()
