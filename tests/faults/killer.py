"""Run a desk again and again, and kill -9 it each time at the first step it has not yet died at.

The steps are the moments just before and just after each commit and each sending.
"""

import gc
import os
import signal
import sys
import tempfile
import traceback
from contextlib import contextmanager
from importlib import import_module
from itertools import permutations
from pathlib import Path

from sqlalchemy import text
from sqlalchemy.orm import configure_mappers

from bot.app.desk import open_desk
from bot.mail.transport.smtp import SmtpSender
from bot.store.database import Database
from bot.worker.attempts import Attempts
from bot.worker.steps import run_once
from config.countries import Country
from config.processes import in_this_process
from config.rulebook import default_rulebook
from propagation import borders
from tests.faults.light import lighten

PROGRESS = """SELECT (SELECT count(*) FROM mail), (SELECT count(*) FROM entry),
                     (SELECT count(raw) FROM letter)"""
LIBRARIES = (
    "alembic.command",
    "bot.study.interference",
    "bot.study.screening",
    "forms.checks.verdict",
    "forms.writing.tables",
    "psycopg",
    "sqlalchemy.dialects.postgresql",
    "sqlalchemy.dialects.sqlite",
)


def preload():
    """Load code and shipped data once, and not in each victim. The desk is not touched."""
    for name in LIBRARIES:
        import_module(name)
    configure_mappers()
    default_rulebook()
    for country, neighbour in permutations(Country, 2):
        borders.territory(country.iso)
        borders.bank(country.iso, neighbour.iso)
        borders.border(frozenset((country.iso, neighbour.iso)))


def live_until_a_new_step(graves: Path):
    write, send = Database.write, SmtpSender.send
    progress = []

    def step(name):
        label = f"{name} {progress}"
        if label not in graves.read_text().splitlines():
            with graves.open("a") as file:
                print(label, file=file)
            os.kill(os.getpid(), signal.SIGKILL)

    @contextmanager
    def mortal_write(database):
        frames = (frame for frame, _ in traceback.walk_stack(None))
        callers = (f.f_code for f in frames if "/bot/worker/" in f.f_code.co_filename)
        caller = next(callers, None)
        caller = caller.co_name if caller else "opening"
        with write(database) as session:
            yield session
            session.flush()
            progress[:] = session.connection().execute(text(PROGRESS)).one()
            step(f"before the commit in {caller}")
        step(f"after the commit in {caller}")

    def mortal_send(sender, *arguments):
        step("before sending")
        outcome = send(sender, *arguments)
        step("after sending")
        return outcome

    def surveyed_send(sender, *arguments):
        with desk.database.read() as session:
            progress[:] = session.connection().execute(text(PROGRESS)).one()
        return mortal_send(sender, *arguments)

    # These deaths are no fault of the work in hand, so they must not set it aside.
    Attempts._store = lambda *_: None
    Database.write, SmtpSender.send = mortal_write, surveyed_send
    with open_desk(jobs=in_this_process) as desk:
        run_once(desk)


def main():
    gc.disable()  # every victim is short-lived
    lighten()
    preload()
    with tempfile.NamedTemporaryFile() as graves:
        while True:
            if not (victim := os.fork()):
                live_until_a_new_step(Path(graves.name))
                os._exit(0)
            code = os.waitstatus_to_exitcode(os.waitpid(victim, 0)[1])
            if code != -signal.SIGKILL:
                print(Path(graves.name).read_text())
                sys.exit(code)


if __name__ == "__main__":
    main()
