"""Study a form against the desk's register, with no case."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import AsJson, Forms, read_files


def study(
    files: Forms,
    as_json: AsJson = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the annex as PDF, GeoJSON and KML.")
    ] = None,
    language: Annotated[
        str | None, typer.Option(metavar="es|pt", help="Of the annex. Default: the desk's.")
    ] = None,
) -> None:
    """Study a form against this desk's register. It opens no case."""
    from bot.app.desk import open_desk
    from bot.app.views.studies import trial_study
    from bot.cli import annex_files, study_output

    with open_desk() as desk, study_output.progress_bar() as progress:
        result = trial_study(desk, read_files(files), draw=bool(out), progress=progress)
    study_output.print_study(result, as_json=as_json)
    if out:
        annex_files.write_annex(desk.office, result, language, out)
