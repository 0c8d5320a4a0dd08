"""Look at cases, open one by hand, and export one."""

from pathlib import Path
from typing import Annotated

import typer

from bot.cli.common import (
    AsJson,
    Forms,
    On,
    Ref,
    execute,
    optional_date,
    print_json,
    print_table,
    read_date,
    read_files,
    viewing,
    write_file,
)


def cases(
    as_json: AsJson = False,
    only_open: Annotated[bool, typer.Option("--open", help="Leave out concluded ones.")] = False,
) -> None:
    """List the cases."""
    from bot.app.views.cases import case_list

    with viewing() as work:
        found = case_list(work, only_open=only_open)
    if as_json:
        print_json([case.as_json() for case in found])
        return
    rows = [
        (s.ref, s.direction, s.state, due, ", ".join(s.parties), ", ".join(s.localities[:3]))
        for s, due in ((case.summary, case.due) for case in found)
    ]
    print_table(("Case", "Direction", "State", "Due", "With", "Where"), rows, "No cases.")


def show(ref: Ref, as_json: AsJson = False) -> None:
    """The timeline, the clause behind each step, and what is due next from whom."""
    from bot.app.views.cases import case_detail

    with viewing() as work:
        case = case_detail(work, ref, "en")
    if as_json:
        print_json(case.as_json())
        return
    summary = case.summary
    typer.secho(f"{summary.ref}: {summary.direction}, {summary.state}", bold=True)
    print_table(("With", "State"), summary.parties.items(), "Nobody has been consulted.")
    typer.echo()
    rows = [(s.entry, s.on, s.clause, s.actor, "VOID: " * s.void + s.text) for s in case.timeline]
    print_table(("#", "Date", "Clause", "By", "What happened"), rows, "")
    typer.echo()
    print_table(("Next",), [(line,) for line in case.next], "Nothing is due.")


def open_(
    files: Forms,
    operator: Annotated[
        str | None, typer.Option(help="Whose it is, as the directory names it. Default: ours.")
    ] = None,
    on: On = None,
    case: Annotated[str | None, typer.Option(metavar="REF", help="The case it belongs to.")] = None,
) -> None:
    """File a form that did not come by mail: ours, or one that came on paper or as a picture."""
    from bot.app.commands.forms import FileForm

    named = case.upper() if case else None
    ref = execute(FileForm(read_files(files), operator, optional_date(on), named))
    typer.echo(f"Filed in {ref}.")


def adopt(
    files: Forms,
    on: Annotated[str, typer.Option(metavar="DATE", help="When the request was sent or received.")],
    operator: Annotated[list[str], typer.Option(help="The other side. It may repeat.")],
    acknowledged: Annotated[
        str | None, typer.Option(metavar="DATE", help="When the request was acknowledged.")
    ] = None,
) -> None:
    """Take over a case that began before the desk. Nothing that is past is sent."""
    from bot.app.commands.forms import AdoptCase

    command = AdoptCase(read_files(files), read_date(on), operator, optional_date(acknowledged))
    typer.echo(f"Adopted as {execute(command)}.")


def dossier(
    ref: Ref,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A new folder. Default: REF-dossier.")
    ] = None,
    language: Annotated[
        str | None, typer.Option(metavar="es|pt", help="Default: the desk's.")
    ] = None,
) -> None:
    """Export the case as evidence: chronology, mail, forms, letters, studies and checksums."""
    from bot.app.views.dossier import case_dossier
    from bot.cli.annex_files import read_language
    from config.model import UserError

    out = out or Path(f"{ref}-dossier")
    if out.exists() and any(out.iterdir()):
        raise UserError(f"{out} is not empty: name a new folder with --out.")
    with viewing() as work:
        files = case_dossier(work, ref, read_language(work.desk.office, language))
    for name, content in files.items():
        write_file(out / name, content)


def annex(
    ref: Ref,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write it.")] = Path(),
    language: Annotated[
        str | None, typer.Option(metavar="es|pt", help="Default: the desk's.")
    ] = None,
) -> None:
    """Write the case's latest study as PDF, GeoJSON and KML."""
    from bot.app.views.studies import latest_study
    from bot.cli.annex_files import write_annex

    with viewing() as work:
        write_annex(work.desk.office, latest_study(work, ref), language, out)


COMMANDS = (show, open_, adopt, dossier, annex)
