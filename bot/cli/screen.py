"""The screen command. It needs no desk."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import AsJson, Forms, read_files


def screen(
    files: Forms,
    as_json: AsJson = False,
    terrain: Annotated[
        Path | None, typer.Option(metavar="DIR", help="SRTM or GeoTIFF tiles.")
    ] = None,
    tables: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The curve tables of P.1546.")
    ] = None,
    borders: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Official border lines, as GeoJSON.")
    ] = None,
) -> None:
    """Say whether each sector of a form must be coordinated, and with whom."""
    from bot import study
    from bot.app.views.studies import read_stations
    from bot.cli.study_output import print_screening
    from config.rulebook import default_rulebook
    from config.study import StudySettings

    rules = default_rulebook()
    settings = StudySettings(terrain=terrain, curve_tables=tables, borders=borders)
    ground = study.Ground.load(settings, Path())
    screening = study.screen(read_stations(read_files(files), rules), rules, ground, draw=False)
    print_screening(screening, as_json=as_json)
