"""The jobs that open a spreadsheet, and the child process that runs them.

Each imports its parser only when it runs, so that the parent never loads one.
"""

from collections.abc import Sequence

from config.processes import ChildProcess
from config.rulebook import Rulebook
from forms.attachments import Patterns
from forms.form import File, Form, Problem
from forms.limits import MAX_MEMORY_MB, MAX_SECONDS
from forms.sector import Sector

in_child_process = ChildProcess(MAX_SECONDS, MAX_MEMORY_MB, stays=True)


def read_form(
    files: Sequence[File], patterns: Patterns, rules: Rulebook, require_pattern: bool
) -> Form:
    from forms.checks.verdict import judge

    return judge(files, patterns, rules, require_pattern)


def read_each(
    files: Sequence[File], patterns: Patterns, rules: Rulebook
) -> tuple[Form, list[Sector | Problem]]:
    from forms.checks.verdict import judge_each

    return judge_each(files, patterns, rules)


def load_parsers() -> None:
    """Import and load what reading a form needs, so that the first one does not wait for it."""
    from config.countries import Country
    from forms.checks import verdict  # noqa: F401
    from propagation.borders import outside_km

    outside_km(Country.BRAZIL.iso, 0, 0)


def mark_copy(name: str, data: bytes, problems: Sequence[Problem], language: str) -> bytes:
    from forms.writing.marked import mark

    return mark(name, data, problems, language)


def read_table(name: str, data: bytes) -> list[dict[str, str]] | Problem:
    from forms.sheets.records import records

    return records(name, data)
