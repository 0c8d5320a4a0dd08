"""The terrain tiles."""

from typing import Annotated

import typer

from bot.cli.progress import progress_bar


def fetch(
    base_url: Annotated[
        str | None, typer.Option(metavar="URL", help="A mirror of Copernicus GLO-90.")
    ] = None,
) -> None:
    """Download the tiles that the register needs. Run it again to go on where it stopped."""
    from bot.admin.terrain import fetch_terrain
    from bot.app.desk import open_desk
    from config.model import UserError
    from propagation.terrain import copernicus

    with open_desk() as desk, progress_bar("Fetching") as progress:
        found = fetch_terrain(desk, base_url or copernicus.BASE_URL, progress)
    typer.echo(
        f"{len(found.new)} tiles were fetched into {found.folder}, {len(found.present)} were there"
        f" already, and {len(found.sea)} are open sea."
    )
    if found.failed:
        causes = "".join(f"\n  {name}: {why}" for name, why in found.failed.items())
        raise UserError(f"{len(found.failed)} tiles are missing. Run this again to go on.{causes}")


COMMANDS = (fetch,)
