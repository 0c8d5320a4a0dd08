"""Say when to try again. It is kept in memory, so that a restart tries everything at once."""

import math
import time
from collections.abc import Hashable
from typing import Generic, TypeVar

_FIRST_SECONDS = 2.0
_LONGEST_SECONDS = 300.0

Item = TypeVar("Item", bound=Hashable)


class Backoff:
    def __init__(self, first: float = _FIRST_SECONDS, longest: float = _LONGEST_SECONDS) -> None:
        self._first, self.longest = first, longest
        self._pause = 0.0
        self._until = 0.0

    @property
    def is_waiting(self) -> bool:
        return time.monotonic() < self._until

    def failed(self, at_least: float | None = None) -> float:
        """The seconds to wait, twice as many each time."""
        self._pause = min(self._pause * 2 or self._first, self.longest)
        pause = max(self._pause, at_least or 0)
        self._until = time.monotonic() + pause
        return pause

    def succeeded(self) -> None:
        self._pause = self._until = 0.0


class Backoffs(Generic[Item]):
    """Things that have failed, each with its own back-off, so that none holds up the rest."""

    def __init__(self, first: float = 30, *, tries_again: bool = True) -> None:
        self._backoffs: dict[Item, Backoff] = {}
        self._first, self._at_least = first, None if tries_again else math.inf

    def waiting(self) -> list[Item]:
        return [item for item, backoff in list(self._backoffs.items()) if backoff.is_waiting]

    def failed(self, item: Item, longest: float = _LONGEST_SECONDS) -> None:
        backoff = self._backoffs.setdefault(item, Backoff(self._first))
        backoff.longest = longest
        backoff.failed(self._at_least)

    def succeeded(self, item: Item) -> None:
        self._backoffs.pop(item, None)
