"""A desk: its folder, settings, rulebook, database and clock."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from sqlmodel import Session

from bot.app.clock import Clock, clock_for
from bot.letters.contents import Office
from bot.store import schema, snapshot
from bot.store.database import Database, database_url
from bot.store.directory import Directory
from config.processes import ChildProcess, Runner
from config.rulebook import Rulebook, desk_rulebook
from config.secrets import read_secret
from config.settings import Settings, load_settings

BACKUPS = "backups"

# Long work never delays an acknowledgement, cannot take the desk down, and gives its memory back.
_IN_BACKGROUND = ChildProcess(seconds=2 * 3600, memory_mb=8192, is_background=True)


@dataclass(frozen=True)
class Desk:
    folder: Path
    settings: Settings
    rules: Rulebook
    database: Database
    clock: Clock
    jobs: Runner = _IN_BACKGROUND

    @property
    def office(self) -> Office:
        return Office(self.settings, self.folder)

    def now(self) -> datetime:
        return self.clock.now().astimezone(self.settings.desk.zone)

    def today(self) -> date:
        return self.now().date()

    def day_of(self, moment: datetime) -> date:
        return moment.astimezone(self.settings.desk.zone).date()

    def directory(self, session: Session) -> Directory:
        return Directory(session, self.settings.operators)


def desk_folder() -> Path:
    return Path(os.environ.get("COORDBOT_DESK") or ".").resolve()


@contextmanager
def open_desk(
    folder: Path | None = None, clock: Clock | None = None, jobs: Runner = _IN_BACKGROUND
) -> Iterator[Desk]:
    """Open the desk in a folder.

    The database is made on first use, and migrated after a backup when it is older.
    """
    folder = folder or desk_folder()
    settings, rules = load_settings(folder), desk_rulebook(folder)
    clock = clock or clock_for(settings.desk)
    with database_of(folder, settings) as database:

        def back_up(revision: str) -> None:
            name = f"before-upgrade-from-{revision}-{clock.now():%Y%m%d-%H%M%S}.sqlite3"
            snapshot.save(database, folder / BACKUPS / name)

        schema.bring_up_to_date(database, back_up)
        yield Desk(folder, settings, rules, database, clock, jobs)


def database_of(folder: Path, settings: Settings) -> Database:
    given = settings.database
    password = None
    if given.password_env or given.password_file:
        password = read_secret(folder, given.password_env, given.password_file)
    return Database(database_url(folder, given.url, password))
