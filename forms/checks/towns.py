"""Find a border town's centre by its name, to tell which reading of a position is meant."""

import csv
import re
from functools import cache
from importlib.resources import files

from config.countries import Country
from forms.values.cell import folded


def town_named(locality: str, country: Country) -> tuple[float, float] | None:
    """Return the latitude and longitude of the town with the longest name that `locality` has."""
    words = _words(locality)
    names = [name for name, its_country in towns() if its_country is country and name in words]
    return towns()[max(names, key=len), country] if names else None


@cache
def towns() -> dict[tuple[str, Country], tuple[float, float]]:
    lines = files(__package__).joinpath("towns.csv").read_text(encoding="utf-8").splitlines()
    rows = csv.reader(line for line in lines if not line.startswith("#"))
    return {
        (_words(name), Country(country)): (float(lat), float(lon))
        for name, country, lat, lon in rows
    }


def _words(text: str) -> str:
    return f" {' '.join(re.findall(r'[a-z]+', folded(text)))} "
