"""Print a study or a screening, and its progress."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Column, Table

from bot.cli import progress
from bot.cli.common import print_json
from bot.letters import annex
from bot.study.results import Result, Screening, Study

if TYPE_CHECKING:
    from bot.study.interference import Progress

_STAGES = {"conflicts": "Looking for conflicts", "cures": "Trying cures", "map": "Tracing the map"}
_VERDICT_STYLES = {"conflict": "bold red", "clear": "bold green", "unknown": "bold yellow"}


@contextmanager
def progress_bar() -> Iterator["Progress | None"]:
    """The `progress` of a study: a bar on standard error, if that is a terminal."""
    with progress.progress_bar(_STAGES["conflicts"]) as show:
        yield (lambda stage, done: show(done, _STAGES[stage])) if sys.stderr.isatty() else None


def print_study(study: Study, *, as_json: bool = False) -> None:
    conflicts = [annex.describe_conflict(conflict, "en") for conflict in study.conflicts]
    existing = [annex.describe_conflict(failure, "en") for failure in study.existing]
    cures = [annex.describe_suggestion(suggestion, "en") for suggestion in study.suggestions]
    if as_json:
        data = _as_json(study)
        for key, texts in (
            ("conflicts", conflicts),
            ("existing", existing),
            ("suggestions", cures),
        ):
            data[key] = [
                item | {"message": text} for item, text in zip(data[key], texts, strict=True)
            ]
        print_json(data)
        return
    console = _console()
    console.print(f"Verdict: {study.verdict}", style=_VERDICT_STYLES[study.verdict])
    console.print(annex.describe_verdict(study, "en"))
    passes = [f"{p.kind} at {p.station}: {p.margin_db:+.1f} dB" for p in study.passes]
    costs = (annex.describe_costs(suggestion.costs, "en") for suggestion in study.suggestions)
    sections = {
        "Conflicts": conflicts,
        "Suggestions": [f"{cure}. {cost}" for cure, cost in zip(cures, costs, strict=True)],
        "There already, and no worse": existing,
        "Narrowest passes": passes,
        "Field on the border line": [annex.describe_line_field(f, "en") for f in study.line_fields],
    }
    _print_sections(console, sections, study)


def print_screening(screening: Screening, *, as_json: bool = False) -> None:
    if as_json:
        summary = {"required": screening.required, "countries": sorted(screening.countries)}
        print_json(summary | _as_json(screening))
        return
    console = _console()
    console.print(annex.describe_screening(screening, "en"), style="bold")
    console.print(_levels_table(screening))
    links = [annex.describe_conflict(link, "en") for link in screening.links]
    advice = annex.describe_advice(screening, "en")
    _print_sections(console, {"Links": links, "Advice": advice}, screening)


def _levels_table(screening: Screening) -> Table:
    figures = (
        Column(heading, justify="right") for heading in ("km to line", "dBm on line", "dBµV/m")
    )
    table = Table("#", "Sector", "Neighbour", *figures, "Zone", "Coordinate", box=box.SIMPLE_HEAD)
    for number, sector in enumerate(screening.sectors, 1):
        rows: list[tuple[object, ...]] = [
            (
                n.country,
                f"{n.distance_km:.2f}",
                f"{n.level_dbm:.1f}",
                n.field_dbuvm or "",
                n.zone,
                n.required,
            )
            for n in sector.neighbours
        ]
        for *cells, required in rows or [("none", "", "", "", "", sector.required)]:
            table.add_row(str(number), sector.label, *map(str, cells), "yes" if required else "no")
    return table


def _print_sections(console: Console, sections: dict[str, list[str]], result: Result) -> None:
    notes = {key.capitalize(): texts for key, texts in _notes(result).items()}
    for heading, lines in (sections | notes).items():
        if lines:
            console.print(f"\n{heading}", style="bold")
            listing = Table.grid(Column(justify="right"), Column(overflow="fold"), padding=(0, 1))
            for number, line in enumerate(lines, 1):
                listing.add_row(f"{number:2}.", line)
            console.print(listing)


def _as_json(result: Result) -> dict[str, Any]:
    return result.model_dump(mode="json", exclude={"drawings"}) | _notes(result)


def _notes(result: Result) -> dict[str, list[str]]:
    return {
        key: [annex.describe_note(note, result, "en", for_staff=True) for note in notes]
        for key, notes in (("warnings", result.warnings), ("assumptions", result.assumptions))
    }


def _console() -> Console:
    # Names come from forms, so nothing in them may be read as markup.
    return Console(markup=False, highlight=False, emoji=False)
