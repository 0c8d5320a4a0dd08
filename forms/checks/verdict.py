"""Read and check a mail's spreadsheets as one form. This runs in a child process."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from config.rulebook import Rulebook
from forms.attachments import Patterns
from forms.checks.draft import Draft
from forms.checks.patterns import assign_patterns
from forms.checks.position import check_position
from forms.checks.spectrum import check_spectrum
from forms.checks.strikes import check_strikes
from forms.checks.two_readings import check_readings
from forms.checks.values import read_values
from forms.fields import SHARED
from forms.form import File, Form, Problem
from forms.layout.gather import gather
from forms.sector import Sector
from forms.sheets.grid import Sheet
from forms.sheets.load import load
from forms.sites import count_stations
from forms.values.cell import Fault


def judge(
    files: Sequence[File], patterns: Patterns, rules: Rulebook, require_pattern: bool
) -> Form:
    return _judged(files, patterns, rules, require_pattern)[0]


def judge_each(
    files: Sequence[File], patterns: Patterns, rules: Rulebook
) -> tuple[Form, list[Sector | Problem]]:
    """Return the form, and for each of its rows the sector or else its first error."""
    form, drafts = _judged(files, patterns, rules, False)
    errors = ((d, [p for p in d.problems if p.severity == "error"]) for d in drafts)
    return form, [found[0] if found else draft.sector() for draft, found in errors]


def _judged(
    files: Sequence[File], patterns: Patterns, rules: Rulebook, require_pattern: bool
) -> tuple[Form, list[Draft]]:
    sheets: list[Sheet] = []
    refusals = []
    for name, data in files:
        try:
            sheets += load(name, data)
        except Fault as fault:
            refusals.append(Problem(code=fault.code, file=name, params=fault.params))
    if refusals:  # the rest is not read: it could be half of a request
        return Form(status="unreadable", problems=tuple(refusals)), []
    try:
        gathered = gather(sheets)
    except Fault as fault:
        problem = Problem(code=fault.code, params=fault.params)
        return Form(status="unreadable", problems=(problem,)), []
    if not gathered.entries:
        problem = Problem(code="blank-form" if gathered.has_headings else "no-form")
        return Form(status="absent", problems=(problem,)), []

    drafts = [read_values(entry) for entry in gathered.entries]
    for draft in drafts:
        check_spectrum(draft, rules)
        check_position(draft)
        check_readings(draft)
        check_strikes(draft)
    drafts, copies = _without_copies(drafts)
    general = assign_patterns(drafts, patterns, require_pattern) + copies + gathered.warnings
    return _form(drafts, general, rules), drafts


def _without_copies(drafts: list[Draft]) -> tuple[list[Draft], list[Problem]]:
    """Drop each file that repeats another's sectors, with a warning.

    People attach one form twice, as XLSX and as ODS.
    """
    kept: list[Draft] = []
    seen = []
    warnings = []
    for name, group in groupby(drafts, key=lambda draft: draft.entry.sheet.file):
        its_drafts = list(group)
        if (values := [draft.values for draft in its_drafts]) in seen:
            warnings.append(Problem(code="copy-ignored", severity="warning", file=name))
        else:
            seen.append(values)
            kept += its_drafts
    return kept, warnings


def _form(drafts: list[Draft], general: list[Problem], rules: Rulebook) -> Form:
    problems = _once_each([*(problem for draft in drafts for problem in draft.problems), *general])
    complete = all(problem.severity == "warning" for problem in problems)
    located = [draft for draft in drafts if draft.has("LAT", "LON")]
    return Form(
        status="complete" if complete else "incomplete",
        sectors=tuple(draft.sector() for draft in drafts) if complete else (),
        rows=tuple(draft.row() for draft in drafts),
        problems=tuple(sorted(problems, key=lambda problem: problem.severity)),
        stations=count_stations(located, rules.stations.same_site_m),
        files=tuple(dict.fromkeys(draft.entry.sheet.file for draft in drafts)),
    )


def _once_each(problems: Iterable[Problem]) -> list[Problem]:
    """Drop repeated problems.

    A merged cell, or a fax number that nobody gave, is one problem and not one a sector.
    """
    first: dict[object, Problem] = {}
    for problem in problems:
        anywhere = problem.code == "advised" and problem.field in SHARED
        where = None if anywhere else (problem.file, problem.sheet, problem.cell)
        first.setdefault((problem.code, problem.field, where), problem)
    return list(first.values())
