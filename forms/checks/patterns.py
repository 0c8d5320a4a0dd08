"""Matches the attached antenna patterns to the sectors (field 20)."""

import re
from collections.abc import Sequence
from pathlib import PureWindowsPath

from forms.attachments import Patterns
from forms.checks.draft import Draft
from forms.form import Problem
from forms.values.cell import folded

# One file cannot describe two antennas: it holds their gain, beam and electrical tilt.
_ANTENNA = ("G", "AH", "TE")


def assign_patterns(drafts: Sequence[Draft], patterns: Patterns, required: bool) -> list[Problem]:
    """Match the attached patterns to the sectors, and return any problem.

    Each DIAG is left with the name of an attached MSI file, or nothing.
    """
    unnamed = [draft for draft in drafts if not draft.has("DIAG") and not draft.is_suppression]
    named = {_resolve(draft, patterns, required) for draft in drafts if draft.has("DIAG")}
    spare = [name for name in patterns.msi if name not in named]
    antennas = {tuple(draft.values.get(symbol) for symbol in _ANTENNA) for draft in unnamed}
    for draft in unnamed:
        fitting = spare if len(spare) == len(antennas) == 1 else _named_after(draft, spare)
        if len(fitting) == 1:
            draft.values["DIAG"] = fitting[0]
    if all(draft.has("DIAG") for draft in unnamed):
        return []
    if spare:
        return [Problem(code="patterns-ambiguous", severity="warning", field="DIAG")]
    if patterns.drawings:
        return []
    return [Problem(code="pattern-missing", severity="error" if required else "warning", field="G")]


def _resolve(draft: Draft, patterns: Patterns, required: bool) -> str | None:
    wanted = folded(PureWindowsPath(draft.values.pop("DIAG")).name)
    for name in (*patterns.msi, *patterns.pictures):
        path = PureWindowsPath(name)
        if wanted in (folded(path.name), folded(path.stem)):
            if name in patterns.msi:
                draft.values["DIAG"] = name
            return name
    report = draft.error if required and not draft.is_suppression else draft.warn
    report("pattern-not-attached", "DIAG")
    return None


def _named_after(draft: Draft, names: list[str]) -> list[str]:
    if not draft.has("SIG"):
        return []
    station = re.compile(rf"(?<![a-z0-9]){re.escape(folded(draft.values['SIG']))}(?![a-z0-9])")
    return [name for name in names if station.search(folded(name))]
