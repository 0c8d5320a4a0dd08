"""The directory of operators."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    AsJson,
    execute,
    print_json,
    print_table,
    viewing,
    write_file,
)

Name = Annotated[str, typer.Argument(metavar="NAME", help="The operator's legal name.")]


def list_(as_json: AsJson = False) -> None:
    """List the operators."""
    from bot.app.views.directory import operator_list

    with viewing() as work:
        operators = operator_list(work)
    if as_json:
        print_json([operator.model_dump(mode="json") for operator in operators])
        return
    rows = [
        (o.name, o.country, ", ".join(o.email), ", ".join(map(str, o.bands))) for o in operators
    ]
    print_table(("Operator", "Country", "Addresses", "Bands"), rows, "No operators.")


def add(
    name: Name,
    country: Annotated[str, typer.Option(help="ARG, B, PRG or URG.")],
    email: Annotated[list[str], typer.Option(help="Repeat it for several.")],
    band: Annotated[
        list[str] | None, typer.Option(help="Where it transmits, as 1805-1850.")
    ] = None,
) -> None:
    """Add an operator, or replace its addresses and bands."""
    from bot.app.commands.directory import AddOperator

    execute(AddOperator(name, country, email, band or ()))
    typer.echo(f"Saved: {name}")


def remove(name: Name) -> None:
    """Remove an operator. Its cases go on."""
    from bot.app.commands.directory import RemoveOperator

    execute(RemoveOperator(name))
    typer.echo(f"Removed: {name}")


def import_(file: Annotated[Path, typer.Argument(metavar="FILE")]) -> None:
    """Add operators from a spreadsheet with the columns name, country, email and bands."""
    from bot.app.commands.directory import ImportOperators

    count = execute(ImportOperators((file.name, file.read_bytes())))
    typer.echo(f"Imported {count} operators.")


def export(out: Annotated[Path, typer.Argument(metavar="FILE.xlsx")]) -> None:
    """Write the directory as a workbook that `directory import` reads."""
    from bot.app.views.directory import directory_workbook

    with viewing() as work:
        write_file(out, directory_workbook(work))


COMMANDS = (list_, add, remove, import_, export)
