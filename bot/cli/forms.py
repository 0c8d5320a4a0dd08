"""Commands for forms. Neither needs a desk."""

import json
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bot.cli.common import AsJson, Forms, read_files, write_file

if TYPE_CHECKING:
    from forms import Form, Problem

_EXIT_CODES = {"complete": 0, "incomplete": 1, "unreadable": 2, "absent": 2}


class Language(StrEnum):
    ES = "es"
    PT = "pt"
    EN = "en"


def check(
    files: Forms,
    as_json: AsJson = False,
    language: Annotated[Language, typer.Option(help="Of the messages.")] = Language.EN,
    marked: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write a copy with the bad cells marked.")
    ] = None,
) -> None:
    """Check a form. Exits 0 if it is complete, 1 if incomplete, 2 if unreadable."""
    import forms
    from config.rulebook import default_rulebook

    attachments = read_files(files)
    result = forms.read_form(attachments, default_rulebook())
    if as_json:
        typer.echo(json.dumps(_as_json(result, language), indent=1))
    if not result.rows:
        for problem in result.problems:
            typer.echo(forms.describe(problem, language), err=True)
    elif not as_json:
        _report(result, language)
    if marked:
        for name, data in forms.marked_copies(attachments, result, language):
            write_file(marked / f"marked-{name}", data)
    raise typer.Exit(_EXIT_CODES[result.status])


def form(
    out: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="Default: form-LANGUAGE.xlsx.")
    ] = None,
    language: Annotated[Language, typer.Option(help="Of the labels and hints.")] = Language.ES,
) -> None:
    """Write a blank form, with drop-downs, hints and an example."""
    from config.model import UserError
    from forms import blank_form

    path = out or Path(f"form-{language}.xlsx")
    if path.suffix.lower() != ".xlsx":
        raise UserError(f"The blank form is a workbook, so {path} must end in .xlsx.")
    if path.exists():  # it may have been filled in since
        raise UserError(f"{path} exists already; name another file or remove it.")
    write_file(path, blank_form(language))


def _as_json(result: "Form", language: str) -> dict[str, object]:
    from forms import describe

    return {
        "complete": result.status == "complete",
        "status": result.status,
        "stations": result.stations,
        "sectors": result.rows,
        "problems": [
            problem.model_dump(exclude={"params"}) | {"message": describe(problem, language)}
            for problem in result.problems
        ],
    }


def _report(result: "Form", language: str) -> None:
    from forms import describe

    for problem in result.problems:
        colour = "red" if problem.severity == "error" else "yellow"
        severity = typer.style(f"{problem.severity:7}", fg=colour)
        typer.echo(f"{severity} {_where(problem, result)}{describe(problem, language)}")
    counts = {
        "station": result.stations,
        "sector": len(result.rows),
        "error": len(result.errors),
        "warning": len(result.warnings),
    }
    summary = ", ".join(f"{n} {noun}{'' if n == 1 else 's'}" for noun, n in counts.items())
    typer.secho(f"{result.status.capitalize()}: {summary}.", bold=True)


def _where(problem: "Problem", result: "Form") -> str:
    parts = (problem.file if len(result.files) > 1 else None, problem.sheet, problem.cell)
    return f"{'!'.join(filter(None, parts))}  " if any(parts) else ""
