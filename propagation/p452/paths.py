"""The inputs of P.452."""

from dataclasses import dataclass
from enum import IntEnum

from propagation.arrays import Floats, Indices, Values

EARTH_RADIUS_KM = 6371.0
NO_COAST_KM = 500.0
# At this lapse rate a ray bends as the Earth does.
DUCTING_LAPSE = 157


class Zone(IntEnum):
    COASTAL = 1
    INLAND = 2
    SEA = 3  # and other large bodies of water


class Polarisation(IntEnum):
    HORIZONTAL = 1
    VERTICAL = 2


@dataclass(frozen=True, kw_only=True)
class Paths:
    """Any number of paths: the numbers broadcast together, and against their profiles."""

    frequency_ghz: Values
    time_pct: Values  # for which the loss is not exceeded
    tx_height_m: Values  # above ground
    rx_height_m: Values
    midpoint_lat_deg: Values
    refractivity_lapse: Values  # ΔN, in N-units a kilometre
    surface_refractivity: Values  # N0
    tx_gain_dbi: Values = 0.0  # toward the horizon: for troposcatter only, never subtracted
    rx_gain_dbi: Values = 0.0
    polarisation: Values = Polarisation.VERTICAL
    tx_coast_km: Values = NO_COAST_KM  # over land along the path; 0 afloat
    rx_coast_km: Values = NO_COAST_KM
    pressure_hpa: Values = 1013.0  # of dry air
    temperature_c: Values = 15.0

    @property
    def median_radius_km(self) -> Values:
        """The median effective Earth radius, ae: (5), (6a)."""
        return EARTH_RADIUS_KM * DUCTING_LAPSE / (DUCTING_LAPSE - self.refractivity_lapse)


@dataclass(frozen=True)
class Profiles:
    """The ground under each path. The last axis runs from the transmitter to the receiver."""

    distance_km: Floats  # from 0, in steps that may be uneven
    height_m: Floats  # bare ground above sea level
    clutter_m: Floats | None = None
    zone: Indices | Zone = Zone.INLAND
