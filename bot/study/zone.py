"""Where a site stands toward each neighbour: its distance, its zone, and the line itself."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bot.study.ground import Ground
from bot.study.radio.grid import Points
from bot.study.results import Inputs, Zone
from config.countries import Country
from config.study import ZoneRules
from propagation import borders
from propagation.geodesy import Chart

# Seen from a mast, the line is sampled at least every 1/50 radian, which is about a degree.
_SAMPLES_PER_RADIAN = 50
_FINEST_KM = 0.005
_WIDEST_WATER_KM = 150
_INNER_LINE_KM, _INNER_DETAIL_KM = 50, 0.02  # how far it runs either way, and how truly
_KEPT_SITES = 16  # a form's sectors come site by site
_ORIGIN = shapely.Point(0, 0)


class Frontier(NamedTuple):
    neighbour: Country
    distance_km: float
    zone: Zone
    line: Points


class Frontiers:
    def __init__(self, rule: ZoneRules, ground: Ground) -> None:
        self._rule, self._ground = rule, ground
        self._at = lru_cache(_KEPT_SITES)(self._survey)
        self._inner = lru_cache(_KEPT_SITES)(self._inner_line)

    def of(self, site: Inputs) -> list[Frontier]:
        """The neighbours within reach, the nearest first."""
        return self._at(site.country, Chart(site.lat_deg, site.lon_deg))

    def within(self, site: Inputs, reach_km: float) -> list[Frontier]:
        """The neighbours that a signal can reach, or whose zone the site is in."""
        return self._at(site.country, Chart(site.lat_deg, site.lon_deg), reach_km)

    def line(self, site: Inputs, neighbour: Country, inside_km: float = 0) -> Points | None:
        """The border with a neighbour, or the line so far inside it. None if it is out of reach."""
        chart = Chart(site.lat_deg, site.lon_deg)
        if inside_km:
            return self._inner(site.country, chart, neighbour, inside_km)
        return next((each.line for each in self.of(site) if each.neighbour is neighbour), None)

    def is_in_zone(self, site: Inputs) -> bool:
        chart = Chart(site.lat_deg, site.lon_deg)
        return any(self._zone(site.country, other, chart) != "out" for other in Country)

    def _survey(
        self, country: Country, chart: Chart, within_km: float | None = None
    ) -> list[Frontier]:
        found = []
        for neighbour in (each for each in Country if each is not country):
            zone = self._zone(country, neighbour, chart)
            reach_km = within_km or self._rule.neighbours_within_km
            border = self._ground.border(country, neighbour)
            distance_km = _distance_km(border, chart, reach_km)
            # A shore of the Plata is in the zone however far off the line is.
            if zone != "out" and distance_km > reach_km:
                reach_km = max(reach_km, _WIDEST_WATER_KM)
                distance_km = _distance_km(border, chart, reach_km)
            if distance_km <= reach_km:
                line = borders.around(border, chart, reach_km)
                found.append(Frontier(neighbour, distance_km, zone, self._sampled(line, chart)))
        return sorted(found, key=lambda frontier: frontier.distance_km)

    def _inner_line(
        self, country: Country, chart: Chart, neighbour: Country, inside_km: float
    ) -> Points | None:
        frontier = next((f for f in self._at(country, chart) if f.neighbour is neighbour), None)
        if not frontier:
            return None
        within_km = frontier.distance_km + inside_km + _INNER_LINE_KM
        border = self._ground.border(country, neighbour)
        # The border runs on past the part that is kept, so that its ends leave no mark.
        near = borders.around(border, chart, within_km + 2 * inside_km).simplify(_INNER_DETAIL_KM)
        both_sides = near.buffer(inside_km).boundary
        line = shapely.clip_by_rect(both_sides, -within_km, -within_km, within_km, within_km)
        points = self._sampled(line, chart)
        is_in = shapely.contains_xy(
            borders.territory(neighbour.iso), points.lon_deg, points.lat_deg
        )
        return Points(points.lat_deg[is_in], points.lon_deg[is_in]) if is_in.any() else None

    def _zone(self, country: Country, neighbour: Country, chart: Chart) -> Zone:
        water = borders.water(frozenset((country.iso, neighbour.iso)))
        bank = self._ground.bank(country, neighbour)
        bank_km = _distance_km(bank, chart, self._rule.doubtful_km)
        if bank_km <= self._rule.width_km or shapely.contains_xy(
            water, chart.lon_deg, chart.lat_deg
        ):
            return "in"
        # The line may be the middle of a river whose bank is nearer, and the map does not say.
        is_sure = bank_km > self._rule.doubtful_km or self._ground.knows_banks(country, neighbour)
        return "out" if is_sure else "undetermined"

    def _sampled(self, line: BaseGeometry, chart: Chart) -> Points:
        step_km, samples = self._rule.border_step_m / 1000, []
        while not line.is_empty and step_km >= _FINEST_KM:
            samples.append(shapely.get_coordinates(shapely.segmentize(line, step_km)))
            within_km = step_km * _SAMPLES_PER_RADIAN
            line = shapely.clip_by_rect(line, -within_km, -within_km, within_km, within_km)
            step_km /= 2
        return Points(*chart.to_degrees(*np.concatenate(samples).T))


def _distance_km(lines: BaseGeometry, chart: Chart, reach_km: float) -> float:
    near = borders.around(lines, chart, reach_km)
    return float("inf") if near.is_empty else float(near.distance(_ORIGIN))
