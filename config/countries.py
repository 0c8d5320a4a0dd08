"""The four States Parties, by the symbols of the form (5.4.2)."""

from enum import StrEnum
from typing import Literal

Language = Literal["es", "pt"]

_ISO_CODES = {"ARG": ("ARG", "AR"), "B": ("BRA", "BR"), "PRG": ("PRY", "PY"), "URG": ("URY", "UY")}


class Country(StrEnum):
    ARGENTINA = "ARG"
    BRAZIL = "B"
    PARAGUAY = "PRG"
    URUGUAY = "URG"

    @classmethod
    def _missing_(cls, value: object) -> "Country | None":
        """Find a country by its symbol or its ISO code, in any letter case."""
        code = str(value).strip().upper()
        return next((c for c in cls if code in (c.value, *_ISO_CODES[c.value])), None)

    @property
    def iso(self) -> str:
        """The ISO 3166 three-letter code, which the border data uses."""
        return _ISO_CODES[self.value][0]

    @property
    def language(self) -> Language:
        return "pt" if self is Country.BRAZIL else "es"
