"""The study's criteria in the rulebook, and the data that a desk adds to it."""

from config.model import Frozen


class Level(Frozen):
    dbm: float
    clause: str


class StudyRules(Frozen):
    """The rulebook's [study] table."""

    reference_level: Level


class StudySettings(Frozen):
    """The [study] table of desk.toml."""
