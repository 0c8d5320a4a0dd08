"""The directory of operators."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import AsJson, at_desk, print_json, print_table, write_file

Name = Annotated[str, typer.Argument(metavar="NAME", help="The operator's legal name.")]


def list_(as_json: AsJson = False) -> None:
    """List the operators."""
    with at_desk() as work:
        operators = list(work.directory)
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
    from bot.app import directory

    with at_desk(writing=True) as work:
        fields = {"name": name, "country": country, "email": email, "bands": band or []}
        directory.add(work, fields, "The operator")
    typer.echo(f"Saved: {name}")


def remove(name: Name) -> None:
    """Remove an operator. Its cases go on."""
    from bot.app import directory

    with at_desk(writing=True) as work:
        directory.remove(work, name)
    typer.echo(f"Removed: {name}")


def import_(file: Annotated[Path, typer.Argument(metavar="FILE")]) -> None:
    """Add operators from a spreadsheet with the columns name, country, email and bands."""
    from bot.app import directory

    with at_desk(writing=True) as work:
        count = directory.import_operators(work, file.name, file.read_bytes())
    typer.echo(f"Imported {count} operators.")


def export(out: Annotated[Path, typer.Argument(metavar="FILE.xlsx")]) -> None:
    """Write the directory as a workbook that `directory import` reads."""
    from bot.app import directory

    with at_desk() as work:
        write_file(out, directory.export(work))


COMMANDS = (list_, add, remove, import_, export)
