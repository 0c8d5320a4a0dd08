"""Work that kills the process is set aside after three tries, and the rest goes on."""

import threading
from importlib import import_module

import pytest

from bot.store.database import Database
from bot.worker.attempts import Attempts
from tests.desks import CASE, PAMPA, Batch, their_form, write_mail

SECOND = "RIB-2026-0002"


class Killed(BaseException):
    """Stands for kill -9: from here on nothing more is written."""


@pytest.fixture
def run_with_poison(office, monkeypatch):
    """Run the desk until it survives a function that kills it. Gives the deaths and the mail."""

    def run(target, is_poison):
        module, _, name = target.partition(":")
        owner = import_module(module)
        if "." in name:
            owner, name = getattr(owner, name.partition(".")[0]), name.partition(".")[2]
        function, write, dead = getattr(owner, name), Database.write, []

        def deadly(*arguments, **options):
            if is_poison(*arguments):
                dead.append(True)
                raise Killed
            return function(*arguments, **options)

        def write_unless_dead(database):
            if dead:
                raise Killed
            return write(database)

        with monkeypatch.context() as patch:
            patch.setattr(owner, name, deadly)
            patch.setattr(Database, "write", write_unless_dead)
            for deaths in range(10):
                dead.clear()
                try:
                    return deaths, office.run()
                except Killed:
                    continue
        raise AssertionError("the desk dies for ever")

    return run


def two_requests(office):
    """Far from the border, where a study draws no map."""
    for subject, lat in (("Veneno", -30.1), ("Pedido", -30.2)):
        office.drop(write_mail(PAMPA, subject, files=[their_form(LAT=lat, LON=-52.5)]))


def cases_of(sent, kind):
    return [mail.header("Case") for mail in sent if mail.kind == kind]


@pytest.mark.parametrize(
    ("target", "is_poison"),
    [
        ("bot.mail:fingerprint", lambda raw: b"Veneno" in raw),
        ("bot.worker.intake.step:read_enclosed", lambda _, mail: mail.subject == "Veneno"),
        ("bot.worker.intake.step:classify", lambda received: received.mail.subject == "Veneno"),
    ],
    ids=["storing", "opening its form", "acting on it"],
)
def test_a_mail_is_held_for_staff(office, run_with_poison, target, is_poison):
    two_requests(office)
    deaths, sent = run_with_poison(target, is_poison)
    assert (deaths, office.held()) == (3, ["unreadable"])
    assert cases_of(sent, "acknowledgement") == [CASE]
    assert any("Veneno" in mail.text for mail in sent if mail.kind == "staff-decision")


def test_a_study_fails_and_can_be_run_again(office, run_with_poison):
    two_requests(office)
    deaths, _ = run_with_poison("bot.worker.studies.step:study_input", lambda _, c: c.ref == CASE)
    assert deaths == 3
    assert [case["verdict"] for case in office.json("cases")] == ["failed", "unknown"]
    office.do("case", "restudy", CASE)
    office.run()
    assert office.json("cases")[0]["verdict"] == "unknown"


@pytest.mark.parametrize(
    ("target", "is_poison"),
    [
        ("bot.worker.rendering.step:case_letter_source", lambda _, rows: rows[0].id == 1),
        ("bot.worker.delivery:Delivery._send", lambda _, row, *__: row.id == 1),
    ],
    ids=["rendering", "sending"],
)
def test_a_letter_waits_an_hour_and_staff_are_told(office, run_with_poison, target, is_poison):
    two_requests(office)
    deaths, sent = run_with_poison(target, is_poison)
    assert (deaths, cases_of(sent, "acknowledgement")) == (3, [SECOND])
    assert "died 3 times" in sent.the("staff-alert").text
    assert office.cli("status").code == 1
    assert cases_of(office.on(0, "10:59").run(), "acknowledgement") == []
    assert cases_of(office.on(0, "11:00").run(), "acknowledgement") == [CASE]


def test_one_case_is_left_out_of_the_sweep(office, run_with_poison):
    two_requests(office)
    office.run()
    office.on(28)
    _, sent = run_with_poison("bot.worker.sweep:_sweep_case", lambda _, ref, __: ref == CASE)
    assert cases_of(sent, "reservation") == [SECOND]
    assert Batch(mail for mail in sent if f"{CASE}: the desk died 3 times" in mail.text)
    assert cases_of(office.on(28, "11:00").run(), "reservation") == [CASE]


def test_the_last_try_runs_alone_so_that_no_bystander_is_blamed(office):
    events, begun = [], threading.Event()

    def last_try():
        begun.set()
        with attempts.counting("suspect"):
            events.append("suspect")

    with office.open() as desk:
        attempts = Attempts(desk)
        attempts._store("suspect", 2)
        with attempts.counting("bystander"):
            thread = threading.Thread(target=last_try)
            thread.start()
            begun.wait()
            thread.join(0.1)
            events.append("bystander")
        thread.join()
    assert events == ["bystander", "suspect"]
