"""Frequency ranges, and the national band plans of 5.1."""

from typing import NamedTuple

from config.countries import Country
from config.model import Frozen


class Band(NamedTuple):
    low_mhz: float
    high_mhz: float

    def overlaps(self, other: "Band") -> bool:
        """Say whether two bands overlap. Those that only touch at an edge do not."""
        return self.low_mhz < other.high_mhz and other.low_mhz < self.high_mhz

    def covers(self, other: "Band") -> bool:
        return self.low_mhz <= other.low_mhz and other.high_mhz <= self.high_mhz

    def __str__(self) -> str:
        return f"{self.low_mhz:g}-{self.high_mhz:g}"


class Allocation(Frozen):
    """A row of a country's table. Without `mobile` it is unpaired: both ends use `base`."""

    base: Band
    mobile: Band | None = None
    clause: str


class Scope(Frozen):
    ranges: tuple[Band, ...]
    clause: str


class BandPlans(Frozen):
    manual: Scope
    through_administration: Scope
    plans: dict[Country, tuple[Allocation, ...]]
