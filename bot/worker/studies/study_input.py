"""What goes to the process that studies a form, and what comes back."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bot.procedure.facts import ProposalStudied, Studied
from bot.study import Station
from config.countries import Country
from config.operators import Operator
from config.rulebook import Rulebook
from config.study import StudySettings
from forms.form import File
from forms.sector import Sector


@dataclass(frozen=True)
class StudyInput:
    version: int
    is_ours: bool
    country: Country
    request: list[Station]
    register: list[Station]  # the other side's
    before: list[Station] | None  # what the request changes, when all of that is known
    first: list[Station] | None  # the form from which our period runs, if that is an earlier one
    link_holders: dict[str, str]  # by the operator's name on the link's form
    directory: list[Operator]
    rules: Rulebook
    settings: StudySettings
    folder: Path
    elsewhere: list[Station] | None = None  # the request, by another reading of its coordinates
    network: Sequence[Station] = ()  # the requester's other stations
    replaced: Sequence[Station] = ()  # those that the request modifies or suppresses
    places: Sequence[int] = ()  # of the request's sectors in their form


@dataclass(frozen=True)
class ProposalInput:
    entry: int
    ours: StudyInput  # of the form as it stands
    sectors: list[Sector]  # the whole form, with their changes
    changed: set[int]  # their places
    files: list[File]  # that came with our form, other than spreadsheets


@dataclass(frozen=True)
class StudyOutput:
    studied: Studied | ProposalStudied
    reports: tuple[bytes, ...] = ()  # the files that `studied` names by SHA-256
