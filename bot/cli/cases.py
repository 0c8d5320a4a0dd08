"""Look at cases, open one by hand, and export one."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import (
    AsJson,
    Forms,
    On,
    Ref,
    at_desk,
    origin,
    print_json,
    print_table,
    read_files,
    write_file,
)

if TYPE_CHECKING:
    from datetime import date

    from bot.procedure import Summary


def cases(
    as_json: AsJson = False,
    only_open: Annotated[bool, typer.Option("--open", help="Leave out concluded ones.")] = False,
) -> None:
    """List the cases."""
    from bot.store.cases import summaries

    with at_desk() as work:
        found = [each for each in summaries(work.session) if not (only_open and each.concluded_on)]
        today = work.desk.today()
    if as_json:
        print_json([_as_json(summary, today) for summary in found])
        return
    rows = [
        (
            s.ref,
            s.direction,
            s.state,
            s.due(today),
            ", ".join(s.parties),
            ", ".join(s.localities[:3]),
        )
        for s in found
    ]
    print_table(("Case", "Direction", "State", "Due", "With", "Where"), rows, "No cases.")


def show(ref: Ref, as_json: AsJson = False) -> None:
    """The timeline, the clause behind each step, and what is due next from whom."""
    from bot.letters.parts import timeline
    from bot.procedure import replay, summarise
    from bot.procedure.replay import voided

    with at_desk() as work:
        history, today = work.history(ref.upper()), work.desk.today()
    case, void = replay(history), voided(history)
    summary = summarise(case)
    steps = [
        {
            "entry": entry.number,
            "on": entry.on,
            "clause": entry.clause,
            "actor": entry.actor,
            "evidence": entry.evidence,
            "type": entry.fact.type,
            "void": entry.number in void,
            "text": timeline.describe_entry(entry, case, "en"),
        }
        for entry in history
    ]
    if as_json:
        print_json(_as_json(summary, today) | {"timeline": steps})
        return
    typer.secho(f"{case.ref}: {case.direction}, {summary.state}", bold=True)
    print_table(("With", "State"), summary.parties.items(), "Nobody has been consulted.")
    typer.echo()
    rows = [
        (
            s["entry"],
            s["on"],
            s["clause"],
            s["actor"],
            f"{'VOID: ' if s['void'] else ''}{s['text']}",
        )
        for s in steps
    ]
    print_table(("#", "Date", "Clause", "By", "What happened"), rows, "")
    next_up = [timeline.describe_deadline(deadline, today, "en") for deadline in summary.deadlines]
    next_up += [timeline.describe_task(task, "en") for task in summary.tasks]
    typer.echo()
    print_table(("Next",), [(line,) for line in next_up], "Nothing is due.")


def open_(
    files: Forms,
    operator: Annotated[
        str | None, typer.Option(help="Whose it is, as the directory names it. Default: ours.")
    ] = None,
    on: On = None,
    case: Annotated[str | None, typer.Option(metavar="REF", help="The case it belongs to.")] = None,
) -> None:
    """File a form that did not come by mail: ours, or one that came on paper or as a picture."""
    from bot.app.filing import file_by_hand

    with at_desk(writing=True) as work:
        named = case.upper() if case else None
        ref = file_by_hand(work, read_files(files), operator, origin(work, on), named)
    typer.echo(f"Filed in {ref}.")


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
    from bot.app.dossier import export
    from bot.cli.annex_files import read_language
    from config.model import UserError

    out = out or Path(f"{ref.upper()}-dossier")
    if out.exists() and any(out.iterdir()):
        raise UserError(f"{out} is not empty: name a new folder with --out.")
    with at_desk() as work:
        files = export(work, ref.upper(), read_language(work.desk.office, language))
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
    from bot.cli.annex_files import write_annex
    from bot.worker.studies import latest_result

    with at_desk() as work:
        write_annex(work.desk.office, latest_result(work, ref.upper()), language, out)


def _as_json(summary: "Summary", today: "date") -> dict[str, object]:
    return summary.model_dump(mode="json") | {"due": summary.due(today)}


COMMANDS = (show, open_, dossier, annex)
