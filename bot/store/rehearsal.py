"""A database on which anything can be tried, and nothing is kept."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Generic, TypeVar

from sqlmodel import Session

from bot.store.database import Database

Seen = TypeVar("Seen")


class Rehearsal(Database, Generic[Seen]):
    """It holds the write lock from its first write, and undoes everything when it is left."""

    def __init__(self, real: Database, look: Callable[[Session], Seen]) -> None:
        """`at_first` will be what `look` finds once the lock is taken, before any change."""
        vars(self).update(vars(real))
        self._real, self._stack = real, ExitStack()
        self._joined: Session | None = None
        self._look = look
        self.at_first: Seen | None = None

    @contextmanager
    def read(self) -> Iterator[Session]:
        with self.write() if self._joined else self._real.read() as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        if not self._joined:
            self._joined = self._stack.enter_context(self._real.write())
            self._stack.callback(self._joined.rollback)
            self.at_first = self._look(self._joined)
        with self._joined.begin_nested():
            yield self._joined

    def __exit__(self, *_: object) -> None:
        self._stack.close()
