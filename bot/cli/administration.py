"""Mail from our administration."""

from typing import Annotated

import typer

from bot.cli.common import (
    MOST_ID,
    AsJson,
    Attach,
    Until,
    Words,
    execute,
    print_views,
    read_date,
    read_files,
    viewing,
)

Id = Annotated[
    int, typer.Argument(metavar="ID", min=1, max=MOST_ID, help="As `administration list` has it.")
]


def list_(as_json: AsJson = False) -> None:
    """List its mail that has been neither answered nor closed."""
    from bot.app.views.administration import correspondence_list

    with viewing() as work:
        found = correspondence_list(work)
    headings = ("ID", "Received", "Due", "Case", "File number", "From", "Subject")
    print_views(found, as_json, headings, "Nothing waits.")


def answer(mail_id: Id, words: Words = "", attach: Attach = None) -> None:
    """Answer a mail by numbered letter."""
    from bot.app.commands.administration import AnswerAdministration

    number = execute(AnswerAdministration(mail_id, words, read_files(attach)))
    typer.echo(f"Letter {number} leaves with the next pass.")


def deadline(mail_id: Id, until: Until) -> None:
    """Set the last day to answer a mail. Staff are reminded of it."""
    from bot.app.commands.administration import SetDeadline

    execute(SetDeadline(mail_id, read_date(until)))
    typer.echo(f"Mail {mail_id} is due on {until}.")


def close(mail_id: Id) -> None:
    """Say that a mail needs no answer."""
    from bot.app.commands.administration import CloseCorrespondence

    execute(CloseCorrespondence(mail_id))
    typer.echo(f"Closed mail {mail_id}.")


COMMANDS = (list_, answer, deadline, close)
