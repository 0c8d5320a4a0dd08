"""Mail that the desk could not place."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    MOST_ID,
    AsJson,
    Party,
    Ref,
    at_desk,
    print_json,
    print_table,
    read_choice,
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
) -> None:
    """List the mail that waits for staff."""
    from bot.store import inbox

    with at_desk() as work:
        rows = inbox.latest(work.session, last) if last else inbox.held(work.session)
        found = [
            {
                "id": row.id,
                "received": work.desk.day_of(row.received_at),
                "state": row.state,
                "reason": row.hold,
                "case": row.case_ref,
                "sender": row.sender,
                "subject": row.subject,
            }
            for row in rows
        ]
    if as_json:
        print_json(found)
    else:
        headings = ("ID", "Received", "State", "Why", "Case", "From", "Subject")
        print_table(headings, [list(each.values()) for each in found], "No mail is held.")


def save(mail_id: Id, out: Annotated[Path | None, typer.Argument(metavar="[FILE]")] = None) -> None:
    """Write a mail as it came, to open in a mail program."""
    from bot.store import blobs
    from bot.store.tables import MailRow
    from config.model import UserError

    with at_desk() as work:
        row = work.session.get(MailRow, mail_id)
        if not row:
            raise UserError(f"There is no mail {mail_id}.")
        write_file(out or Path(f"mail-{mail_id}.eml"), blobs.get(work.session, row.raw))


def admit(
    mail_id: Id,
    operator: Annotated[
        str | None, typer.Option(help="Default: the one that its form names.")
    ] = None,
    country: Annotated[str | None, typer.Option(help="Of an operator that is new.")] = None,
) -> None:
    """Vouch for a mail. A sender who was unknown joins the directory."""
    from bot.app import held
    from config.countries import Country

    with at_desk(writing=True) as work:
        held.admit(work, mail_id, operator, read_choice(Country, country) if country else None)
    typer.echo(_READ_AGAIN)


def assign(mail_id: Id, ref: Ref, operator: Party = None) -> None:
    """Have a mail read as the other operator's word on a case."""
    from bot.app import held

    with at_desk(writing=True) as work:
        held.assign(work, mail_id, ref.upper(), operator)
    typer.echo(_READ_AGAIN)


def reread(mail_id: Id) -> None:
    """Have a mail read again, after mending the directory or the settings."""
    from bot.app import held

    with at_desk(writing=True) as work:
        held.reread(work, mail_id)
    typer.echo(_READ_AGAIN)


def discard(ids: Annotated[list[int], typer.Argument(metavar="ID...", min=1, max=MOST_ID)]) -> None:
    """Take mail off the list. It is still kept."""
    from bot.app import held

    with at_desk(writing=True) as work:
        for mail_id in ids:
            held.discard(work, mail_id)
    typer.echo(f"Discarded {len(ids)}.")


COMMANDS = (list_, save, admit, assign, reread, discard)
