"""What a screening and a study find. Their JSON is a stored format, and needs no NumPy to read.

Sectors are named by their `label`, which is unique within one result. Shapes are WKT in degrees.
"""

from enum import StrEnum
from typing import Literal

from pydantic import Field

from config.bands import Band
from config.countries import Country
from config.model import Frozen
from config.study import StudyRules
from forms.sector import Sector, Technology

Side = Literal["ours", "theirs"]
Role = Literal["request", "register"]
Verdict = Literal["conflict", "clear", "unknown"]
Zone = Literal["in", "out", "undetermined"]


class Station(Frozen):
    """A sector to study, with its MSI/Planet antenna pattern if one was supplied."""

    sector: Sector
    pattern: bytes | None = None


class Kind(StrEnum):
    CO_CHANNEL = "co-channel"
    BASE_TO_BASE = "base-to-base"
    FIXED_ACCESS = "fixed-access"
    LINK = "link"


class Inputs(Frozen):
    """A sector as it was computed."""

    label: str
    side: Side
    number: int | None  # its place in the form, from 1; None for a station of the register
    site: str
    locality: str
    operator: str
    country: Country
    lat_deg: float
    lon_deg: float
    technology: Technology
    band: Band
    receive_bands: tuple[Band, ...]
    centres_mhz: tuple[float, ...]  # empty when no channels were given
    width_mhz: float
    erp_dbw: float
    gain_dbd: float
    height_m: float
    azimuth_deg: float | None  # None for an omnidirectional antenna
    beamwidth_deg: float
    tilt_deg: float
    own_pattern: bool

    @property
    def role(self) -> Role:
        return "register" if self.number is None else "request"


class Note(Frozen):
    """A warning or an assumption. `code` is its key in the annex's phrase catalogue.

    `private` holds what only staff may read, such as a station that is not in conflict.
    """

    code: str
    values: dict[str, str | float] = Field(default_factory=dict)
    private: dict[str, str] = Field(default_factory=dict)


class Margin(Frozen):
    """One sector tested by one criterion, at its worst point and channel. Below zero it fails."""

    kind: Kind
    victim: Side
    clause: str
    margin_db: float
    station: str
    interferers: tuple[str, ...]  # those that cause it, the worst first
    frequency_mhz: float
    level_dbm: float  # the interfering signal
    limit_dbm: float  # the most that the criterion admits there
    lat_deg: float
    lon_deg: float
    lost_km2: float | None = None  # co-channel only
    served_km2: float | None = None


class Change(Frozen):
    """What to alter in one sector."""

    station: str
    number: int  # its place in the form, from 1
    more_tilt_deg: float = 0
    less_power_db: float = 0
    azimuth_deg: float | None = None  # where to point it instead
    centres_mhz: tuple[float, ...] = ()  # the carriers to use instead
    width_mhz: float | None = None  # theirs
    channels: tuple[int, ...] = ()  # their numbers, where the technology numbers them
    band: Band | None = None  # the part of its band to keep to, when it gave no channels


class Suggestion(Frozen):
    """Changes to make together. The study was run again with them, and raised nothing new."""

    changes: tuple[Change, ...]
    clears: tuple[int, ...]  # positions in `Study.conflicts`
    remaining: int  # conflicts that it leaves; with none, the verdict becomes "clear"


class Drawing(Frozen):
    """The shapes of one map. A request for places far apart has several."""

    bounds: tuple[float, float, float, float]  # west, south, east, north
    border: str
    zone: str
    contour: str  # where the request exceeds the reference level
    lost: dict[Role, str] = Field(default_factory=dict)

    @property
    def layers(self) -> dict[str, str]:
        lost = {f"lost-{role}": shape for role, shape in self.lost.items()}
        return {"zone": self.zone, **lost, "contour": self.contour, "border": self.border}


class Result(Frozen):
    stations: tuple[Inputs, ...]
    rules: StudyRules
    warnings: tuple[Note, ...] = ()
    assumptions: tuple[Note, ...] = ()
    drawings: tuple[Drawing, ...] = ()
    conflicts: tuple[Margin, ...] = ()  # the worst first


class Study(Result):
    """The result of studying a request against a register.

    `stations` holds the request, and of the register only those in conflict.
    """

    verdict: Verdict
    request_is_ours: bool
    register_size: int
    passes: tuple[Margin, ...] = ()  # the narrowest of each kind and side, for staff only
    cures_sought: bool = False
    suggestions: tuple[Suggestion, ...] = ()  # alternatives, the best first

    @property
    def request_side(self) -> Side:
        return "ours" if self.request_is_ours else "theirs"

    @property
    def full_cures(self) -> tuple[Suggestion, ...]:
        """The suggestions with which the verdict would be "clear"."""
        return tuple(suggestion for suggestion in self.suggestions if not suggestion.remaining)

    @property
    def incurable(self) -> tuple[int, ...]:
        """The positions of the conflicts that no suggestion clears."""
        cleared = {index for suggestion in self.suggestions for index in suggestion.clears}
        return tuple(index for index in range(len(self.conflicts)) if index not in cleared)


class Neighbour(Frozen):
    country: Country
    distance_km: float  # to the border line
    zone: Zone
    level_dbm: float  # the highest along that line
    lat_deg: float  # where it is highest
    lon_deg: float
    required: bool


class ScreenedSector(Frozen):
    """What a screening found for one sector.

    A suppression needs no coordination, and has no neighbours.
    """

    label: str
    neighbours: tuple[Neighbour, ...] = ()
    required: bool = False  # by a neighbour, or by a link that it disturbs
    advice: tuple[Change, ...] = ()  # alternatives; each alone keeps it under the reference level


class Screening(Result):
    """The result of screening a form.

    `stations` holds the form's sectors, and the links that they disturb.
    """

    sectors: tuple[ScreenedSector, ...]  # in the form's order

    @property
    def links(self) -> tuple[Margin, ...]:
        """Its only conflicts: the links whose admissible level (PIM) is exceeded."""
        return self.conflicts

    @property
    def required(self) -> bool:
        return any(sector.required for sector in self.sectors)

    @property
    def disturbed_links(self) -> tuple[Inputs, ...]:
        labels = {link.station for link in self.links}
        return tuple(station for station in self.stations if station.label in labels)

    @property
    def countries(self) -> set[Country]:
        """Whom to coordinate with."""
        by_line = {n.country for sector in self.sectors for n in sector.neighbours if n.required}
        return by_line | {link.country for link in self.disturbed_links}
