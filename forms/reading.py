"""Open other people's spreadsheets. The parsing itself happens in a child process."""

import logging
from collections.abc import Sequence
from pathlib import PureWindowsPath

from config import processes
from config.model import UserError
from config.rulebook import Rulebook
from forms import attachments, jobs
from forms.form import File, Form, Problem
from forms.sector import Sector

_log = logging.getLogger(__name__)


def read_form(files: Sequence[File], rules: Rulebook, *, require_pattern: bool = False) -> Form:
    """Reads all the attachments of one mail as one form. Bad input never raises."""
    spreadsheets = attachments.spreadsheets(files)
    if not spreadsheets:
        return Form(status="absent", problems=(Problem(code="no-spreadsheet"),))
    patterns = attachments.patterns(files)
    try:
        return jobs.in_child_process(jobs.read_form, spreadsheets, patterns, rules, require_pattern)
    except processes.Overwhelmed:
        return Form(status="unreadable", problems=(Problem(code="too-complex"),))


def read_each(files: Sequence[File], rules: Rulebook) -> tuple[Form, list[Sector | Problem]]:
    """Read a form, and give for each of its rows the sector or else its first error."""
    if not (spreadsheets := attachments.spreadsheets(files)):
        return read_form(files, rules), []
    try:
        return jobs.in_child_process(
            jobs.read_each, spreadsheets, attachments.patterns(files), rules
        )
    except processes.Overwhelmed:
        return Form(status="unreadable", problems=(Problem(code="too-complex"),)), []


def marked_copies(files: Sequence[File], form: Form, language: str) -> list[File]:
    """Each file of the form as XLSX, with its bad cells coloured and annotated.

    Files without a fault come too, because the mended form must be sent back whole.
    """
    copies: dict[str, bytes] = {}
    for name, data in attachments.spreadsheets(files):
        if name not in form.files:
            continue
        problems = [problem for problem in form.problems if problem.file in (name, None)]
        try:
            copy = jobs.in_child_process(jobs.mark_copy, name, data, problems, language)
        except (processes.Overwhelmed, RuntimeError):
            # A copy is a courtesy: without one, the letter still names every cell.
            _log.exception("No marked copy could be made of %r", name)
            continue
        stem = PureWindowsPath(name).stem or "form"
        copies[f"{stem}-{len(copies) + 1}" if stem in copies else stem] = copy
    return [(f"{stem}.xlsx", copy) for stem, copy in copies.items()]


def read_table(name: str, data: bytes) -> list[dict[str, str]]:
    """The rows of a plain table as text, keyed by its headings. Raises `UserError`."""
    try:
        rows = jobs.in_child_process(jobs.read_table, name, data)
    except processes.Overwhelmed:
        rows = Problem(code="too-complex")
    if isinstance(rows, Problem):
        from forms.wording import describe

        raise UserError(describe(rows, "en"))
    return rows
