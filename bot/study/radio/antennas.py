"""A sector's antenna. Where its form can be read in two ways, the stronger signal counts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import NamedTuple

import numpy as np

from forms.sector import Sector, Technology
from propagation.antenna import DefaultPattern, MeasuredPattern, read_msi
from propagation.antenna.patterns import DIPOLE_DBI, FULL_CIRCLE_DEG, seen_by_tilted
from propagation.arrays import Floats, Values
from propagation.validity import PropagationError

_PANEL_DEG = 65
_TILT_TOLERANCE_DEG = 1


class Reading(NamedTuple):
    """One way in which the antenna may stand. Tilts are downward."""

    pattern: DefaultPattern | MeasuredPattern
    azimuth_deg: float
    electrical_deg: float  # of a measured pattern, only what it does not hold already
    mechanical_deg: float

    def relative_gain_db(self, bearing_deg: Values, below_deg: Values) -> Floats:
        pattern, off_axis_deg = self.pattern, bearing_deg - self.azimuth_deg
        if isinstance(pattern, MeasuredPattern):
            below_deg = below_deg - self.electrical_deg
            return pattern.relative_gain_db(off_axis_deg, below_deg, self.mechanical_deg)
        if pattern.is_omnidirectional or not self.mechanical_deg:  # it leans no way that we know
            tilt_deg = self.electrical_deg + self.mechanical_deg
            return pattern.relative_gain_db(off_axis_deg, below_deg, tilt_deg)
        seen = seen_by_tilted(off_axis_deg, below_deg, self.mechanical_deg)
        return pattern.relative_gain_db(*seen, self.electrical_deg)


@dataclass(frozen=True)
class Antenna:
    readings: tuple[Reading, ...]
    is_measured: bool
    doubts: tuple[str, ...]  # the codes of the warnings that it draws

    def relative_gain_db(self, bearing_deg: Values, below_deg: Values) -> Floats:
        gains_db = (each.relative_gain_db(bearing_deg, below_deg) for each in self.readings)
        return reduce(np.maximum, gains_db)


def antenna_of(sector: Sector, pattern_file: bytes | None, guessed: Sequence[str] = ()) -> Antenna:
    measured = _read_pattern(pattern_file) if pattern_file else None
    gain_dbi, width_deg = (sector.gain_dbd or 0) + DIPOLE_DBI, sector.beamwidth_deg or 0
    default = _as_tall_as_a_panel if "AH" in guessed else DefaultPattern
    patterns = [measured or default(gain_dbi, width_deg)]
    # On the form 360° means omnidirectional (5.4.2), but many write it for north.
    if is_omnidirectional(sector) and width_deg < FULL_CIRCLE_DEG:
        patterns.append(DefaultPattern(gain_dbi))
    tilts = _tilts(sector.electrical_tilt_deg or 0, sector.mechanical_tilt_deg or 0)
    azimuth_deg = 0 if is_omnidirectional(sector) else sector.azimuth_deg or 0
    lift_deg = _lift_deg(sector, measured) if measured and "TE" not in guessed else 0
    doubts = {
        "north-or-omni": len(patterns) > 1,
        "opposite-tilts": len(tilts) > 1,
        "pattern-tilt": lift_deg,
    }
    return Antenna(
        tuple(
            Reading(pattern, azimuth_deg, electrical_deg, mechanical_deg)
            for pattern in patterns
            for stated_deg, mechanical_deg in tilts
            for electrical_deg in ({0, -lift_deg} if pattern is measured else [stated_deg])
        ),
        is_measured=measured is not None,
        doubts=tuple(code for code, applies in doubts.items() if applies),
    )


def _as_tall_as_a_panel(gain_dbi: float, width_deg: float) -> DefaultPattern:
    """Make a pattern of a guessed width. At the same gain it would be flatter, and reach less."""
    panel, wide = DefaultPattern(gain_dbi, _PANEL_DEG), DefaultPattern(gain_dbi, width_deg)
    flatter_db = 10 * math.log10(panel.vertical_beamwidth_deg / wide.vertical_beamwidth_deg)
    return DefaultPattern(gain_dbi - max(flatter_db, 0), width_deg)


def _lift_deg(sector: Sector, pattern: MeasuredPattern) -> float:
    """Return how much less electrical tilt a sector states than its pattern holds."""
    if sector.electrical_tilt_deg is None:
        return 0
    lift_deg = pattern.tilt_deg - abs(sector.electrical_tilt_deg)
    return lift_deg if lift_deg > _TILT_TOLERANCE_DEG else 0


def is_omnidirectional(sector: Sector) -> bool:
    """A link that points north is no omnidirectional antenna, however its azimuth is written."""
    says_so = sector.azimuth_deg == FULL_CIRCLE_DEG and sector.technology is not Technology.P2P
    return says_so or sector.beamwidth_deg == FULL_CIRCLE_DEG


def _tilts(electrical_deg: float, mechanical_deg: float) -> list[tuple[float, float]]:
    """The Manual gives tilt no sign, and operators write downtilt with either."""
    down = electrical, mechanical = abs(electrical_deg), abs(mechanical_deg)
    if electrical_deg * mechanical_deg >= 0:
        return [down]
    return [
        down,
        (electrical, -mechanical),
        *[(-electrical, mechanical)] * (mechanical > electrical),
    ]


@lru_cache(maxsize=64)
def _read_pattern(content: bytes) -> MeasuredPattern | None:
    """Read an antenna pattern. A file that is none does not stop the study, which warns of it."""
    try:
        return read_msi(content)
    except PropagationError:
        return None
