"""A form's sectors as a letter shows them: in one phrase, by station, or value by value."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

import forms
import templates
from bot.letters.rendering.renderer import Renderer
from bot.procedure.case import Version
from bot.procedure.submission import station_name
from config.rulebook import Rulebook
from forms.fields import BY_SYMBOL, FIELDS
from forms.sector import Sector

# A page holds about 30 sectors. Past this many, a workbook carries the list.
_MOST_SECTORS = 120
_FEW_SECTORS = 6  # fit on the letter's own page
_MOST_NAMED = 4
_LONGEST_NAME = 40  # characters, in a subject

# The band is last because it is wider than a tab stop.
_COLUMNS = ("A", "PC", "POT", "G", "POL", "TE", "TM", "ACU", "AH", "HA", "SUB")
_UNITS = {symbol: BY_SYMBOL[symbol].unit for symbol in _COLUMNS}
_OF_THE_SITE = ("LOC", "LAT", "LON", "CT")
_OF_THE_SENDER = ("ADM", "PS", "NOM", "TEL", "FAX", "EM", "FE")
_SHOWN_APART = {*_COLUMNS, *_OF_THE_SITE, *_OF_THE_SENDER, "SIG"}
_OF_THE_RADIO = [field.symbol for field in FIELDS if field.symbol not in _SHOWN_APART]


@dataclass(frozen=True)
class Row:
    number: int  # the sector's place in the form
    name: str
    cells: dict[str, str]  # by symbol, with no unit
    rest: str  # channels and codes, which differ by technology


@dataclass(frozen=True)
class Site:
    place: str
    rows: list[Row]


class Stations:
    def __init__(self, renderer: Renderer, sectors: Sequence[Sector], rules: Rulebook) -> None:
        self.sectors = sectors
        self.omitted = max(len(sectors) - _MOST_SECTORS, 0)
        self.are_few = len(sectors) <= _FEW_SECTORS
        self._renderer, self._rules = renderer, rules

    def __bool__(self) -> bool:
        return bool(self.sectors)

    @property
    def count(self) -> int:
        return forms.count_stations(self.sectors, self._rules.stations.same_site_m)

    @property
    def phrase(self) -> str:
        """The stations in one phrase.

        For example, "one station (3 sectors) in Uruguaiana, in the band 1975-1990 MHz".
        """
        bands = (self._number_range(*sector.band) for sector in self.sectors)
        return self._renderer.say(
            "letters.stations",
            count=self.count,
            sectors=len(self.sectors),
            localities=some(self._renderer, (sector.locality for sector in self.sectors)),
            bands=some(self._renderer, bands),
        )

    @property
    def sites(self) -> list[Site]:
        rows: dict[str, list[Row]] = {}
        for number, sector in enumerate(self.sectors[:_MOST_SECTORS], 1):
            values = {symbol: self._show(sector, symbol) for symbol in _OF_THE_SITE}
            place = self._renderer.say("letters.place", **values)
            rows.setdefault(place, []).append(self._row(number, sector))
        return [Site(place, its_rows) for place, its_rows in rows.items()]

    @property
    def senders(self) -> list[str]:
        shown = self.sectors[:_MOST_SECTORS]
        lines = (self._labelled(sector, _OF_THE_SENDER) for sector in shown)
        return list(dict.fromkeys(lines))

    @property
    def columns(self) -> dict[str, str]:
        """The unit of each column, by its symbol."""
        return _UNITS

    def table(self, title: str) -> str:
        """An annex, under one of the `annexes` titles of letters.toml."""
        return Markup(self._renderer.render("stations.html", title=title, stations=self))

    def _row(self, number: int, sector: Sector) -> Row:
        sending = sector.model_copy(update={"receive_band": None})
        cells = {s: self._show(sending, s).removesuffix(unit).strip() for s, unit in _UNITS.items()}
        # A pair of bands is too long for its column.
        symbols = ["SUB", *_OF_THE_RADIO] if sector.receive_band else _OF_THE_RADIO
        rest = (f"{symbol} {text}" for symbol in symbols if (text := self._show(sector, symbol)))
        return Row(number, station_name(sector), cells, " · ".join(rest))

    def _labelled(self, sector: Sector, symbols: Iterable[str]) -> str:
        values = ((forms.label(s, self._renderer.language), self._show(sector, s)) for s in symbols)
        return " · ".join(f"{label}: {text}" for label, text in values if text)

    def _show(self, sector: Sector, symbol: str) -> str:
        return forms.show(sector, symbol, self._renderer.language)

    def _number_range(self, *ends: float) -> str:
        return "-".join(templates.number(end, self._renderer.language, places=4) for end in ends)


def site_of(renderer: Renderer, version: Version) -> str:
    """Name a form's first station and its town, for a subject. An incomplete form may have them."""
    rows = version.submission.form.rows
    names = list(dict.fromkeys(str(row["SIG"]) for row in rows if row.get("SIG")))
    town = next((str(row["LOC"]) for row in rows if row.get("LOC")), "")
    # Brackets in a subject hold commands and references.
    name, town = (re.sub(r"[][]", "", each)[:_LONGEST_NAME] for each in ("".join(names[:1]), town))
    return renderer.say("letters.site", name=name, more=len(names[1:]), town=town)


def some(
    renderer: Renderer, names: Iterable[str], most: int = _MOST_NAMED, rest: str = "terms.more"
) -> list[str]:
    """The first few distinct names, and then how many more there are."""
    distinct = list(dict.fromkeys(names))
    if len(distinct) <= most + 1:
        return distinct
    return [*distinct[:most], renderer.say(rest, count=len(distinct) - most)]
