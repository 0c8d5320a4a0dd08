"""What the commands that need a desk share."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

if TYPE_CHECKING:
    from bot.app.unit_of_work import UnitOfWork
    from bot.procedure import Origin
    from config.rulebook import Rulebook
    from forms import File, Form

Choice = TypeVar("Choice", bound=StrEnum)

MOST_ID = 2**31 - 1

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
Ref = Annotated[str, typer.Argument(metavar="REF", help="The case, such as RIB-2026-0001.")]
Forms = Annotated[
    list[Path], typer.Argument(metavar="FORM...", help="The form, and any antenna patterns.")
]
Words = Annotated[str, typer.Option("--words", help="Your own words.")]
Party = Annotated[
    str | None, typer.Option("--operator", help="Part of its name, if the case has several.")
]
On = Annotated[
    str | None, typer.Option("--on", metavar="DATE", help="When it happened, as 2026-03-02.")
]


@contextmanager
def at_desk(*, writing: bool = False) -> Iterator["UnitOfWork"]:
    """One transaction. A refusal undoes it, and becomes the command's error."""
    from bot.app.desk import open_desk
    from bot.app.orders import explain
    from bot.app.unit_of_work import UnitOfWork
    from bot.procedure import Refused
    from config.model import UserError

    with open_desk() as desk:
        try:
            with desk.database.write() if writing else desk.database.read() as session:
                yield UnitOfWork(desk, session)
        except Refused as refusal:
            raise UserError(explain(refusal)) from None


def give_order(
    ref: str, verb: str, on: str | None = None, attach: Sequence[Path] | None = None, **details: Any
) -> None:
    """Carry it out, and print what it added to the history."""
    from bot.app import orders
    from bot.letters.parts.timeline import describe_entry
    from bot.procedure import Order, Verb

    ref = ref.upper()
    with at_desk(writing=True) as work:
        order, files = Order(Verb(verb), **details), read_files(attach or ())
        entries = orders.give(work, ref, order, origin(work, on), files)
        case = work.case(ref)
    for entry in entries:
        typer.echo(f"{ref} #{entry.number}: {describe_entry(entry, case, 'en')}")


def origin(work: "UnitOfWork", on: str | None) -> "Origin":
    import getpass

    from bot.procedure import Origin

    try:
        user = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        user = "staff"
    return Origin(read_date(on) if on else work.desk.today(), f"{user} (command line)")


def read_date(text: str) -> date:
    from config.model import UserError

    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not 2000 <= day.year < 2100:
        raise UserError(f"“{text}” is not a date in this century: write it as 2026-03-02.")
    return day


def read_choice(choices: type[Choice], text: str) -> Choice:
    from config.model import UserError

    try:
        return choices(text)
    except ValueError:
        raise UserError(f"“{text}” is not one of: {', '.join(choices)}.") from None


def read_files(paths: Sequence[Path]) -> list["File"]:
    return [(path.name, path.read_bytes()) for path in paths]


def read_complete_form(files: Sequence["File"], rules: "Rulebook") -> "Form":
    import forms
    from config.model import UserError

    form = forms.read_form(files, rules)
    if form.status != "complete":
        more = " `coordbot check` lists every problem." if form.rows else ""
        raise UserError(
            f"{files[0][0]} cannot be used. {forms.describe(form.errors[0], 'en')}{more}"
        )
    return form


def write_file(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    typer.echo(f"Wrote {path}", err=True)


def print_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=1, default=str))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], empty: str) -> None:
    """Plain columns, which survive a pipe. A sender's words cannot move the cursor."""
    lines = [[_printable(cell) for cell in row] for row in rows]
    if not lines:
        typer.echo(empty)
        return
    widths = [max(map(len, column)) for column in zip(headings, *lines, strict=True)]
    for cells in (headings, *lines):
        line = "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True))
        typer.secho(line.rstrip(), bold=cells is headings)


def _printable(cell: object) -> str:
    text = "" if cell is None else str(cell)
    return "".join(character if character.isprintable() else " " for character in text)
