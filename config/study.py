"""The study's criteria in the rulebook, and the data that a desk adds to it."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from config.model import Frozen

TimePercent = Annotated[float, Field(ge=1, le=50)]
_FieldStrength = Annotated[float, Field(ge=-20, le=140, strict=True)]
_Cellular = Literal["GSM", "TDMA", "CDMA", "UMTS", "LTE", "NR"]


class Cited(Frozen):
    clause: str


class Level(Cited):
    dbm: float


class ZoneRules(Cited):
    width_km: PositiveFloat
    doubtful_km: PositiveFloat
    neighbours_within_km: Annotated[float, Field(gt=0, le=300)]
    border_step_m: Annotated[float, Field(ge=10)]


class Receiver(Cited):
    height_m: Annotated[float, Field(ge=1)]
    gain_dbi: float
    interfering_time_pct: TimePercent
    wanted_time_pct: TimePercent


class ShortPaths(Cited):
    roof_m: PositiveFloat
    street_m: PositiveFloat
    street_angle_deg: Annotated[float, Field(gt=0, le=90)]


class FixedPaths(Cited):
    time_pct: Annotated[float, Field(ge=0.001, le=50)]
    link_time_pct: Annotated[float, Field(ge=0.001, le=50)]
    refractivity_lapse: PositiveFloat
    surface_refractivity: PositiveFloat


class CoChannel(Cited):
    protection_db: float
    service_dbm: float
    service_within_km: PositiveFloat
    grid_m: Annotated[float, Field(ge=20)]


class BandLevel(Level):
    bandwidth_mhz: PositiveFloat


class WideCarriers(Cited):
    service_dbm: float
    bandwidth_mhz: PositiveFloat
    technologies: tuple[str, ...]


class AdjacentChannel(Cited):
    within_mhz: PositiveFloat
    rejection_db: float


class OpenWater(Cited):
    beyond_shore_m: NonNegativeFloat


class Agreement(Cited):
    """Field strengths that we have agreed with one operator, in place of the co-channel test."""

    operator: str
    technologies: Annotated[tuple[_Cellular, ...], Field(min_length=1)]
    bandwidth_mhz: Annotated[float, Field(ge=0.03, le=100, strict=True)]
    line_dbuvm: _FieldStrength
    inner_km: Annotated[float, Field(gt=0, le=100)] | None = None
    inner_dbuvm: _FieldStrength | None = None
    clause: str = "4.4.2"

    @model_validator(mode="after")
    def _has_both_or_neither(self) -> Self:
        if (self.inner_km is None) != (self.inner_dbuvm is None):
            raise ValueError("give both inner_km and inner_dbuvm, or neither")
        return self


class Codes(Cited):
    within_km: PositiveFloat


class Modifications(Cited):
    tolerance_db: NonNegativeFloat


class Cures(Cited):
    most_tilt_deg: NonNegativeFloat
    most_power_cut_db: NonNegativeFloat
    most_turn_deg: Annotated[float, Field(ge=0, le=180)]
    tilt_step_deg: PositiveFloat
    power_step_db: PositiveFloat
    turn_step_deg: PositiveFloat
    least_area_pct: Annotated[float, Field(ge=0, le=100)] = 50
    most_worsening_db: NonNegativeFloat = 1


class StudyRules(Frozen):
    """The rulebook's [study] table."""

    reference_level: Level
    zone: ZoneRules
    receiver: Receiver
    short_paths: ShortPaths
    fixed_paths: FixedPaths
    co_channel: CoChannel
    base_to_base: Level
    fixed_access: dict[str, BandLevel]  # by technology
    link: Level
    codes: Codes
    modifications: Modifications
    cures: Cures
    # Stored cases and studies may lack these.
    wide_carriers: WideCarriers = WideCarriers(
        service_dbm=-100, bandwidth_mhz=5, technologies=("UMTS", "LTE", "NR"), clause="5.6.3.1"
    )
    adjacent_channel: AdjacentChannel = AdjacentChannel(
        within_mhz=10, rejection_db=42.5, clause="4.7.2"
    )
    blocking: Level = Level(dbm=-43, clause="4.7.2")
    open_water: OpenWater = OpenWater(beyond_shore_m=500, clause="5.6.3.1")
    agreements: dict[str, Agreement] = Field(default_factory=dict)  # by any short name


FETCHED_TERRAIN = Path("terrain")  # in the desk's folder, unless the settings name another


class StudySettings(Frozen):
    """The [study] table of desk.toml. A relative path starts at the desk's folder."""

    terrain: Path | None = None  # a folder of SRTM .hgt or GeoTIFF tiles
    curve_tables: Path | None = None  # the tabulated curves of P.1546, which include the sea's
    borders: Path | None = None  # GeoJSON: the administration's own border and bank lines
    tolerated_area_pct: Annotated[float, Field(ge=0, lt=100)] = 0  # of a sector's service area
