"""Real processes on real servers, and what goes wrong with them."""

import json
import resource
import signal
import sys
from datetime import UTC, datetime, timedelta

import pytest

from tests.desks import PAMPA, STAFF, sample, write_mail
from tests.faults.light import light
from tests.faults.live import (
    assert_whole,
    connect,
    delivered,
    request,
    running,
    until,
    until_done,
    until_sent,
)
from tests.paths import FORMS, ROOT
from tests.servers import Dovecot, Postgres, SmtpServer, TokenServer, toml_table
from tests.servers.local import PASSWORD


def test_the_main_job_over_tls_with_the_mailbox_cut_during_idle(office):
    with Dovecot("tls") as imap, SmtpServer("starttls", login=True) as smtp:
        connect(office, imap, smtp).do("stations", "import", FORMS / "register-es.xlsx")
        assert office.cli("status").code == 1
        with running(office):
            imap.deliver(bytes(write_mail(PAMPA, "Pedido", files=[sample("request-pt.xlsx")])))
            until_sent(smtp, "staff-decision")
            assert office.cli("status").code == 0
            imap.stop()
            until(lambda: office.cli("status").code == 1)
            imap.start()
            imap.deliver(bytes(write_mail(PAMPA, "Outro", files=[sample("incomplete-pt.xlsx")])))
            until_sent(smtp, "return")
    acknowledgement = delivered(smtp)[0]
    assert (acknowledgement.kind, acknowledgement.to) == ("acknowledgement", PAMPA)
    assert "Prezados Senhores" in acknowledgement.pdf_text
    assert delivered(smtp).the("staff-decision").to == STAFF
    assert office.json("cases")[0]["verdict"] == "conflict"
    assert all(cell in delivered(smtp).the("return").pdf_text for cell in ("D22", "E17", "F24"))
    assert PASSWORD not in office.log
    assert "Traceback" not in office.log


def test_a_desk_signs_in_with_tokens_and_logs_json_that_names_the_case(office):
    with (
        TokenServer() as tokens,
        Dovecot("tls", tokens=tokens) as imap,
        SmtpServer("tls", tokens=tokens) as smtp,
    ):
        connect(office, imap, smtp).configure(toml_table("oauth", tokens.microsoft()))
        office.configure('[monitor]\nlog_format = "json"')
        imap.deliver(request())
        assert office.spawn("run", "--once").wait() == 0
    assert_whole(office, smtp, 1)
    lines = [json.loads(line) for line in office.log.splitlines()]
    assert office.json("cases")[0]["ref"] in {line["case"] for line in lines}
    assert tokens.valid
    assert not any(token in office.log for token in tokens.valid)


def test_kill_9_at_each_step_loses_and_doubles_nothing(any_office, imap, smtp):
    office = connect(any_office, imap, smtp)
    imap.deliver(request())
    killer = office.spawn(program=(sys.executable, "-m", "tests.faults.killer"), cwd=ROOT)
    assert killer.wait() == 0, office.log
    for place in ("_keep", "_read", "_render", "store_study", "_record"):
        assert f"before the commit in {place} " in office.log
        assert f"after the commit in {place} " in office.log
    assert office.log.count("after sending") == 3
    assert len(smtp.received) > 3
    assert_whole(office, smtp, 1)


def test_a_mail_that_kills_the_parser_is_set_aside(office, imap, smtp):
    connect(office, imap, smtp)
    imap.deliver(bytes(write_mail(PAMPA, "Veneno")), request())
    fatal = light(
        "import os, bot.mail as m; parse = m.parse\n"
        "m.parse = lambda r, **k: os.kill(os.getpid(), 9) if b'Veneno' in r else parse(r, **k)"
    )
    codes = [office.spawn("run", "--once", program=fatal).wait() for _ in range(4)]
    assert codes == [-signal.SIGKILL] * 3 + [0]
    assert office.held() == ["unreadable"]
    assert "acknowledgement" in delivered(smtp).kinds


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux's prlimit")
def test_while_no_file_can_grow_nothing_is_lost(office, imap, smtp):
    connect(office, imap, smtp)
    with running(office) as process:
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
        imap.deliver(request())
        until(lambda: "cannot be used" in office.log)
        assert smtp.received == []
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        until_done(office, 1)
    assert_whole(office, smtp, 1)


def test_two_workers_on_postgresql_outlive_the_database_and_each_other(office, imap, smtp):
    with Postgres() as postgres:
        connect(office, imap, smtp).configure(f'[database]\nurl = "{postgres.new_database()}"')
        with (
            running(office, program=light()) as first,
            running(office, says="standing by", program=light()),
        ):
            imap.deliver(request(0))
            until_sent(smtp, "acknowledgement")
            first.kill()
            imap.deliver(request(1))
            until_sent(smtp, "acknowledgement", 2)
            postgres.stop()
            imap.deliver(request(2))
            until(lambda: "cannot be used" in office.log)
            assert office.cli("status").code != 0
            postgres.start()
            until_done(office, 3)
        assert_whole(office, smtp, 3)


def test_on_sqlite_a_second_worker_waits_and_a_backup_works_meanwhile(office, imap, smtp, tmp_path):
    connect(office, imap, smtp)
    with running(office, program=light()), running(office, says="standing by", program=light()):
        imap.deliver(request())
        until_sent(smtp, "acknowledgement")
        office.do("backup", tmp_path / "desk.zip")
        until_done(office, 1)
    assert_whole(office, smtp, 1)
    assert len(smtp.received) == 3
    office.folder = tmp_path / "restored"
    office.do("restore", tmp_path / "desk.zip")
    assert len(office.states()) == 1


def test_a_clock_that_jumps_a_year_concedes_nothing(office, imap, smtp):
    jumped = office.folder / "jumped"
    jumpy = light(
        "import datetime as d, os, bot.app.clock as c\n"
        f"ahead = lambda: d.timedelta(365 * os.path.exists({str(jumped)!r}))\n"
        "wall = lambda: d.datetime.now(d.UTC) + ahead()\n"
        "c.SteadyClock.__init__.__defaults__ = (wall, c._seconds_elapsed)\n"
        "import bot.worker.daemon as w; w.SWEEP_SECONDS = 1"
    )
    connect(office, imap, smtp)
    imap.deliver(request())
    with running(office, program=jumpy):
        until_sent(smtp, "staff-decision")
        jumped.touch()
        until_sent(smtp, "staff-alert")
        assert office.cli("status").code == 1
    assert office.states() == ["awaiting-decision"]


def test_mail_is_received_when_the_server_took_it_and_old_mail_is_left_alone(office, imap, smtp):
    connect(office, imap, smtp)
    office.settings.write_text(office.settings.read_text().replace("since = 2026-01-01", ""))
    imap.deliver(request(0), received_at=datetime.now(UTC) - timedelta(days=40))
    office.do("run", "--once")
    assert smtp.received == []
    taken = datetime.now(UTC) - timedelta(days=3)
    imap.deliver(request(1), received_at=taken, flags=[rb"\Seen"])
    office.do("run", "--once")
    (case,) = office.json("cases")
    assert case["opened_on"] == str((taken - timedelta(hours=3)).date())
