"""The register of stations."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    AsJson,
    Forms,
    execute,
    print_json,
    print_table,
    read_choice,
    read_files,
    viewing,
    write_file,
)

Foreign = Annotated[bool, typer.Option("--foreign", help="The other operators', instead of ours.")]


def import_(
    files: Forms,
    status: Annotated[
        str, typer.Option(help="Under 4.7.1: ratified, agreed, in-process or never-coordinated.")
    ] = "never-coordinated",
) -> None:
    """Add stations in service, from the form's layout. Importing a sector again updates it."""
    from bot.app.commands.register import ImportStations
    from bot.procedure.register import Status

    added = execute(ImportStations(read_files(files), read_choice(Status, status)))
    foreign = sum(each.holder is not None for each in added)
    note = f" Of them, {foreign} name another country and are kept as foreign." if foreign else ""
    typer.echo(f"Imported {len(added)} sectors.{note}")


def list_(foreign: Foreign = False, as_json: AsJson = False) -> None:
    """List the register."""
    from bot.app.views.register import station_list

    with viewing() as work:
        held = station_list(work, ours=not foreign)
    if as_json:
        print_json([each.model_dump(mode="json", exclude={"effect"}) for each in held])
        return
    headings = (
        "Operator",
        "Locality",
        "Station",
        "MHz",
        "System",
        "Azimuth",
        "Status",
        "On air",
        "Case",
    )
    rows = [
        (
            s.operator,
            s.locality,
            s.name,
            s.band,
            s.technology,
            s.azimuth_deg,
            each.status,
            "yes" if each.in_service else "no",
            each.case,
        )
        for each in held
        for s in [each.sector]
    ]
    print_table(headings, rows, "No stations: `coordbot stations import FORM` adds them.")


def export(
    out: Annotated[Path, typer.Argument(metavar="FILE.xlsx")], foreign: Foreign = False
) -> None:
    """Write the register as a workbook that `stations import` reads."""
    from bot.app.views.register import register_workbook

    with viewing() as work:
        write_file(out, register_workbook(work, ours=not foreign))


def ratify() -> None:
    """Ask our administration to ratify the stations that are agreed and not yet ratified."""
    from bot.app.commands.register import RequestRatification

    count = execute(RequestRatification())
    typer.echo(f"The request for {count} sectors leaves with the next pass.")


COMMANDS = (import_, list_, export, ratify)
