"""Say whose a row is, and whether it is near enough to a border to matter."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely

from bot.app.unit_of_work import UnitOfWork
from bot.app.views.register import listed_name
from config.countries import Country
from config.operators import company_key
from forms.checks.towns import town_near
from propagation import borders
from propagation.arrays import Floats

_KM_PER_DEGREE, _CENTRAL_MERIDIAN_DEG = 111.0, -56.5
_SLACK_KM = 8  # for the simple projection below, and the simplified line
_SITES_KEPT = 4096  # a table's rows come site by site

_country_of = lru_cache(None)(Country)


class Place(NamedTuple):
    lat_deg: float
    lon_deg: float


class Placing:
    def __init__(self, work: UnitOfWork, our_names: Sequence[str]) -> None:
        self._work, self._desk = work, work.desk.settings.desk
        self._ours = {company_key(name) for name in (self._desk.operator, *our_names)}
        own = self._desk.country
        lines = [borders.border(frozenset((own.iso, each.iso))) for each in Country]
        simple = shapely.GeometryCollection(lines).simplify(0.02, preserve_topology=False)
        self._borders = shapely.union_all(shapely.transform(simple, _flat_km))
        self._reach_km = work.desk.rules.study.zone.neighbours_within_km + _SLACK_KM
        shapely.prepare(self._borders)
        self._is_near = lru_cache(_SITES_KEPT)(self._check_reach)
        self._country = lru_cache(_SITES_KEPT)(self._find_country)
        self._town = lru_cache(_SITES_KEPT)(town_near)
        self._holder = lru_cache(None)(self._find_holder)

    def place(self, values: dict[str, Any]) -> str | None:
        """Fill in a row's ADM, PS and LOC. Return why it is to be skipped, if it is."""
        place = Place(values["LAT"], values["LON"])
        if not self._is_near(place):
            return "far-from-border"
        country = values["ADM"] = _country_of(values.get("ADM") or self._country(place))
        if country is self._desk.country:
            if company_key(values.setdefault("PS", self._desk.operator)) not in self._ours:
                return "other-operator"
            values["PS"] = self._desk.operator
        else:
            values["PS"] = self._holder(values.get("PS"), country)
        if "LOC" not in values:
            values["LOC"] = self._town(place, country) or ""
        return None

    def _check_reach(self, place: Place) -> bool:
        point = shapely.points(_flat_km(np.array([place[::-1]]))[0])
        return bool(shapely.dwithin(self._borders, point, self._reach_km))

    def _find_country(self, place: Place) -> Country:
        """Return the desk's own country, unless the place is clearly in another."""
        if borders.outside_km(self._desk.country.iso, *place) <= 1:
            return self._desk.country
        return min(Country, key=lambda each: borders.outside_km(each.iso, *place))

    def _find_holder(self, name: str | None, country: Country) -> str:
        """Return one name for all the spellings of a foreign operator."""
        if name is None:
            listed = [each.name for each in self._work.directory if each.country is country]
            return listed[0] if len(listed) == 1 else f"? ({country.iso})"
        return listed_name(self._work, name, country) or _plainly(name)


def _plainly(name: str) -> str:
    """Write a legal form in one way, so that every export gives the same name."""
    words = name.upper().split()
    while len(words) > 1 and company_key(" ".join(words[:-1])) == company_key(name):
        words.pop()
    if len(words) > 2 and company_key(" ".join(words[:-2])) == company_key(name):
        del words[-2:]
    return " ".join(words).rstrip(" ,-")


def _flat_km(lon_lat: Floats) -> Floats:
    lon_deg, lat_deg = lon_lat.T
    east_deg = (lon_deg - _CENTRAL_MERIDIAN_DEG) * np.cos(np.radians(lat_deg))
    return np.asarray(np.column_stack([east_deg, lat_deg]) * _KM_PER_DEGREE)
