"""Count the times that the process dies over one piece of work, so that none kills it for ever.

An attempt is stored before the work begins, and taken back when it returns or raises. What stays
in the database is therefore the number of deaths.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from bot.app.desk import Desk
from bot.store import attempts

MOST_DEATHS = 3
# Work that staff cannot take over, such as a letter, is tried again after this long.
RETRY_AFTER = timedelta(hours=1)


class SetAside(Exception):
    """The process has died too often over this work."""


class Attempts:
    """The counter of deaths by task, shared by all the threads of a worker.

    A task is a name, such as "read:12".
    """

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        # While the database is away an attempt cannot be taken back, and must not add up.
        self._deaths_before: dict[str, int] = {}
        self._turns = threading.Condition()
        self._running = self._waiting_to_be_alone = 0
        self._is_alone = False

    def deaths(self, task: str) -> int:
        with self._desk.database.read() as session:
            stored = attempts.deaths(session, task)
        return self._deaths_before.get(task, stored)

    def forget(self, task: str) -> None:
        self._store(task, 0)

    @contextmanager
    def counting(self, task: str, retry_after: timedelta | None = None) -> Iterator[int]:
        """Do one attempt, and give the deaths so far. Raises `SetAside` after too many.

        The last attempt runs alone, so that a death in another thread is not blamed on it.
        """
        deaths = self.deaths(task)
        if deaths >= MOST_DEATHS and not self._has_rested(task, retry_after):
            raise SetAside(f"the desk died {deaths} times over it")
        with self._turn(alone=deaths >= MOST_DEATHS - 1):
            self._store(task, deaths + 1)
            self._deaths_before[task] = left = deaths
            try:
                yield deaths
                left = 0
            finally:
                self._store(task, left)
                del self._deaths_before[task]

    def _has_rested(self, task: str, pause: timedelta | None) -> bool:
        with self._desk.database.read() as session:
            tried_at = attempts.last_tried_at(session, task)
        return pause is not None and (not tried_at or abs(self._desk.now() - tried_at) >= pause)

    def _store(self, task: str, deaths: int) -> None:
        with self._desk.database.write() as session:
            attempts.put(session, task, deaths, self._desk.now())

    @contextmanager
    def _turn(self, *, alone: bool) -> Iterator[None]:
        with self._turns:
            self._waiting_to_be_alone += alone
            self._turns.wait_for(
                lambda: (
                    not (self._running if alone else self._is_alone or self._waiting_to_be_alone)
                )
            )
            self._waiting_to_be_alone -= alone
            self._running, self._is_alone = self._running + 1, alone
        try:
            yield
        finally:
            with self._turns:
                self._running, self._is_alone = self._running - 1, False
                self._turns.notify_all()
