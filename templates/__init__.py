"""Everything that the desk says, by language.

Documents are Jinja templates, and short phrases are Jinja strings in TOML catalogues. Both are
looked up in the language's folder and then in `shared`. A missing field fails, so that no letter
leaves with a blank in it.
"""

import tomllib
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from babel.dates import format_date
from babel.lists import format_list
from babel.numbers import format_decimal
from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template, select_autoescape

SHIPPED = Path(__file__).parent
_LOCALES = {"en": "en_GB", "es": "es_AR", "pt": "pt_BR"}


@cache
def environment(language: str, overrides: Path | None = None) -> Environment:
    """Return the Jinja environment of a language.

    `overrides` is a desk's own folder, laid out like this one and searched first.
    """
    roots = [overrides, SHIPPED] if overrides else [SHIPPED]
    env = Environment(
        loader=FileSystemLoader([root / name for root in roots for name in (language, "shared")]),
        autoescape=select_autoescape(("html", "kml"), default_for_string=False),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    env.globals["language"] = language
    env.filters["number"] = lambda value, places=2: number(value, language, places)
    env.filters["long_date"] = lambda day: long_date(day, language)
    env.filters["short_date"] = lambda day: f"{day:%d/%m/%Y}"
    env.filters["listed"] = lambda names: format_list(list(names), locale=_LOCALES[language])
    # A name such as "S.A." brings its own full stop.
    env.filters["stop"] = lambda text: text if text.endswith(".") else f"{text}."
    return env


def phrase(language: str, catalogue: str, key: str, /, **values: object) -> str:
    """Plain text from `<language>/<catalogue>.toml`. Dots in `key` go into its tables."""
    return phrase_template(language, catalogue, key).render(values)


@cache
def phrase_template(
    language: str, catalogue: str, key: str, overrides: Path | None = None
) -> Template:
    """Return the template of a phrase, from the desk's own catalogue or else the shipped one.

    A desk's own catalogue need hold only the phrases that it changes.
    """
    own = _entry(phrases(language, catalogue, overrides), key) if overrides else None
    source = _entry(phrases(language, catalogue), key) if own is None else own
    if source is None:
        raise KeyError(f"{language}/{catalogue}.toml has no {key}")
    return environment(language).from_string(source)


@cache
def phrases(language: str, catalogue: str, root: Path = SHIPPED) -> dict[str, Any]:
    path = root / language / f"{catalogue}.toml"
    try:
        return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}
    except tomllib.TOMLDecodeError as error:
        raise ValueError(f"{path}: {error}") from None


def number(value: float, language: str, places: int = 2) -> str:
    """Format a number in a language, with at most `places` decimals.

    There is no thousands mark, which a reader could take for a point.
    """
    pattern = "0." + "#" * places if places else "0"
    return format_decimal(round(value, places) + 0, pattern, locale=_LOCALES[language])


def long_date(day: date, language: str) -> str:
    words = format_date(day, "long", locale=_LOCALES[language])
    # Brazilian usage writes the first of the month as an ordinal.
    return words.replace("1 ", "1º ", 1) if language == "pt" and day.day == 1 else words


def _entry(table: Any, key: str) -> Any:
    for part in key.split("."):
        table = table.get(part) if table else None
    return table
