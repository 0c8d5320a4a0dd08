"""Screen and study a request: whether it must be coordinated, whom it harms, and what cures it.

The results are plain data. What computes them needs NumPy and Shapely, and is imported on first
use, so that a worker which only stores and quotes results never loads either.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from bot.study.changes import applied
from bot.study.results import (
    Change,
    Cost,
    Inputs,
    Kind,
    LineField,
    Margin,
    Note,
    Screening,
    Station,
    Study,
    Suggestion,
)

if TYPE_CHECKING:
    from bot.study.ground import Ground
    from bot.study.interference import study
    from bot.study.modification import raises_interference
    from bot.study.screening import screen
    from bot.study.served import served_km2

__all__ = [
    "Change",
    "Cost",
    "Ground",
    "Inputs",
    "Kind",
    "LineField",
    "Margin",
    "Note",
    "Screening",
    "Station",
    "Study",
    "Suggestion",
    "applied",
    "raises_interference",
    "screen",
    "served_km2",
    "study",
]

_HOMES = {
    "Ground": "ground",
    "raises_interference": "modification",
    "screen": "screening",
    "served_km2": "served",
    "study": "interference",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
