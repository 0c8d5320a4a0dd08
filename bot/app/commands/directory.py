"""Change the directory of operators (5.5), one at a time or from a spreadsheet."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

import forms
from bot.app.commands.base import Actor, Command, QuickCommand
from bot.app.desk import Desk
from bot.app.errors import InvalidInput, NotAllowed, NotFound
from bot.app.unit_of_work import UnitOfWork, writing
from bot.app.views.directory import HEADINGS
from bot.mail.text import folded
from config.model import UserError
from config.operators import Operator
from config.tomlfile import validated
from forms.form import File


@dataclass(frozen=True)
class AddOperator(QuickCommand[Operator]):
    """Add an operator, or replace its addresses and bands."""

    name: str
    country: str
    email: Sequence[str]
    bands: Sequence[str] = ()

    def _apply(self, work: UnitOfWork, actor: Actor) -> Operator:
        return put_operator(work, asdict(self), "The operator")


@dataclass(frozen=True)
class RemoveOperator(QuickCommand[None]):
    name: str

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        if not work.directory.named(self.name):
            raise NotFound("no-such-operator", name=self.name)
        if not work.directory.added(self.name):
            raise NotAllowed("operator-in-settings", name=self.name)
        work.directory.remove(self.name)


@dataclass(frozen=True)
class ImportOperators(Command[int]):
    """Import operators from a spreadsheet, and return how many.

    Rows with one name are one operator, and a faulty row imports none.
    """

    file: File

    def run(self, desk: Desk, actor: Actor) -> int:
        name, data = self.file
        merged: dict[str, Operator] = {}
        try:
            rows = forms.read_table(name, data)
        except UserError as error:
            raise InvalidInput("not-a-table", name=name, detail=str(error)) from None
        for number, row in enumerate(rows, 1):
            operator = _operator(_fields(row), f"{name}, operator {number}")
            if earlier := merged.get(operator.name.casefold()):
                both = {
                    "email": earlier.email + operator.email,
                    "bands": earlier.bands + operator.bands,
                }
                operator = operator.model_copy(update=both)
            merged[operator.name.casefold()] = operator
        with writing(desk) as work:
            for operator in merged.values():
                put_operator(work, operator.model_dump(), name)
        return len(merged)


def put_operator(work: UnitOfWork, fields: Mapping[str, object], source: str) -> Operator:
    """Check an operator, and store it. An error names `source`."""
    operator = _operator(fields, source)
    try:
        work.desk.settings.check_operator(operator)
    except ValueError as error:
        detail = f"{source}: {error}."
        raise InvalidInput("address-is-ours", name=operator.name, detail=detail) from None
    ours = work.desk.settings.desk
    if operator.country is ours.country and folded(operator.name) == folded(ours.operator):
        raise NotAllowed("is-ourselves", name=operator.name)
    known = work.directory.named(operator.name)
    if known and known.country is not operator.country:
        raise NotAllowed("listed-elsewhere", name=known.name, country=known.country)
    return work.directory.put(operator)


def _operator(fields: Mapping[str, object], source: str) -> Operator:
    try:
        return validated(Operator, dict(fields), source)
    except UserError as error:
        name = str(fields.get("name", ""))
        raise InvalidInput("bad-operator", name=name, detail=str(error)) from None


def _fields(row: Mapping[str, str]) -> dict[str, object]:
    by_heading = {folded(heading).strip(): text for heading, text in row.items()}
    found = {
        key: by_heading[heading]
        for key, headings in HEADINGS.items()
        for heading in headings
        if by_heading.get(heading)
    }
    separators = {"email": r"[;,\s]+", "bands": r"[;\n]|,\s"}
    lists = {
        key: [part for part in re.split(pattern, found[key]) if part.strip()]
        for key, pattern in separators.items()
        if key in found
    }
    return {**found, **lists}
