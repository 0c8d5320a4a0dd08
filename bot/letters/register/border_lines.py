"""The shipped border lines, for a map of the register."""

from itertools import combinations

from shapely.geometry.base import BaseGeometry

from config.countries import Country
from propagation import borders


def border_lines() -> list[BaseGeometry]:
    return [borders.border(frozenset((a.iso, b.iso))) for a, b in combinations(Country, 2)]
