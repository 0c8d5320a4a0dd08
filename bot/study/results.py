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

USUAL_WIDTH_MHZ = 5.0  # in which a field is quoted where no agreement names one


class Station(Frozen):
    """A sector to study, with its MSI/Planet antenna pattern if one was supplied."""

    sector: Sector
    pattern: bytes | None = None
    holder: str | None = None  # its operator's name in the directory, if that is known
    guessed: tuple[str, ...] = ()  # the symbols of values that its table lacked


class Kind(StrEnum):
    CO_CHANNEL = "co-channel"
    BASE_TO_BASE = "base-to-base"
    FIXED_ACCESS = "fixed-access"
    LINK = "link"
    ADJACENT_CHANNEL = "adjacent-channel"
    BLOCKING = "blocking"
    FIELD_STRENGTH = "field-strength"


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
    electrical_tilt_deg: float | None = None  # as the form gave them; `tilt_deg` is their net
    mechanical_tilt_deg: float | None = None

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
    station: str  # the victim; for a field strength, which has none, the sector that radiates it
    interferers: tuple[str, ...]  # those that cause it, the worst first
    frequency_mhz: float
    level_dbm: float  # the interfering signal
    limit_dbm: float  # the most that the criterion admits there
    lat_deg: float
    lon_deg: float
    margin_before_db: float | None = None  # there, without the request; None if nothing was there
    # Co-channel only. The first two are on land.
    lost_km2: float | None = None
    served_km2: float | None = None
    lost_water_km2: float | None = None
    served_water_km2: float | None = None
    assumed_receive_band: Band | None = None  # where the victim may listen in more than one
    # Field strength only, in the agreement's width, on the line or so far inside the other country.
    field_dbuvm: float | None = None
    limit_dbuvm: float | None = None
    inside_km: float | None = None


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


class Cost(Frozen):
    """The land on which a changed sector is its network's best server."""

    station: str
    served_before_km2: float
    served_after_km2: float


class Suggestion(Frozen):
    """Changes to make together. The study was run again with them, and raised nothing new."""

    changes: tuple[Change, ...]
    clears: tuple[int, ...]  # positions in `Study.conflicts`
    remaining: int  # conflicts that it leaves; with none, the verdict becomes "clear"
    costs: tuple[Cost, ...] = ()


class LineField(Frozen):
    """The strongest field that a sector puts on the border line: a figure to negotiate with."""

    station: str
    country: Country  # on the other side
    field_dbuvm: float
    bandwidth_mhz: float  # in which it is measured


class Raster(Frozen):
    """Whole decibels over a drawing's bounds, in rows from the south. `rasters.py` packs them."""

    rows: int
    columns: int
    packed: str


class Drawing(Frozen):
    """The shapes of one map. A request for places far apart has several."""

    bounds: tuple[float, float, float, float]  # west, south, east, north
    border: str
    zone: str
    contour: str  # where the request exceeds the reference level
    lost: dict[Role, str] = Field(default_factory=dict)
    level: Raster | None = None  # of the request's strongest sector, in dBm
    ratio: Raster | None = None  # wanted over interfering, where it is near or under the limit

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

    `stations` holds the request, and of the register only those in a conflict, new or existing.
    """

    verdict: Verdict
    request_is_ours: bool
    register_size: int
    passes: tuple[Margin, ...] = ()  # the narrowest of each kind and side, for staff only
    cures_sought: bool = False
    suggestions: tuple[Suggestion, ...] = ()  # alternatives, the best first
    existing: tuple[Margin, ...] = ()  # what fails without the request, and is no worse with it
    line_fields: tuple[LineField, ...] = ()

    @property
    def harms_only_the_request(self) -> bool:
        return {conflict.victim for conflict in self.conflicts} == {self.request_side}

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
    field_dbuvm: float | None = None  # that level as a field, in 5 MHz or a narrower carrier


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
    def line_fields(self) -> tuple[LineField, ...]:
        """The field on the line of each country that must be asked."""
        widths_mhz = {each.label: min(each.width_mhz, USUAL_WIDTH_MHZ) for each in self.stations}
        return tuple(
            LineField(
                station=sector.label,
                country=each.country,
                field_dbuvm=each.field_dbuvm,
                bandwidth_mhz=widths_mhz[sector.label],
            )
            for sector in self.sectors
            for each in sector.neighbours
            if each.required and each.field_dbuvm is not None
        )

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
