"""A sector while it is being checked."""

from dataclasses import dataclass, field
from typing import Any

from pydantic import JsonValue
from pydantic_core import to_jsonable_python

from config.countries import Country
from forms.fields import BY_SYMBOL, STATUS
from forms.form import Problem
from forms.layout.entries import Entry
from forms.sector import Action, Sector, Technology


@dataclass
class Draft:
    entry: Entry
    values: dict[str, Any] = field(default_factory=dict)  # by symbol; only what was understood
    problems: list[Problem] = field(default_factory=list)

    @property
    def lat_deg(self) -> float:
        return float(self.values["LAT"])

    @property
    def lon_deg(self) -> float:
        return float(self.values["LON"])

    @property
    def country(self) -> Country | None:
        return Country(self.values["ADM"]) if self.has("ADM") else None

    @property
    def technology(self) -> Technology | None:
        return Technology(self.values["PC"]) if self.has("PC") else None

    @property
    def is_suppression(self) -> bool:
        return self.values.get("A") == Action.SUP

    def has(self, *symbols: str) -> bool:
        return all(symbol in self.values for symbol in symbols)

    def error(self, code: str, symbol: str, /, **params: JsonValue) -> None:
        self.problems.append(self.entry.cell(symbol).problem(code, symbol, "error", **params))

    def warn(self, code: str, symbol: str, /, **params: JsonValue) -> None:
        self.problems.append(self.entry.cell(symbol).problem(code, symbol, "warning", **params))

    def row(self) -> dict[str, JsonValue]:
        symbols = (*BY_SYMBOL, "SUB_RX")
        row: dict[str, JsonValue] = to_jsonable_python({s: self.values.get(s) for s in symbols})
        return row

    def sector(self) -> Sector:
        return Sector.model_validate({s: v for s, v in self.values.items() if s != STATUS.symbol})
