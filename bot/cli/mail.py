"""Mail that the desk could not place."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    MOST_ID,
    AsJson,
    Party,
    execute,
    print_views,
    read_choice,
    viewing,
    write_file,
)

Id = Annotated[
    int, typer.Argument(metavar="ID", min=1, max=MOST_ID, help="Its number in `mail list`.")
]

_READ_AGAIN = "It is read again with the next pass, and keeps its date of receipt."


def list_(
    as_json: AsJson = False,
    last: Annotated[
        int | None, typer.Option(min=1, max=MOST_ID, help="The last so many mails, held or not.")
    ] = None,
    find: Annotated[
        str, typer.Option(metavar="TEXT", help="Any mail with this in its sender, subject or ID.")
    ] = "",
) -> None:
    """List the mail that waits for staff, or trace what became of any mail."""
    from bot.app.views.mail import mail_list

    with viewing() as work:
        found = mail_list(work, last, find)
    headings = ("ID", "Received", "State", "Why", "Case", "From", "Subject", "Filed as", "Folder")
    print_views(found, as_json, headings, "No such mail." if last or find else "No mail is held.")


def save(mail_id: Id, out: Annotated[Path | None, typer.Argument(metavar="[FILE]")] = None) -> None:
    """Write a mail as it came, to open in a mail program."""
    from bot.app.views.mail import raw_mail

    with viewing() as work:
        write_file(out or Path(f"mail-{mail_id}.eml"), raw_mail(work, mail_id))


def admit(
    mail_id: Id,
    operator: Annotated[
        str | None, typer.Option(help="Default: the one that its form names.")
    ] = None,
    country: Annotated[str | None, typer.Option(help="Of an operator that is new.")] = None,
) -> None:
    """Vouch for a mail. A sender who was unknown joins the directory."""
    from bot.app.commands.held_mail import AdmitMail
    from config.countries import Country

    execute(AdmitMail(mail_id, operator, read_choice(Country, country) if country else None))
    typer.echo(_READ_AGAIN)


def assign(
    mail_id: Id,
    refs: Annotated[list[str], typer.Argument(metavar="REF...", help="One case, or several.")],
    operator: Party = None,
    meaning: Annotated[
        str | None, typer.Option("--as", metavar="WHAT", help="opposition, agreement, other...")
    ] = None,
) -> None:
    """Have a mail read as the other operator's word on some cases."""
    from bot.app.commands.held_mail import AssignMail
    from bot.procedure import Word

    word = read_choice(Word, meaning) if meaning else None
    execute(AssignMail(mail_id, [ref.upper() for ref in refs], operator, word))
    typer.echo(_READ_AGAIN)


def reread(mail_id: Id) -> None:
    """Have a mail read again, after mending the directory or the settings."""
    from bot.app.commands.held_mail import RereadMail

    execute(RereadMail(mail_id))
    typer.echo(_READ_AGAIN)


def discard(ids: Annotated[list[int], typer.Argument(metavar="ID...", min=1, max=MOST_ID)]) -> None:
    """Say that mail belongs to no case. It is still kept."""
    from bot.app.commands.held_mail import DiscardMail

    execute(DiscardMail(ids))
    typer.echo(f"Discarded {len(ids)}.")


COMMANDS = (list_, save, admit, assign, reread, discard)
