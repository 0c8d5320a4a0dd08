"""The rulebook: the Manual's numbers as data, with a desk's own file laid over them."""

import tomllib
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from pydantic import NonNegativeInt, PositiveFloat, PositiveInt

from config.bands import BandPlans
from config.model import Frozen
from config.study import StudyRules
from config.tomlfile import read_toml, validated


class Days(Frozen):
    days: PositiveInt
    clause: str


class Years(Frozen):
    years: PositiveInt
    clause: str


class Periods(Frozen):
    report_start: Days
    acknowledge: Days
    answer_reiteration: Days
    oppose: Days
    oppose_many: Days
    oppose_in_service: Days
    settle: Days
    report_result: Days
    mediate: Days
    enter_service: Years


class StationCount(Frozen):
    many_above: PositiveInt
    same_site_m: PositiveFloat
    clause: str


class Reminders(Frozen):
    """When each reminder is due, in days before a last day."""

    decide: tuple[NonNegativeInt, ...]
    safeguard: PositiveInt
    courtesy: NonNegativeInt
    enter_service: tuple[NonNegativeInt, ...]
    held_form: NonNegativeInt
    unsent: NonNegativeInt
    settle: tuple[NonNegativeInt, ...] = (3,)


class Rulebook(Frozen):
    name: str
    periods: Periods
    stations: StationCount
    reminders: Reminders
    bands: BandPlans
    study: StudyRules


@cache
def default_rulebook() -> Rulebook:
    return Rulebook.model_validate(_shipped())


def desk_rulebook(folder: Path) -> Rulebook:
    own = folder / "rulebook.toml"
    return load_rulebook(own) if own.exists() else default_rulebook()


def load_rulebook(override: Path) -> Rulebook:
    """The shipped rulebook, with each entry that `override` names replaced."""
    return validated(Rulebook, _overlay(_shipped(), read_toml(override)), override)


def _shipped() -> dict[str, Any]:
    return tomllib.loads(files("config").joinpath("rulebook.toml").read_text(encoding="utf-8"))


def _overlay(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both_tables = isinstance(value, dict) and isinstance(base.get(key), dict)
        merged[key] = _overlay(base[key], value) if both_tables else value
    return merged
