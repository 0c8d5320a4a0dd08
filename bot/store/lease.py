"""The lease that lets only one worker run a desk at a time.

It goes with its process, however that ends.
"""

import fcntl
from contextlib import suppress
from pathlib import Path
from typing import IO

from sqlalchemy import Connection, text
from sqlalchemy.exc import DBAPIError

from bot.store.database import Database

_WORKER_LOCK = 0x64626F74


class Lease:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._file: IO[str] | None = None
        self._connection: Connection | None = None

    def hold(self) -> bool:
        """Take it if it is free, or make sure that we still have it."""
        with self._database.explaining():
            return self._lock_file() if self._database.is_sqlite else self._lock_on_server()

    def release(self) -> None:
        if self._file:
            self._file.close()
        if self._connection:
            self._connection.invalidate()  # back in the pool, it would keep the lock
            self._connection.close()
        self._file = self._connection = None

    def _lock_file(self) -> bool:
        self._file = self._file or Path(f"{self._database.url.database}.lock").open("a")  # noqa: SIM115
        with suppress(BlockingIOError):
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        return False

    def _lock_on_server(self) -> bool:
        """Try to take PostgreSQL's advisory lock.

        Asking again on the same connection succeeds, and shows that it is still alive.
        """
        if not self._connection:
            connection = self._database.engine.connect()
            self._connection = connection.execution_options(isolation_level="AUTOCOMMIT")
        try:
            query = text(f"SELECT pg_try_advisory_lock({_WORKER_LOCK})")
            return bool(self._connection.execute(query).scalar())
        except DBAPIError:
            self.release()
            raise
