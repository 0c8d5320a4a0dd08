"""Paired bands: the base transmits in one half, and the mobile a fixed distance below."""

from functools import lru_cache
from typing import NamedTuple

from config.bands import Band
from config.countries import Country
from config.rulebook import Rulebook

# TDMA's 80.04 MHz is the same pair as the 80 MHz of the tables.
SAME_SPACING_MHZ = 0.1


class Duplex(NamedTuple):
    base: Band
    spacing_mhz: float

    @property
    def mobile(self) -> Band:
        return shifted(self.base, -self.spacing_mhz)

    def is_spaced(self, spacing_mhz: float) -> bool:
        return abs(self.spacing_mhz - spacing_mhz) < SAME_SPACING_MHZ

    def mobile_half(self, band: Band) -> Band:
        """Where mobiles answer the part of `band` that lies in this pair."""
        part = Band(max(band.low_mhz, self.base.low_mhz), min(band.high_mhz, self.base.high_mhz))
        return shifted(part, -self.spacing_mhz)


DCS = Duplex(Band(1805, 1880), 95)
PCS = Duplex(Band(1930, 1990), 80)
IMT = Duplex(Band(2110, 2170), 190)
AWS = Duplex(Band(2110, 2155), 400)
AWS_3 = Duplex(Band(2110, 2200), 400)


@lru_cache(maxsize=1024)
def shifted(band: Band, by_mhz: float) -> Band:
    return Band(round(float(band.low_mhz + by_mhz), 6), round(float(band.high_mhz + by_mhz), 6))


def country_pairs(country: Country, rules: Rulebook) -> set[Duplex]:
    """The paired rows of the country's table in 5.1."""
    rows = rules.bands.plans[country]
    return {Duplex(row.base, row.base.low_mhz - row.mobile.low_mhz) for row in rows if row.mobile}


def known_pairs(rules: Rulebook) -> set[Duplex]:
    """The pairs of the standards and of all four tables."""
    return {DCS, PCS, IMT, AWS, AWS_3}.union(*(country_pairs(each, rules) for each in Country))
