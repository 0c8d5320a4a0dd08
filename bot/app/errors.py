"""The kinds of error that a command or a view raises. Each way in words them for its reader."""

from collections.abc import Iterator
from contextlib import contextmanager

import forms
from bot.procedure import Refused
from bot.store.database import StoreUnavailable as StoreUnavailable
from config.model import UserError
from forms.form import Problem
from templates import phrase


class AppError(UserError):
    """The base of the errors that a command or a view raises.

    Nothing was changed. `reason` is a key of the refusals catalogue, which takes `values`.
    """

    def __init__(self, reason: str, **values: object) -> None:
        super().__init__(reason)
        self.reason, self.values = reason, values

    def describe(self, language: str) -> str:
        return phrase(language, "refusals", self.reason, **self.values)

    def __str__(self) -> str:
        return self.describe("en")


class NotFound(AppError):
    """There is no such case, entry, mail, letter or operator."""


class NotAllowed(AppError):
    """The input is sound, but the state of things refuses it now."""


class InvalidInput(AppError):
    """What was given is wrong or incomplete."""


class UnusableForm(InvalidInput):
    """A form has a problem that stops the command. `has_rows` says that it could be read."""

    def __init__(self, name: str, problem: Problem, *, has_rows: bool) -> None:
        super().__init__("faulty-form" if has_rows else "unreadable-form", name=name)
        self.problem = problem

    def describe(self, language: str) -> str:
        return f"{super().describe(language)} {forms.describe(self.problem, language)}"


_OF_THE_INPUT = (
    "before-the-case",
    "before-the-form",
    "before-the-letter",
    "future-date",
    "name-and-agree",
    "no-date",
    "no-words",
    "not-a-letter",
    "not-after",
    "not-in-this-role",
    "not-later",
    "too-far",
    "which-draft",
    "which-of-the-stations",
    "which-operator",
    "which-reply",
    "which-station",
)
_KINDS: dict[str, type[AppError]] = {
    "no-such-entry": NotFound,
    **dict.fromkeys(_OF_THE_INPUT, InvalidInput),
}


@contextmanager
def sorting_refusals() -> Iterator[None]:
    """Raise each refusal of the procedure as an error of its kind."""
    try:
        yield
    except Refused as refusal:
        raise _KINDS.get(refusal.reason, NotAllowed)(refusal.reason, **refusal.values) from None
