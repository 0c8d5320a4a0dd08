"""Compare the radio values of sectors, and lay some changed sectors over a form."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from bot.procedure.submission import station_name
from config.model import Frozen
from forms.sector import Sector
from forms.sites import same_site

# No proposal may alter which station a row is, or who answers for it.
_IDENTITY = {"country", "action", "locality", "name", "lat_deg", "lon_deg", "ground_m"}
_PAPERWORK = {"filled_on", "operator", "contact", "phone", "fax", "email", "pattern_file"}
_RADIO = [name for name in Sector.model_fields if name not in _IDENTITY | _PAPERWORK]
_ROUNDING = 0.006  # of a figure that has been through a spreadsheet
_SAME_PLACE_M = 5


class Changed(Frozen):
    """A sector as it would stand in the place of one of a form's."""

    place: int  # among the form's sectors, from 0
    sector: Sector


def overlaid(sectors: Sequence[Sector], changes: Iterable[Changed]) -> list[Sector]:
    by_place = {change.place: change.sector for change in changes}
    return [by_place.get(place, sector) for place, sector in enumerate(sectors)]


def radio_differences(old: Sector, new: Sector) -> dict[str, Any]:
    """Return the radio values of `new` that `old` does not have."""
    olds, news = vars(old), vars(new)
    unequal = (name for name in _RADIO if olds[name] != news[name])
    return {name: news[name] for name in unequal if not _is_equal(olds[name], news[name])}


def is_same_station(one: Sector, other: Sector) -> bool:
    names = {(station_name(each), each.country, each.action) for each in (one, other)}
    return len(names) == 1 and same_site(one, other, _SAME_PLACE_M)


def are_alike(ones: Sequence[Sector], others: Sequence[Sector]) -> bool:
    """Say whether two forms have the same stations with the same values, in the same order."""
    return len(ones) == len(others) and all(
        is_same_station(one, other)
        and _is_equal(one.ground_m, other.ground_m)
        and not radio_differences(one, other)
        for one, other in zip(ones, others, strict=True)
    )


def _is_equal(one: object, other: object) -> bool:
    if isinstance(one, int | float) and isinstance(other, int | float):
        return math.isclose(one, other, abs_tol=_ROUNDING)
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_is_equal, one, other))
    return one == other
