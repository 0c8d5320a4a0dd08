"""What an audit of the register found, sector by sector."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from bot.procedure.register import Assignment, Status
from bot.procedure.submission import station_name
from bot.study import Margin
from bot.study.results import Neighbour
from config.countries import Country

Standing = Literal["lacking", "in-process", "coordinated", "not-needed", "never-asked"]


@dataclass(frozen=True)
class AuditedSector:
    assignment: Assignment
    label: str
    neighbours: tuple[Neighbour, ...]  # those with whom it must be coordinated
    conflicts: tuple[Margin, ...]  # the worst first

    @property
    def site(self) -> str:
        return station_name(self.assignment.sector)

    @property
    def required(self) -> bool:
        return bool(self.neighbours)

    @property
    def coordinated(self) -> bool:
        return self.assignment.status in (Status.RATIFIED, Status.AGREED)

    @property
    def standing(self) -> Standing:
        if self.assignment.holder:
            return "never-asked"
        if self.coordinated or not self.required:
            return "coordinated" if self.coordinated else "not-needed"
        return "in-process" if self.assignment.status is Status.IN_PROCESS else "lacking"

    @property
    def countries(self) -> list[Country]:
        return sorted(each.country for each in self.neighbours)

    @property
    def level_dbm(self) -> float | None:
        return max((each.level_dbm for each in self.neighbours), default=None)


@dataclass(frozen=True)
class Audit:
    day: date
    sectors: Sequence[AuditedSector]  # ours
    foreign: Sequence[AuditedSector]  # that reach our country, and that nobody asked us about
    foreign_known: int
    has_terrain: bool

    def having(self, standing: Standing) -> list[AuditedSector]:
        return [each for each in self.sectors if each.standing == standing]

    @property
    def in_conflict(self) -> list[AuditedSector]:
        found = (each for each in self.sectors if each.conflicts)
        return sorted(found, key=lambda each: each.conflicts[0].margin_db)

    @property
    def requests(self) -> dict[str, list[AuditedSector]]:
        """The sectors that lack coordination, in groups that can each go as one request."""
        groups = defaultdict[tuple[object, ...], list[AuditedSector]](list)
        for each in self.having("lacking"):
            sector = each.assignment.sector
            area = sector.locality or (sector.lat_deg // 0.25, sector.lon_deg // 0.25)
            groups[area, *each.countries].append(each)
        return {
            f"{number:02} {first.assignment.sector.locality or first.site}": [first, *rest]
            for number, (first, *rest) in enumerate(groups.values(), 1)
        }

    def as_json(self) -> dict[str, object]:
        return {
            "sectors": [_as_json(each) for each in self.sectors],
            "foreign": [_as_json(each) for each in self.foreign],
        }


def _as_json(each: AuditedSector) -> dict[str, object]:
    sector = each.assignment.sector
    return {
        "site": each.site,
        "sector": each.label,
        "operator": each.assignment.holder or sector.operator,
        "locality": sector.locality,
        "technology": sector.technology,
        "band": sector.band,
        "required": each.required,
        "coordinated": each.coordinated,
        "status": each.assignment.status,
        "case": each.assignment.case,
        "countries": each.countries,
        "level_dbm": each.level_dbm,
        "conflicts": [conflict.model_dump(mode="json") for conflict in each.conflicts],
        "guessed": each.assignment.guessed,
    }
