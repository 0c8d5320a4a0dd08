"""What all commands have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

from bot.app.desk import Desk
from bot.app.errors import sorting_refusals
from bot.app.unit_of_work import UnitOfWork, writing
from bot.procedure import Origin

Result_co = TypeVar("Result_co", covariant=True)


@dataclass(frozen=True)
class Actor:
    """Who gives a command, as the history will name them, and the mail in which they do."""

    name: str
    evidence: str | None = None

    def on(self, day: date) -> Origin:
        return Origin(day, self.name, self.evidence)


class Command(ABC, Generic[Result_co]):
    """Something that staff can do.

    It does all that it says, or raises an `AppError` and changes nothing.
    """

    @abstractmethod
    def run(self, desk: Desk, actor: Actor) -> Result_co:
        """Carry it out. Slow work, such as parsing a file, comes before the write lock."""


class QuickCommand(Command[Result_co]):
    """A command with no slow part, which can therefore join its caller's transaction."""

    def run(self, desk: Desk, actor: Actor) -> Result_co:
        with writing(desk) as work, sorting_refusals():
            return self._apply(work, actor)

    def run_within(self, work: UnitOfWork, actor: Actor) -> Result_co:
        """Carry it out in `work`, which an error leaves as it was."""
        with work.all_or_nothing(), sorting_refusals():
            return self._apply(work, actor)

    @abstractmethod
    def _apply(self, work: UnitOfWork, actor: Actor) -> Result_co: ...
