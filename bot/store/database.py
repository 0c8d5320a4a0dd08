"""SQLite or PostgreSQL, with the same behaviour: many readers, and one writer at a time."""

import sqlite3
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Self

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, InterfaceError, OperationalError
from sqlmodel import Session

from config.model import UserError

FILE_NAME = "desk.sqlite3"

_WRITE_LOCK = 0x636F6F72  # PostgreSQL's advisory locks are named by number
_BUSY_SECONDS = 60
# The cache, in kB, is small since each connection has one and the system caches the file anyway.
_SQLITE_PRAGMAS = (
    "journal_mode = WAL",
    "synchronous = FULL",
    "foreign_keys = ON",
    "cache_size = -256",
)
# Notice a dead server, and let the server notice a dead worker, within about a minute.
_POSTGRESQL_OPTIONS = {
    "connect_timeout": 10,
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "tcp_user_timeout": 60_000,
    "options": "-c tcp_keepalives_idle=30 -c tcp_keepalives_interval=10 -c tcp_keepalives_count=3",
}


class StoreUnavailable(UserError):
    """The database is away, or the disk is full. Nothing was changed: try again."""


class Database:
    def __init__(self, url: URL) -> None:
        self.url = url
        self.is_sqlite = url.get_backend_name() == "sqlite"
        # For messages. A URL prints without its password, but a query can hold one too.
        self.place = str(url.database if self.is_sqlite else url.set(query={}))
        self.engine = _sqlite(url) if self.is_sqlite else _postgresql(url)
        # SQLite's own waiting polls, and can starve a thread.
        self._turn = threading.Lock()

    @contextmanager
    def read(self) -> Iterator[Session]:
        """Open a session that sees one consistent view."""
        options = {} if self.is_sqlite else {"isolation_level": "REPEATABLE READ"}
        with self._session(options) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """Open a session under the write lock, and commit all or nothing. Do not nest these."""
        with self._turn, self._session({"writes": True}) as session:
            if not self.is_sqlite:
                session.connection().execute(text(f"SELECT pg_advisory_xact_lock({_WRITE_LOCK})"))
            yield session
            session.commit()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.engine.dispose()

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            is_damaged = type(error.orig) is sqlite3.DatabaseError
            if not (is_damaged or isinstance(error, OperationalError | InterfaceError)):
                raise
            reason = str(error.orig).strip().splitlines()[0].rstrip(".")
            raise StoreUnavailable(
                f"The database {self.place} cannot be used: {reason}."
            ) from error

    @contextmanager
    def _session(self, options: Mapping[str, object]) -> Iterator[Session]:
        with self.explaining(), Session(self.engine, expire_on_commit=False) as session:
            session.connection(execution_options=options)
            yield session


def sqlite_url(path: Path) -> URL:
    return URL.create("sqlite", database=str(path))


def database_url(folder: Path, url: str | None, password: str | None = None) -> URL:
    if not url:
        return sqlite_url(folder / FILE_NAME)
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        raise UserError("database.url is not a URL, such as postgresql://user@host/name.") from None
    if parsed.get_backend_name() in ("postgresql", "postgres"):
        return parsed.set(drivername="postgresql+psycopg", password=password or parsed.password)
    if parsed.get_backend_name() == "sqlite" and parsed.database:
        return sqlite_url(folder / parsed.database)
    raise UserError("database.url must start with postgresql:// or name a sqlite:/// file.")


def _postgresql(url: URL) -> Engine:
    options = {key: value for key, value in _POSTGRESQL_OPTIONS.items() if key not in url.query}
    return create_engine(url, pool_pre_ping=True, hide_parameters=True, connect_args=options)


def _sqlite(url: URL) -> Engine:
    options = {"timeout": _BUSY_SECONDS, "isolation_level": None}
    engine = create_engine(url, hide_parameters=True, connect_args=options)

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: object) -> None:
        for pragma in _SQLITE_PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writes = connection.get_execution_options().get("writes")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine
