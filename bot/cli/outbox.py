"""Letters that have not left."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    MOST_ID,
    AsJson,
    execute,
    print_views,
    viewing,
    write_file,
)


def list_(as_json: AsJson = False) -> None:
    """List the letters that wait, and why."""
    from bot.app.views.outbox import outbox_list

    with viewing() as work:
        found = outbox_list(work)
    headings = ("ID", "Queued", "Case", "Letter", "To", "Waits for")
    print_views(found, as_json, headings, "The outbox is empty.")


def save(
    letter: Annotated[int, typer.Argument(metavar="ID", min=1, max=MOST_ID)],
    out: Annotated[Path | None, typer.Argument(metavar="[FILE]")] = None,
) -> None:
    """Write a letter's mail, to read it or to send it by other means."""
    from bot.app.views.outbox import raw_letter

    with viewing() as work:
        write_file(out or Path(f"letter-{letter}.eml"), raw_letter(work, letter))


def release(
    ids: Annotated[list[int] | None, typer.Argument(metavar="[ID]...")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Every letter in review.")] = False,
) -> None:
    """Let letters that wait for review leave."""
    from bot.app.commands.outbox import ReleaseLetters
    from config.model import UserError

    if not (ids or everything):
        raise UserError(
            "Name the letters to release, as `coordbot outbox list` numbers them, or give --all."
        )
    count = execute(ReleaseLetters(ids or None))
    typer.echo(f"Released {count}. They leave with the next pass.")


def reject(ids: Annotated[list[int], typer.Argument(metavar="ID...", min=1, max=MOST_ID)]) -> None:
    """Drop letters that wait for review. An answer that is dropped was never given."""
    from bot.app.commands.outbox import RejectLetters

    typer.echo(f"Rejected {execute(RejectLetters(ids))}.")


COMMANDS = (list_, save, release, reject)
