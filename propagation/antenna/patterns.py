"""How far an antenna's gain falls below its peak, by direction."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from propagation.arrays import Floats, Values
from propagation.validity import require, require_finite

DIPOLE_DBI = 2.15
FULL_CIRCLE_DEG = 360.0
_SIDE_LOBE_DB = 20.0
_FRONT_TO_BACK_DB = 25.0


class Pattern(Protocol):
    def relative_gain_db(
        self, azimuth_deg: Values, below_horizon_deg: Values, downtilt_deg: Values = 0.0
    ) -> Floats:
        """Gain relative to the peak, so 0 or less. The arguments broadcast together.

        The azimuth runs clockwise from where the antenna points, and may be any angle. The
        downtilt is what the pattern does not hold already. A default pattern takes it as
        electrical, which lowers the beam all round, and a measured one as mechanical.
        """
        ...


@dataclass(frozen=True)
class DefaultPattern:
    """Parabolic lobes, for an antenna known only by its gain and horizontal beamwidth."""

    gain_dbi: float
    beamwidth_deg: float = FULL_CIRCLE_DEG  # the full circle is omnidirectional

    def __post_init__(self) -> None:
        require_finite({"gain_dbi": self.gain_dbi})
        require(0 < self.beamwidth_deg <= FULL_CIRCLE_DEG, "a beamwidth is above 0° and up to 360°")

    @property
    def is_omnidirectional(self) -> bool:
        return self.beamwidth_deg == FULL_CIRCLE_DEG

    @property
    def vertical_beamwidth_deg(self) -> float:
        isotropic_deg = 107.6 if self.is_omnidirectional else 31000 / self.beamwidth_deg
        return float(isotropic_deg * 10 ** (-self.gain_dbi / 10))

    def relative_gain_db(
        self, azimuth_deg: Values, below_horizon_deg: Values, downtilt_deg: Values = 0.0
    ) -> Floats:
        width_deg = np.inf if self.is_omnidirectional else self.beamwidth_deg
        horizontal = 12 * (_signed_deg(azimuth_deg) / width_deg) ** 2
        vertical = 12 * ((below_horizon_deg - downtilt_deg) / self.vertical_beamwidth_deg) ** 2
        total = horizontal + np.minimum(vertical, _SIDE_LOBE_DB)
        return np.asarray(-np.minimum(total, _FRONT_TO_BACK_DB))


class Cut(NamedTuple):
    """Attenuation round one plane, at increasing angles from 0° to under 360°."""

    angle_deg: Floats
    attenuation_db: Floats

    def at(self, angle_deg: Values) -> Floats:
        """Attenuation below the cut's own peak."""
        relative_db = self.attenuation_db - self.attenuation_db.min()
        return np.asarray(np.interp(angle_deg, self.angle_deg, relative_db, period=FULL_CIRCLE_DEG))

    @property
    def peak_deg(self) -> float:
        return float(self.angle_deg[self.attenuation_db.argmin()])


@dataclass(frozen=True, eq=False)
class MeasuredPattern:
    """A maker's two cuts, summed. The vertical one runs downward from the horizon ahead."""

    name: str
    frequency_mhz: float | None
    gain_dbi: float | None
    horizontal: Cut
    vertical: Cut

    @property
    def tilt_deg(self) -> float:
        """The electrical tilt that it holds."""
        return abs((self.vertical.peak_deg + 90) % 180 - 90)

    @cached_property
    def _deepest_db(self) -> float:
        return float(max(np.ptp(cut.attenuation_db) for cut in (self.horizontal, self.vertical)))

    def relative_gain_db(
        self, azimuth_deg: Values, below_horizon_deg: Values, downtilt_deg: Values = 0.0
    ) -> Floats:
        azimuth_deg, below_deg = seen_by_tilted(azimuth_deg, below_horizon_deg, downtilt_deg)
        # The horizontal cut already holds the front-to-back ratio, so only the half of the
        # vertical cut that has the main lobe is read.
        if abs(_signed_deg(self.vertical.peak_deg)) > 90:
            below_deg = 180 - below_deg
        total = self.horizontal.at(azimuth_deg) + self.vertical.at(below_deg)
        # Two nulls add up to a depth that no real antenna has, which would hide interference.
        return np.asarray(-np.minimum(total, self._deepest_db))


def _signed_deg(angle_deg: Values) -> Floats:
    return np.asarray(angle_deg - FULL_CIRCLE_DEG * np.rint(angle_deg / FULL_CIRCLE_DEG))


def seen_by_tilted(
    azimuth_deg: Values, below_deg: Values, downtilt_deg: Values
) -> tuple[Floats, Floats]:
    """A direction in the frame of an antenna that leans forward, and so lifts its back lobe."""
    azimuth, below = np.radians(azimuth_deg), np.radians(below_deg)
    # The tilt takes the directions' precision, or it would double theirs.
    tilt = np.radians(downtilt_deg).astype(np.result_type(below, np.float32))
    level, down = np.cos(below), np.sin(below)
    ahead, right = level * np.cos(azimuth), level * np.sin(azimuth)
    ahead, down = (
        ahead * np.cos(tilt) + down * np.sin(tilt),
        down * np.cos(tilt) - ahead * np.sin(tilt),
    )
    return np.degrees(np.arctan2(right, ahead)), np.degrees(np.arcsin(np.clip(down, -1, 1)))
