"""Warn of a position that may be in degrees, minutes and seconds, typed as 29.4245 for 29°42'45".

It is read as decimal degrees. The warning carries both readings, so that a study can try the other.
"""

import math
import re
from typing import NamedTuple

from forms.checks.draft import Draft
from forms.checks.towns import town_named
from forms.values.cell import folded
from propagation.borders import outside_km
from propagation.geodesy import Chart

_DECIMAL = re.compile(r"[^\d]*\d{1,3}[.,](\d+)[^\d']*")
_PLACES_OF_SECONDS = 4
_IN_TOWN_KM = 10
_ABROAD_KM = 3  # whole minutes can put a border town's centre across the line


class _Typed(NamedTuple):
    places: int  # after the point; 0 for any other notation
    other_deg: float | None  # if those are minutes and seconds


def check_readings(draft: Draft) -> None:
    if not draft.has("LAT", "LON") or draft.country is None:
        return
    read = (draft.lat_deg, draft.lon_deg)
    lat, lon = _typed(draft, "LAT"), _typed(draft, "LON")
    short = [each for each in (lat, lon) if 0 < each.places <= _PLACES_OF_SECONDS]
    # A short decimal that cannot be minutes and seconds shows what the other one is too.
    doubted = short or [lat, lon]
    if not all(each.other_deg for each in doubted) or max(lat.places, lon.places) == 1:
        return
    other = (
        lat.other_deg if lat.other_deg and lat in doubted else read[0],
        lon.other_deg if lon.other_deg and lon in doubted else read[1],
    )
    if other == read or outside_km(draft.country.iso, *other) > _ABROAD_KM:
        return
    town = town_named(draft.values.get("LOC", ""), draft.country)
    to_read, to_other = (_km(town, point) if town else float("inf") for point in (read, other))
    is_confirmed = to_read <= min(_IN_TOWN_KM, to_other)
    # Long decimals are what a GPS gives, so only the town casts doubt on them.
    if not is_confirmed and (short or to_other <= _IN_TOWN_KM):
        symbol, km = "LAT" if other[0] != read[0] else "LON", round(_km(read, other), 1)
        draft.warn("two-readings", symbol, read=list(read), other=list(other), km=km)


def _typed(draft: Draft, symbol: str) -> _Typed:
    value = draft.entry.cell(symbol).value
    found = _DECIMAL.fullmatch(folded(value)) if value is not None else None
    if not found:
        return _Typed(0, None)
    digits = found[1].ljust(_PLACES_OF_SECONDS, "0")
    minutes, seconds = int(digits[:2]), float(f"{digits[2:4]}.{digits[4:]}")
    degrees = int(abs(draft.values[symbol])) + minutes / 60 + seconds / 3600
    return _Typed(len(found[1]), -round(degrees, 9) if max(minutes, seconds) < 60 else None)


def _km(one: tuple[float, float], other: tuple[float, float]) -> float:
    return math.hypot(*map(float, Chart(*one).to_km(*other)))
