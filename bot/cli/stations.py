"""The register of stations."""

import gc
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    AsJson,
    execute,
    print_json,
    print_table,
    read_choice,
    read_files,
    viewing,
    write_file,
)
from bot.cli.progress import progress_bar

Foreign = Annotated[bool, typer.Option("--foreign", help="The other operators', instead of ours.")]

_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # an import keeps most of what it makes


def import_(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="The tables, and any antenna patterns.")
    ],
    status: Annotated[
        str, typer.Option(help="Under 4.7.1: ratified, agreed, in-process or never-coordinated.")
    ] = "never-coordinated",
    columns: Annotated[
        Path | None, typer.Option(metavar="MAP.toml", help="Which column holds what.")
    ] = None,
    ours: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Our name in the table. It may repeat.")
    ] = None,
    partial: Annotated[bool, typer.Option("--partial", help="Skip a form's faulty rows.")] = False,
    remove_vanished: Annotated[
        bool,
        typer.Option(
            "--remove-vanished", help="Remove what an earlier export had, and this lacks."
        ),
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Change nothing.")] = False,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.xlsx", help="Write what became of each row.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Add and update stations: from Anatel's export, a planning tool's table, or a form."""
    from bot.app.commands.importing import ImportStations
    from bot.cli.import_output import print_import
    from bot.letters.register.import_report import write_import_report
    from bot.procedure.register import Status
    from forms.registers.column_map import read_column_map

    _refuse_huge(files)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    with progress_bar("Importing") as progress:
        found = execute(
            ImportStations(
                read_files(files),
                read_choice(Status, status),
                columns=read_column_map(columns.name, columns.read_bytes()) if columns else None,
                our_names=ours or (),
                is_partial=partial,
                removes_vanished=remove_vanished,
                is_dry_run=dry_run,
                progress=progress,
            )
        )
    print_import(found, as_json=as_json, is_dry_run=dry_run, removes_vanished=remove_vanished)
    if report:
        with viewing() as work:
            language = work.desk.settings.desk.language
        write_file(report, write_import_report(found, language))


def _refuse_huge(files: list[Path]) -> None:
    from config.model import UserError
    from forms.limits import MAX_TABLE_MB, MB

    if sum(path.stat().st_size for path in files) > MAX_TABLE_MB * MB:
        raise UserError(f"One import takes at most {MAX_TABLE_MB} MB. Import a state at a time.")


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
    print_table(headings, rows, "No stations: `coordbot stations import FILE` adds them.")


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
