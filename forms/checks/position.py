"""Whether a station stands in the country that asks for it."""

from functools import lru_cache

from forms.checks.draft import Draft
from propagation.borders import outside_km

# The border data is no finer than this.
_TOLERANCE_KM = 1.0

_outside_km = lru_cache(maxsize=256)(outside_km)  # a station's sectors share a position


def check_position(draft: Draft) -> None:
    if not draft.has("LAT", "LON") or draft.country is None:
        return
    iso, lat_deg, lon_deg = draft.country.iso, draft.lat_deg, draft.lon_deg
    distance_km = _outside_km(iso, lat_deg, lon_deg)
    if distance_km > _TOLERANCE_KM:
        swapped = lon_deg >= -90 and _outside_km(iso, lon_deg, lat_deg) <= _TOLERANCE_KM
        for symbol in ("LON", "LAT"):
            code = "swapped" if swapped else "outside-country"
            draft.error(code, symbol, country=draft.country.value, km=round(distance_km, 1))
    elif lat_deg.is_integer() and lon_deg.is_integer():
        draft.warn("whole-degrees", "LAT")
