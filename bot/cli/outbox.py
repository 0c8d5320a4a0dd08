"""Letters that have not left."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import MOST_ID, AsJson, at_desk, print_json, print_table, write_file


def list_(as_json: AsJson = False) -> None:
    """List the letters that wait, and why."""
    from bot.app import review
    from bot.store import outbox

    with at_desk() as work:
        in_review = {row.id for row in review.waiting(work)}
        found = [
            {
                "id": row.id,
                "queued": work.desk.day_of(row.queued_at),
                "case": row.case_ref,
                "kind": row.kind,
                "to": ", ".join(row.pending) or row.audience,
                "waits_for": "review" if row.id in in_review else row.error or "the next pass",
            }
            for row in outbox.queued(work.session)
        ]
    if as_json:
        print_json(found)
    else:
        headings = ("ID", "Queued", "Case", "Letter", "To", "Waits for")
        print_table(headings, [list(each.values()) for each in found], "The outbox is empty.")


def save(
    letter: Annotated[int, typer.Argument(metavar="ID", min=1, max=MOST_ID)],
    out: Annotated[Path | None, typer.Argument(metavar="[FILE]")] = None,
) -> None:
    """Write a letter's mail, to read it or to send it by other means."""
    from bot.store import blobs
    from bot.store.tables import LetterRow
    from config.model import UserError

    with at_desk() as work:
        row = work.session.get(LetterRow, letter)
        if not row or not row.raw:
            raise UserError(
                f"No letter {letter} has been written; the next pass writes any that wait."
            )
        write_file(out or Path(f"letter-{letter}.eml"), blobs.get(work.session, row.raw))


def release(
    ids: Annotated[list[int] | None, typer.Argument(metavar="[ID]...")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Every letter in review.")] = False,
) -> None:
    """Let letters that wait for review leave."""
    from bot.app import review
    from config.model import UserError

    if not (ids or everything):
        raise UserError(
            "Name the letters to release, as `coordbot outbox list` numbers them, or give --all."
        )
    with at_desk(writing=True) as work:
        chosen = ids or [row.id for row in review.waiting(work)]
        review.release(work, chosen)
    typer.echo(f"Released {len(chosen)}. They leave with the next pass.")


COMMANDS = (list_, save, release)
