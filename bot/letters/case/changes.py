"""What a revised form changes, so that staff need not compare two spreadsheets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import forms
from bot.letters.rendering.renderer import Renderer
from bot.procedure.submission import station_name
from forms.sector import Sector

_MOST_LINES = 20
_NOT_OF_THE_STATION = ("FE", "PS", "NOM", "TEL", "FAX", "EM", "SUB_RX")


def changes(renderer: Renderer, before: Sequence[Sector], after: Sequence[Sector]) -> list[str]:
    lines = [
        line for old, new in pairs_of(before, after) if (line := _describe(renderer, old, new))
    ]
    return lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES)


def pairs_of(
    before: Sequence[Sector], after: Sequence[Sector]
) -> Iterator[tuple[Sector | None, Sector | None]]:
    """Pair old sectors with new ones: by station and azimuth, and the rest by station alone."""
    left, found = dict(enumerate(before)), dict[int, Sector]()
    for key in (_name, station_name):
        places = defaultdict[str, list[int]](list)
        for place, old in left.items():
            places[key(old)].append(place)
        for place, new in enumerate(after):
            if place not in found and (same := places[key(new)]):
                found[place] = left.pop(same.pop(0))
    yield from ((found.get(place), new) for place, new in enumerate(after))
    yield from ((old, None) for old in left.values())


def _describe(renderer: Renderer, old: Sector | None, new: Sector | None) -> str | None:
    if not new:
        return renderer.say("staff.changes.removed", name=_name(old)) if old else None
    if not old:
        return renderer.say("staff.changes.added", name=_name(new))
    symbols = (symbol for symbol in old.model_dump() if symbol not in _NOT_OF_THE_STATION)
    shown = (
        (s, *(forms.show(each, s, renderer.language) or "—" for each in (old, new)))
        for s in symbols
    )
    altered = [f"{symbol} {was} → {is_now}" for symbol, was, is_now in shown if was != is_now]
    return f"{_name(old)}: {'; '.join(altered)}" if altered else None


def _name(sector: Sector) -> str:
    return f"{station_name(sector)}/{sector.azimuth_deg or 0:g}°"
