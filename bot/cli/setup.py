"""Make a desk, test it, back it up and restore it."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

_COLOURS = {"ok": "green", "warning": "yellow", "fault": "red"}


class Mail(StrEnum):
    FOLDER = "folder"
    IMAP = "imap"
    MICROSOFT = "microsoft"
    GOOGLE = "google"


def init(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[FOLDER]", help="Default: the desk's.")
    ] = None,
    operator: Annotated[str | None, typer.Option(help="Your company's legal name.")] = None,
    country: Annotated[str | None, typer.Option(help="ARG, B, PRG or URG.")] = None,
    prefix: Annotated[str | None, typer.Option(help="Of case references, such as RIB.")] = None,
    address: Annotated[str | None, typer.Option(help="The coordination mailbox.")] = None,
    staff: Annotated[
        list[str] | None, typer.Option(help="Who decides. Repeat it for several.")
    ] = None,
    administration: Annotated[list[str] | None, typer.Option(help="Its mail address.")] = None,
    mail: Annotated[Mail | None, typer.Option(help="Where mail is. Default: folder.")] = None,
    imap_host: Annotated[str | None, typer.Option(help="With --mail imap.")] = None,
    smtp_host: Annotated[str | None, typer.Option(help="With --mail imap.")] = None,
    timezone: Annotated[str | None, typer.Option(help="Default: the capital's.")] = None,
    rehearsal: Annotated[
        bool | None, typer.Option("--rehearsal/--live", help="Default: rehearsal with a folder.")
    ] = None,
    review: Annotated[bool, typer.Option("--review", help="Hold letters until released.")] = False,
) -> None:
    """Make a desk. It asks for whatever the options leave out."""
    from bot.admin.init import create_desk, refuse_to_overwrite
    from bot.app.desk import desk_folder

    folder = folder or desk_folder()
    refuse_to_overwrite(folder)
    is_interview = not (operator and country and prefix and address and staff and administration)
    answers: dict[str, object] = {
        "operator": operator or _ask("Your company's legal name", "--operator"),
        "country": country or _ask("Its country (ARG, B, PRG or URG)", "--country"),
        "prefix": (
            prefix or _ask("A few letters for case references, as in RIB-2026-0001", "--prefix")
        ).upper(),
        "address": address or _ask("The address of the coordination mailbox", "--address"),
        "staff": staff or _ask_addresses("The addresses of the staff who decide", "--staff"),
        "administration": administration
        or _ask_addresses("Your administration's address", "--administration"),
    }
    if not mail and is_interview:
        mail = _ask_for_mail()
    mail = mail or Mail.FOLDER
    if mail is Mail.IMAP:
        answers["imap_host"] = imap_host or _ask("The IMAP server", "--imap-host")
        answers["smtp_host"] = smtp_host or _ask("The SMTP server", "--smtp-host")
    rehearsal = mail is Mail.FOLDER if rehearsal is None else rehearsal
    answers |= {"mail": mail.value, "timezone": timezone, "rehearsal": rehearsal, "review": review}
    typer.echo(f"Wrote {create_desk(folder, answers)}. In that folder, go on with:")
    typer.echo("  coordbot stations import FORM   your own stations")
    typer.echo("  coordbot directory add --help   the operators across the border")
    typer.echo("  coordbot doctor                 test it all")


def doctor() -> None:
    """Test the set-up, and say how to mend each fault. Exits 1 if there is one."""
    from bot.admin.doctor import examine
    from bot.app.desk import desk_folder

    levels = set()
    for finding in examine(desk_folder()):
        level = typer.style(f"{finding.level:8}", fg=_COLOURS[finding.level])
        typer.echo(f"{level}{finding.part:14}{finding.message}")
        levels.add(finding.level)
    raise typer.Exit(1 if "fault" in levels else 0)


def backup(
    out: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="Default: in backups/.")
    ] = None,
) -> None:
    """Save the desk as one zip file. It may be running."""
    from bot.admin.backup import back_up
    from bot.app.desk import open_desk

    with open_desk() as desk:
        typer.echo(f"Wrote {back_up(desk, out)}")


def restore(file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup.")]) -> None:
    """Restore a backup into an empty folder, or into the empty database that desk.toml names."""
    from bot.admin import backup
    from bot.app.desk import desk_folder

    backup.restore(file, desk_folder())
    typer.echo(f"Restored into {desk_folder()}.")


def _ask(question: str, option: str, default: str | None = None) -> str:
    from config.model import UserError

    typer.echo(f"{question}{f' [{default}]' if default else ''}: ", nl=False)
    answer = sys.stdin.readline().strip() or default
    if not answer:
        raise UserError(f"\nNo answer was given: answer the question, or use {option}.")
    return answer


def _ask_addresses(question: str, option: str) -> list[str]:
    return _ask(question, option).replace(",", " ").replace(";", " ").split()


def _ask_for_mail() -> Mail:
    from bot.cli.common import read_choice

    question = "Where the mail is (microsoft, google, imap, or folder to try it out)"
    return read_choice(Mail, _ask(question, "--mail", Mail.FOLDER).lower())
