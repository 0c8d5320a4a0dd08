"""What the commands that need a desk share."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

if TYPE_CHECKING:
    from pydantic import BaseModel

    from bot.app.commands.base import Command
    from bot.app.commands.cases import CaseCommand
    from bot.app.unit_of_work import UnitOfWork
    from forms import File

Choice = TypeVar("Choice", bound=StrEnum)

Result = TypeVar("Result")

MOST_ID = 2**31 - 1

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone.")]
Ref = Annotated[
    str,
    typer.Argument(
        metavar="REF", callback=lambda value: value.upper(), help="The case, such as RIB-2026-0001."
    ),
]
Forms = Annotated[
    list[Path], typer.Argument(metavar="FORM...", help="The form, and any antenna patterns.")
]
Words = Annotated[str, typer.Option("--words", help="Your own words.")]
Attach = Annotated[list[Path] | None, typer.Option(metavar="FILE", help="Send it with the letter.")]
Party = Annotated[
    str | None, typer.Option("--operator", help="Part of its name, if the case has several.")
]
Opposed = Annotated[
    list[str] | None,
    typer.Option("--station", metavar="SIG", help="The opposition is to this one. It may repeat."),
]
AgreeRest = Annotated[bool, typer.Option("--agree-rest", help="The other stations are agreed.")]
Until = Annotated[str, typer.Option(metavar="DATE", help="The new last day.")]
On = Annotated[
    str | None, typer.Option("--on", metavar="DATE", help="When it happened, as 2026-03-02.")
]


@contextmanager
def viewing() -> Iterator["UnitOfWork"]:
    """Open the desk for a view."""
    from bot.app.desk import open_desk
    from bot.app.unit_of_work import reading

    with open_desk() as desk, reading(desk) as work:
        yield work


def execute(command: "Command[Result]") -> Result:
    """Carry out a command as the user who is logged in."""
    import getpass

    from bot.app.commands.base import Actor
    from bot.app.desk import open_desk

    try:
        user = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        user = "staff"
    with open_desk() as desk:
        return command.run(desk, Actor(f"{user} (command line)"))


def give_order(command: "CaseCommand") -> None:
    """Carry out a command on a case, and print what it added to the history."""
    for step in execute(command).timeline("en"):
        typer.echo(f"{command.ref} #{step.entry}: {step.text}")


def optional_date(text: str | None) -> date | None:
    return read_date(text) if text else None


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


def read_files(paths: Sequence[Path] | None) -> list["File"]:
    return [(path.name, path.read_bytes()) for path in paths or ()]


def write_file(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    typer.echo(f"Wrote {path}", err=True)


def print_json(data: object) -> None:
    typer.echo(json.dumps(data, indent=1, default=str))


def print_views(
    views: Sequence["BaseModel"], as_json: bool, headings: Sequence[str], empty: str
) -> None:
    """Print a list whose JSON keys are also its columns."""
    found = [view.model_dump(mode="json") for view in views]
    if as_json:
        print_json(found)
    else:
        print_table(headings, [list(each.values()) for each in found], empty)


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]], empty: str) -> None:
    """Print plain columns, which survive a pipe. A sender's words cannot move the cursor."""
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
