"""Audit the register."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import AsJson, print_json, print_table, write_file
from bot.cli.progress import progress_bar


def audit(
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Default: audit/, or none with --json.")
    ] = None,
) -> None:
    """Say which of our stations need coordination, lack it, or are in conflict. Sends nothing."""
    from bot.app.desk import open_desk
    from bot.app.views.audit import audit_files, audit_register

    folder = out or (None if as_json else Path("audit"))
    with open_desk() as desk:
        with progress_bar("Auditing") as progress:
            found = audit_register(desk, progress)
        for name, content in audit_files(desk, found) if folder else ():
            write_file((folder or Path()) / name, content)
    if as_json:
        print_json(found.as_json())
        return
    rows = [
        (len(found.sectors), "of ours are in the register"),
        (sum(each.required for each in found.sectors), "need coordination"),
        (len(found.having("lacking")), "lack it"),
        (len(found.having("in-process")), "are being coordinated"),
        (len(found.in_conflict), f"are in conflict with the {found.foreign_known} known abroad"),
        (len(found.foreign), "of those reach us, with no request on record"),
    ]
    print_table(("Sectors", ""), rows, "")
