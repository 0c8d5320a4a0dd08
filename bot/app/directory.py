"""Keep the directory of operators (5.5), one at a time or as a spreadsheet."""

import re
from collections.abc import Mapping

import forms
from bot.app.unit_of_work import UnitOfWork
from bot.mail.text import folded
from config.model import UserError
from config.operators import Operator
from config.tomlfile import validated

_HEADINGS = {
    "name": ("name", "nombre", "nome", "prestador", "prestadora", "operator", "ps"),
    "country": ("country", "pais", "adm"),
    "email": ("email", "e-mail", "correo", "em"),
    "bands": ("bands", "bandas", "faixas", "sub"),
}


def add(work: UnitOfWork, fields: Mapping[str, object], source: str) -> Operator:
    operator = validated(Operator, dict(fields), source)
    try:
        work.desk.settings.check_operator(operator)
    except ValueError as error:
        raise UserError(f"{source}: {error}.") from None
    known = work.directory.named(operator.name)
    if known and known.country is not operator.country:
        raise UserError(f"{source}: {known.name} is already listed, in {known.country}.")
    return work.directory.put(operator)


def find(work: UnitOfWork, name: str) -> Operator:
    """By its name, or by a part of it that no other has."""
    alike = [each for each in work.directory if folded(name) in folded(each.name)]
    if found := work.directory.named(name) or (alike[0] if len(alike) == 1 else None):
        return found
    raise UserError(f"No one operator is named “{name}”: see `coordbot directory list`.")


def remove(work: UnitOfWork, name: str) -> None:
    if work.directory.added(name):
        work.directory.remove(name)
    elif work.directory.named(name):
        raise UserError(f"{name} is listed in desk.toml: remove it there.")
    else:
        raise UserError(f"The directory has no operator named {name}.")


def import_operators(work: UnitOfWork, name: str, data: bytes) -> int:
    """Rows with one name are one operator. A fault in any row imports none."""
    merged: dict[str, Operator] = {}
    for number, row in enumerate(forms.read_table(name, data), 1):
        operator = validated(Operator, _fields(row), f"{name}, operator {number}")
        if earlier := merged.get(operator.name.casefold()):
            both = {
                "email": earlier.email + operator.email,
                "bands": earlier.bands + operator.bands,
            }
            operator = operator.model_copy(update=both)
        merged[operator.name.casefold()] = operator
    for operator in merged.values():
        add(work, operator.model_dump(), name)
    return len(merged)


def export(work: UnitOfWork) -> bytes:
    rows = [
        (each.name, each.country.value, "; ".join(each.email), "; ".join(map(str, each.bands)))
        for each in work.directory
    ]
    return forms.write_table({"Directory": (list(_HEADINGS), rows)})


def _fields(row: Mapping[str, str]) -> dict[str, object]:
    by_heading = {folded(heading).strip(): text for heading, text in row.items()}
    found = {
        key: by_heading[heading]
        for key, headings in _HEADINGS.items()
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
