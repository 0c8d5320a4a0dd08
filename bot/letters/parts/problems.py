"""A form's problems as lines of a letter. One that repeats is said once, with all its cells."""

from collections.abc import Sequence
from dataclasses import dataclass

import forms
from bot.letters.rendering.renderer import Renderer
from forms.form import Problem

# The marked copy has every one.
_MOST_PROBLEMS = 300


@dataclass(frozen=True)
class Line:
    text: str
    place: str


def problem_lines(renderer: Renderer, problems: Sequence[Problem]) -> list[Line]:
    names_files = len({problem.file for problem in problems if problem.file}) > 1
    alike: dict[tuple[str, str | None, str | None], list[Problem]] = {}
    for problem in problems[:_MOST_PROBLEMS]:
        key = (forms.describe(problem, renderer.language), problem.file, problem.sheet)
        alike.setdefault(key, []).append(problem)
    lines = [
        Line(text, _place(renderer, file if names_files else None, sheet, group))
        for (text, file, sheet), group in alike.items()
    ]
    if omitted := len(problems[_MOST_PROBLEMS:]):
        lines.append(Line(renderer.say("letters.more-problems", count=omitted), ""))
    return lines


def _place(
    renderer: Renderer, file: str | None, sheet: str | None, problems: Sequence[Problem]
) -> str:
    cells = list(dict.fromkeys(problem.cell for problem in problems if problem.cell))
    return renderer.say("letters.cells", file=file, sheet=sheet, cells=cells) if cells else ""
