"""Speed and memory of the running desk: python -m benchmarks.desk PART [SIZE]

PART is latency, backlog, soak, stored, console, lock or help. Times are by the wall clock.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from pathlib import Path
from unittest import mock

import httpx

from benchmarks import study
from benchmarks.rig import count, resident_mb, rig
from bot import letters
from bot.app import access
from bot.app.clock import SetClock
from bot.app.desk import Desk, open_desk
from bot.app.unit_of_work import reading
from bot.app.views.digest import week
from bot.procedure import replay
from bot.store import cases
from bot.store.database import Database
from bot.web.application import listen
from bot.web.visit import SESSION
from bot.worker.staff_notices import notify_staff
from bot.worker.steps import Steps
from config.countries import Country
from tests.desks import COORDBOT, PAMPA, STAFF, Office, their_form, write_mail
from tests.faults.live import request, running, until
from tests.procedure.paper import incoming
from tests.samples import workbook

HOURS = 3 * 3600
REST_SECONDS = 8  # long enough for idle child processes to leave
_PAGES = ("/cases", "/cases?sort=due", "/cases?q=uruguaiana+0120", "/cases/RIB-2026-0120", "/")


def latency(mails: int = 10) -> None:
    """From IMAP APPEND to the SMTP server taking the acknowledgement."""
    case = study.CASES["no-channels"]
    register = study.stations(case, case.ours, 150, (0, 20), 2)
    register += study.stations(case, case.ours, 1850, (20, 200), 3)
    large = study.stations(case, Country.BRAZIL, 540, (0, 6), 1)
    numbers, idle = iter(range(1000)), []
    with rig() as (office, imap, smtp), running(office) as desk:

        def acknowledge(mail: bytes) -> float:
            before, start = count(smtp.received, "acknowledgement"), time.monotonic()
            imap.deliver(mail)
            until(lambda: count(smtp.received, "acknowledgement") > before)
            return time.monotonic() - start

        def from_rest() -> float:
            until(lambda: "studying" not in office.states())
            time.sleep(REST_SECONDS)
            idle.append(resident_mb(desk.pid))
            return acknowledge(request(next(numbers)))

        print(f"the first mail after a start: {acknowledge(request(next(numbers))):.2f} s")
        _spread("from rest", [from_rest() for _ in range(mails)])
        print(f"idle memory: {max(idle):.0f} MB at most")
        (office.folder / "register.xlsx").write_bytes(workbook(_complete(register)))
        office.do("stations", "import", office.folder / "register.xlsx")
        acknowledge(
            bytes(write_mail(PAMPA, "Grande", files=[("a.xlsx", workbook(_complete(large)))]))
        )
        time.sleep(2)
        decisions = count(smtp.received, "staff-decision")
        _spread(
            "during a study of 540 sectors",
            [acknowledge(request(next(numbers))) for _ in range(mails)],
        )
        assert count(smtp.received, "staff-decision") == decisions, "the study ended too soon"


def backlog(requests: int = 1000) -> None:
    """From the start of the process to the last acknowledgement. Studies run meanwhile."""
    with rig() as (office, imap, smtp):
        imap.deliver(*(request(number) for number in range(requests)))
        start, peak = time.monotonic(), 0.0
        with running(office, says="mail 1 ") as desk:
            acknowledged = 0
            while acknowledged < requests:
                mails = smtp.received[:]
                del smtp.received[: len(mails)]  # or this process would hold them all
                acknowledged += count(mails, "acknowledgement")
                peak = max(peak, resident_mb(desk.pid))
                time.sleep(1)
            print(f"{requests} requests: {time.monotonic() - start:.0f} s, {peak:.0f} MB at most")


def soak(mails: int = 5000) -> None:
    """Of every 10 mails one is a request, one a repeat of it, two replies, and six junk."""
    with rig() as (office, imap, smtp), running(office) as desk:
        print(f"idle after the start: {resident_mb(desk.pid):.0f} MB")
        for done in range(0, mails, 500):
            for number in range(done // 10, done // 10 + 50):
                imap.deliver(*_ten_mails(number))
            until(lambda done=done: f"mail {done + 500} " in office.log, HOURS)
            until(
                lambda: not office.json("outbox", "list") and "studying" not in office.states(),
                HOURS,
            )
            time.sleep(REST_SECONDS)
            smtp.received.clear()
            print(f"idle after {done + 500} mails: {resident_mb(desk.pid):.0f} MB", flush=True)


def stored(size: int = 10_000) -> None:
    """One case in 20 is open. The digest's time includes starting its child process."""
    with tempfile.TemporaryDirectory() as folder:
        office = _with_cases(Path(folder), size)
        with open_desk(office.folder, SetClock(office.now)) as desk:
            steps = Steps(desk)
            _spread(
                f"{size} cases, idle sweep",
                [_timed(lambda: (steps.sweep(), notify_staff(desk))) for _ in range(5)],
            )
            times = [_timed(lambda: _digest(desk), then_rest=True) for _ in range(3)]
            _spread(f"{size} cases, digest", times)


