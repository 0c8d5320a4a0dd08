"""Find a border town's centre by its name, or its name by a place."""

import csv
import re
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from config.countries import Country
from forms.sites import Located, same_site
from forms.values.cell import folded

_TOWN_M = 10_000


class Town(NamedTuple):
    name: str
    country: Country
    lat_deg: float
    lon_deg: float


def town_named(locality: str, country: Country) -> tuple[float, float] | None:
    """Return the latitude and longitude of the town with the longest name that `locality` has."""
    words = _words(locality)
    names = [name for name, its_country in towns() if its_country is country and name in words]
    return towns()[max(names, key=len), country] if names else None


@cache
def towns() -> dict[tuple[str, Country], tuple[float, float]]:
    return {(_words(town.name), town.country): (town.lat_deg, town.lon_deg) for town in _listed()}


def town_near(place: Located, country: Country) -> str | None:
    """Return the name of the nearest border town, if a place is in it or just outside."""
    near = (t for t in _listed() if t.country is country and same_site(t, place, _TOWN_M))
    town = min(
        near,
        key=lambda t: abs(t.lat_deg - place.lat_deg) + abs(t.lon_deg - place.lon_deg),
        default=None,
    )
    return town.name if town else None


@cache
def _listed() -> list[Town]:
    lines = files(__package__).joinpath("towns.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.reader(line for line in lines if not line.startswith("#"))
    return [Town(name, Country(code), float(lat), float(lon)) for name, code, lat, lon in rows]


def _words(text: str) -> str:
    return f" {' '.join(re.findall(r'[a-z]+', folded(text)))} "
