"""coordbot loss: the propagation models on their own."""

import csv
import sys
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from propagation.cases import Result


class Model(StrEnum):
    P1546 = "p1546"
    P452 = "p452"
    P1411 = "p1411"


def loss(
    model: Annotated[Model, typer.Argument(help="The ITU-R Recommendation.")],
    cases: Annotated[Path, typer.Argument(metavar="CASES.csv", help="One path to a row.")],
    profiles: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For p452: the profiles, as JSON lines.")
    ] = None,
    tables: Annotated[
        Path | None, typer.Option(metavar="FILE", help="For p1546: the curve tables, as CSV.")
    ] = None,
) -> None:
    """Print the basic transmission loss of each path in a file. Needs no desk."""
    from config.model import UserError
    from propagation import PropagationError

    if (profiles is None) == (model == Model.P452):
        raise UserError("p452 needs --profiles FILE, and no other model takes it.")
    if tables and model != Model.P1546:
        raise UserError("Only p1546 takes --tables.")
    try:
        results = _solve(model, cases, profiles, tables)
    except PropagationError as error:
        raise UserError(f"No losses were computed: {error}.") from None
    output = csv.writer(sys.stdout, lineterminator="\n")
    output.writerow(["id", "Lb_db"])
    for result in results:
        output.writerow([result.id, f"{result.loss_db:.6f}"])
        if result.flags:
            reasons = "; ".join(flag.message for flag in result.flags)
            print(f"warning: {result.id}: {reasons}", file=sys.stderr)


def _solve(model: Model, path: Path, profiles: Path | None, tables: Path | None) -> "list[Result]":
    from propagation import cases, p1546

    if profiles:
        return cases.solve(path, partial(cases.p452_case, profiles=cases.read_profiles(profiles)))
    if model == Model.P1411:
        return cases.solve(path, cases.p1411_case)
    curves = p1546.read_tables(tables) if tables else None
    return cases.solve(path, partial(cases.p1546_case, curves=curves))
