"""Show the directory of operators (5.5)."""

import forms
from bot.app.errors import NotFound
from bot.app.unit_of_work import UnitOfWork
from bot.mail.text import folded
from config.operators import Operator

# The columns of its workbook, and the other headings under which an import finds them.
HEADINGS = {
    "name": ("name", "nombre", "nome", "prestador", "prestadora", "operator", "ps"),
    "country": ("country", "pais", "adm"),
    "email": ("email", "e-mail", "correo", "em"),
    "bands": ("bands", "bandas", "faixas", "sub"),
}


def operator_list(work: UnitOfWork) -> list[Operator]:
    return list(work.directory)


def operator_named(work: UnitOfWork, name: str) -> Operator | None:
    """Find it by its name, or by a part of it that no other has."""
    alike = [each for each in work.directory if folded(name) in folded(each.name)]
    return work.directory.named(name) or (alike[0] if len(alike) == 1 else None)


def find_operator(work: UnitOfWork, name: str) -> Operator:
    if found := operator_named(work, name):
        return found
    raise NotFound("no-such-operator", name=name)


def directory_workbook(work: UnitOfWork) -> bytes:
    rows = [
        (each.name, each.country.value, "; ".join(each.email), "; ".join(map(str, each.bands)))
        for each in work.directory
    ]
    return forms.write_table({"Directory": (list(HEADINGS), rows)})
