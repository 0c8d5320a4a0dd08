"""Say when to try again. It is kept in memory, so that a restart tries everything at once."""

import time

_FIRST_SECONDS = 2.0
_LONGEST_SECONDS = 300.0


class Backoff:
    def __init__(self, first: float = _FIRST_SECONDS, longest: float = _LONGEST_SECONDS) -> None:
        self._first, self._longest = first, longest
        self._pause = 0.0
        self._until = 0.0

    @property
    def is_waiting(self) -> bool:
        return time.monotonic() < self._until

    def failed(self, at_least: float | None = None) -> float:
        """The seconds to wait, twice as many each time."""
        self._pause = min(self._pause * 2 or self._first, self._longest)
        pause = max(self._pause, at_least or 0)
        self._until = time.monotonic() + pause
        return pause

    def succeeded(self) -> None:
        self._pause = self._until = 0.0


class Backoffs:
    """Letters that have failed, each with its own back-off, so that none holds up the rest."""

    def __init__(self) -> None:
        self._backoffs: dict[int, Backoff] = {}

    def waiting(self) -> list[int]:
        return [letter for letter, backoff in self._backoffs.items() if backoff.is_waiting]

    def failed(self, letter: int) -> None:
        self._backoffs.setdefault(letter, Backoff(first=30)).failed()

    def succeeded(self, letter: int) -> None:
        self._backoffs.pop(letter, None)
