"""The demonstration."""

from pathlib import Path
from typing import Annotated

import typer


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to leave the letters.")] = Path(
        "demo-output"
    ),
    web: Annotated[bool, typer.Option("--web", help="Then serve its desk's console.")] = False,
    port: Annotated[int, typer.Option(min=0, max=65535, help="Default: any free one.")] = 0,
) -> None:
    """Play an Argentine desk against a Brazilian one, on embedded mail servers."""
    from bot.demo.story import play

    play(out, typer.echo, console_port=port if web else None)
