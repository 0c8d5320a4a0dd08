"""Say which column of a table holds what, and in which unit."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Annotated, NamedTuple, Self

from pydantic import BeforeValidator, Field, ValidationError, model_validator

from config.model import Frozen, UserError
from forms.fields import BY_SYMBOL
from forms.sheets.sniff import decode
from forms.values.cell import folded
from forms.values.numbers import is_unit_word, unit_words

GUESSED = "GUESSED"  # the column of an exported register that lists what was guessed
# What a table may hold besides the form's own fields.
EXTRAS = ("power", "loss", "receive", "plan", "active", "region", GUESSED)
_IN_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")

Headings = Annotated[tuple[str, ...], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]


class Column(NamedTuple):
    place: int
    heading: str
    units: tuple[str, ...]


class ColumnMap(Frozen):
    name: str = "table"  # a later import of that name is compared with this one
    columns: dict[str, Headings]
    units: dict[str, str] = Field(default_factory=dict)  # where the heading states none
    values: dict[str, str | float] = Field(default_factory=dict)  # for every row
    required: tuple[str, ...] | None = None  # by which its headings are known; default: all
    gsm_blocks: bool = False  # a GSM frequency is the centre of a block, and not a carrier

    @model_validator(mode="after")
    def _check(self) -> Self:
        given = {*self.columns, *self.values}
        if unknown := sorted({*given, *self.units} - {*BY_SYMBOL, *EXTRAS}):
            raise ValueError(
                f"{unknown[0]} is no field of the form, nor one of {', '.join(EXTRAS)}"
            )
        if not ({"LAT", "LON"} <= given and given & {"SUB", "FREQ", "CC", "plan"}):
            raise ValueError("it must name LAT, LON, and one of SUB, FREQ, CC or plan")
        for unit in self.units.values():
            if not all(map(is_unit_word, unit_words(folded(unit)))):
                raise ValueError(f"“{unit}” is not a unit that is known")
        return self

    def find(self, line: Sequence[object]) -> dict[str, Column]:
        """Return the columns that a line has the headings of."""
        places = {_bare(str(cell)): place for place, cell in reversed(list(enumerate(line)))}
        found = {}
        for key, headings in self.columns.items():
            if (
                place := next((places[h] for h in map(_bare, headings) if h in places), None)
            ) is not None:
                heading = str(line[place]).strip()
                found[key] = Column(place, heading, _units(heading) or self.units_of(key))
        return found

    def missing(self, found: dict[str, Column]) -> list[str]:
        """Return the headings that it cannot do without, and that were not found."""
        return [self.columns[key][0] for key in self.required or self.columns if key not in found]

    def units_of(self, key: str) -> tuple[str, ...]:
        return tuple(unit_words(folded(self.units.get(key, ""))))


def read_column_map(name: str, content: bytes) -> ColumnMap:
    try:
        return ColumnMap.model_validate(tomllib.loads(decode(content)))
    except tomllib.TOMLDecodeError as error:
        raise UserError(f"{name} is not valid TOML: {error}.") from None
    except ValidationError as error:
        first = error.errors()[0]
        cause = ": ".join([*map(str, first["loc"]), first["msg"].removeprefix("Value error, ")])
        raise UserError(f"{name} is not a column map: {cause}.") from None


@cache
def known_maps() -> tuple[ColumnMap, ...]:
    """Return the maps of the tables that are known by their headings."""
    folder = files(__package__).joinpath("maps")
    shipped = (read_column_map(file.name, file.read_bytes()) for file in folder.iterdir())
    columns = {key: (key,) for key in (*BY_SYMBOL, GUESSED)}
    return (*shipped, ColumnMap(name="export", columns=columns, required=("LAT", "LON", GUESSED)))


def _bare(heading: str) -> str:
    return re.sub(r"[\W_]", "", folded(_IN_BRACKETS.sub("", heading[:200])))


def _units(heading: str) -> tuple[str, ...]:
    words = unit_words(folded(" ".join(_IN_BRACKETS.findall(heading))))
    return tuple(words) if all(map(is_unit_word, words)) else ()
