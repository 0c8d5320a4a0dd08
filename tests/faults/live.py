"""A live desk on real servers, and what must hold of it after any fault."""

import re
import signal
import time
from collections import defaultdict
from contextlib import contextmanager
from functools import lru_cache

from tests.desks import PAMPA, Batch, Sent, their_form, write_mail
from tests.servers import toml_table

PATIENCE_SECONDS = 90
COMMAND_PAUSE = 0.25  # seconds; asking more often takes the processor from the desk

_read = lru_cache(maxsize=256)(Sent)  # a test that waits looks at the same mails again and again


def connect(office, imap, smtp):
    """From here on the office keeps the real time."""
    office.now = None
    servers = toml_table("imap", imap.settings) + toml_table("smtp", smtp.settings)
    office.configure(servers, transport="imap", rehearsal=False)
    # Mail that is there before the first start counts too.
    text = office.settings.read_text(encoding="utf-8")
    office.settings.write_text(
        text.replace("[mail]", "[mail]\nsince = 2026-01-01"), encoding="utf-8"
    )
    return office


def request(number=0) -> bytes:
    """Each number is another site, behind Uruguaiana."""
    site = {"LAT": -29.76 - number // 100 / 500, "LON": -57.08 + number % 100 / 500}
    return bytes(
        write_mail(PAMPA, f"Pedido {number}", files=[their_form(SIG=f"U{number}", **site)])
    )


def delivered(smtp) -> Batch:
    return Batch(_read(mail.raw) for mail in list(smtp.received))


def until(condition, seconds=PATIENCE_SECONDS, pause=0.05):
    give_up = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < give_up, "it did not happen"
        time.sleep(pause)
    return result


def until_sent(smtp, kind, count=1):
    until(lambda: len({m.raw for m in delivered(smtp) if m.kind == kind}) >= count)


def until_done(office, requests, seconds=PATIENCE_SECONDS):
    until(lambda: office.states() == ["awaiting-decision"] * requests, seconds, COMMAND_PAUSE)
    until(lambda: not office.json("outbox", "list"), seconds, COMMAND_PAUSE)


@contextmanager
def running(office, *, says="watching", **options):
    """`coordbot run`, which must end cleanly on SIGTERM unless the test has killed it."""
    before = office.log.count(says) if (office.folder / "log").exists() else 0
    process = office.spawn("run", **options)
    try:
        until(lambda: office.log.count(says) > before or process.poll() is not None)
        assert process.poll() is None, office.log
        yield process
        if process.poll() is None:
            process.send_signal(signal.SIGTERM)
            assert process.wait(PATIENCE_SECONDS) == 0
    finally:
        process.kill()
        process.wait()


def assert_whole(office, smtp, requests):
    """No mail lost, no case doubled, no letter missing or renumbered, and repeats identical."""
    cases = office.json("cases")
    assert len({case["stations"][0] for case in cases}) == len(cases) == requests
    assert office.held() == []
    copies = defaultdict(set)
    for mail in delivered(smtp):
        copies[mail.header("Case"), mail.kind].add(mail.raw)
    kinds = ("acknowledgement", "start-notice", "staff-decision")
    assert set(copies) - {(None, "digest")} == {(c["ref"], kind) for c in cases for kind in kinds}
    assert all(len(versions) == 1 for versions in copies.values())
    numbers = {mail.header("Number") for mail in delivered(smtp)} - {None}
    assert sorted(int(re.split("/", n)[-1]) for n in numbers) == list(range(1, 2 * requests + 1))
