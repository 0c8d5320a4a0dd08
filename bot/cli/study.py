"""Study a form against the desk's register, with no case."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import AsJson, Forms, at_desk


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
    from bot import study as engine
    from bot.cli import annex_files, study_output
    from bot.store import stations
    from bot.worker.studies import as_stations

    with at_desk() as work:
        desk = work.desk
        request = study_output.read_stations(files, desk.rules)
        is_ours = request[0].sector.country is desk.settings.desk.country
        register = as_stations(
            work.session, stations.register(work.session, desk.rules, ours=not is_ours)
        )
    ground = engine.Ground.load(desk.settings.study, desk.folder)
    with study_output.progress_bar() as progress:
        result = engine.study(
            request,
            register,
            desk.rules,
            ground,
            request_is_ours=is_ours,
            draw=bool(out),
            progress=progress,
        )
    study_output.print_study(result, as_json=as_json)
    if out:
        annex_files.write_annex(desk.office, result, language, out)
