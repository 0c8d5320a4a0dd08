"""The demonstration."""

from pathlib import Path
from typing import Annotated

import typer


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to leave the letters.")] = Path(
        "demo-output"
    ),
) -> None:
    """Play an Argentine desk against a Brazilian one, on embedded mail servers."""
    from bot.demo.story import play

    play(out, typer.echo)