def console(size: int = 10_000) -> None:
    """From the request for a page to its last byte, with `coordbot web` in its own process."""
    with tempfile.TemporaryDirectory() as folder:
        office = _with_cases(Path(folder), size)
        with office.open() as desk:
            cookies = {SESSION: access.open_session(desk, STAFF)}
        with listen("127.0.0.1", 0) as free:
            port = free.getsockname()[1]
        server = office.spawn("web", "--port", str(port))
        try:
            until(lambda: "console is at" in office.log)
            with httpx.Client(base_url=f"http://127.0.0.1:{port}", cookies=cookies) as client:
                client.get("/sign-in", timeout=HOURS)
                for path in _PAGES:
                    load = partial(client.get, path)
                    assert load().status_code == 200
                    _spread(path, [_timed(load) for _ in range(10)])
        finally:
            server.terminate()
            server.wait()


def lock(sectors: int = 2000) -> None:
    """The longest that one transaction holds the write lock, for each use of a large form."""
    case, held, write = study.CASES["no-channels"], [], Database.write

    @contextmanager
    def timed_write(database: Database):
        with write(database) as session:
            start = time.monotonic()
            yield session
        held.append(time.monotonic() - start)

    ours, theirs = (
        workbook(_complete(study.stations(case, country, sectors, (20, 200), 3)))
        for country in (case.ours, Country.BRAZIL)
    )
    with tempfile.TemporaryDirectory() as folder, mock.patch.object(Database, "write", timed_write):
        office = Office(Path(folder))
        office.run()
        (office.folder / "register.xlsx").write_bytes(ours)
        for what, work in {
            "verifying": lambda: office.receive(PAMPA, "VERIFICAR", files=[("a.xlsx", theirs)]),
            "a request": lambda: office.receive(PAMPA, "Pedido", files=[("a.xlsx", theirs)]),
            "importing": lambda: office.do("stations", "import", office.folder / "register.xlsx"),
        }.items():
            held.clear()
            work()
            print(f"{what}, {sectors} sectors: {max(held):.2f} s", flush=True)


def help_(runs: int = 10) -> None:
    times = [_timed(lambda: subprocess.check_output([COORDBOT, "--help"])) for _ in range(runs)]
    _spread("coordbot --help", times)


def _with_cases(folder: Path, size: int) -> Office:
    concluded, open_ = incoming(), incoming()
    concluded.order("agree")
    office = Office(folder).on(7)
    with office.open() as desk, desk.database.write() as session:
        for number in range(size):
            first, *rest = (concluded if number % 20 else open_).history
            opened = first.fact.model_copy(update={"ref": f"RIB-2026-{number:04}"})
            history = [first.model_copy(update={"fact": opened}), *rest]
            cases.append(session, replay(history), history, desk.now() - timedelta(7))
    return office


def _digest(desk: Desk) -> None:
    with reading(desk) as work:
        desk.jobs(letters.write_digest, desk.office, week(work))


def _ten_mails(number: int) -> list[bytes]:
    inland = [their_form(SIG=f"P{number}", LAT=-30 - number / 1000, LON=-51.3)]
    first = write_mail(PAMPA, f"Pedido {number}", files=inland)
    thread = {"In_Reply_To": first["Message-ID"]}
    replies = [
        write_mail(PAMPA, "Re:", text, **thread) for text in ("RECEBIDO", "Alguma novidade?")
    ]
    junk = [write_mail(f"{n}@spam.example", "Oferta", "x " * 5000) for n in range(3)]
    junk += [write_mail(PAMPA, "Ausente", Auto_Submitted="auto-replied") for _ in range(3)]
    return [
        bytes(mail) for mail in (first, write_mail(PAMPA, "De novo", files=inland), *replies, *junk)
    ]


def _complete(stations: list) -> list:
    return [
        each.sector.model_copy(update={"bsic": 1, "reuse_pattern": "4/12"}) for each in stations
    ]


def _timed(work: Callable[[], object], *, then_rest: bool = False) -> float:
    start = time.monotonic()
    work()
    seconds = time.monotonic() - start
    time.sleep(REST_SECONDS * then_rest)
    return seconds


def _spread(what: str, seconds: list[float]) -> None:
    print(
        f"{what}: median {statistics.median(seconds):.3f} s, worst {max(seconds):.3f} s", flush=True
    )


if __name__ == "__main__":
    parts = {"latency": latency, "backlog": backlog, "soak": soak, "stored": stored, "help": help_}
    parts |= {"lock": lock, "console": console}
    parts[sys.argv[1]](*map(int, sys.argv[2:]))
