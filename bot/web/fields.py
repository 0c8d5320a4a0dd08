"""The fields of the console's forms, and how what was typed into them is read."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import PureWindowsPath
from typing import Any, Literal

from pydantic import TypeAdapter
from starlette.datastructures import FormData, UploadFile

from bot.mail.dates import read_date
from config.operators import Address, Bands

Kind = Literal[
    "text", "words", "date", "one", "several", "tick", "files", "addresses", "bands", "list"
]


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind = "text"
    is_required: bool = False
    choices: Mapping[Any, str] = field(default_factory=dict)  # each value with its label
    label: str | None = None  # its key under [field], if that is not its name


def read_fields(fields: Sequence[Field], form: FormData) -> tuple[dict[str, Any], dict[str, str]]:
    """Return the values that were given, and for each faulty field the key of why."""
    values: dict[str, Any] = {}
    faults: dict[str, str] = {}
    for each in fields:
        try:
            value = _value(each, form)
        except (ValueError, KeyError):
            faults[each.name] = each.kind if each.kind in _READERS else "choice"
            continue
        if value:
            values[each.name] = value
        elif each.is_required:
            faults[each.name] = "required"
    return values, faults


def _value(each: Field, form: FormData) -> Any:
    given = form.getlist(each.name)
    if each.kind == "files":
        uploads = (file for file in given if isinstance(file, UploadFile) and file.filename)
        return [(PureWindowsPath(_clean(f.filename or "")).name, f.file.read()) for f in uploads]
    texts = [text for raw in given if isinstance(raw, str) and (text := _clean(raw))]
    if not texts or each.kind == "tick":
        return bool(texts)
    if each.kind in ("one", "several"):
        by_text = {str(value): value for value in each.choices}
        return by_text[texts[0]] if each.kind == "one" else [by_text[text] for text in texts]
    return _READERS.get(each.kind, str)(texts[0])


def _clean(text: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f]", "", text).strip()


def _day(text: str) -> date:
    day = read_date(text)
    if not (day and 2000 <= day.year < 2100):
        raise ValueError(text)
    return day


def _items(text: str) -> list[str]:
    return [item.strip() for item in re.split(r"[;\n]|,\s", text) if item.strip()]


_READERS: dict[str, Callable[[str], object]] = {
    "date": _day,
    "list": _items,
    "addresses": lambda text: TypeAdapter(list[Address]).validate_python(
        re.split(r"[;,\s]+", text)
    ),
    "bands": lambda text: [str(band) for band in TypeAdapter(Bands).validate_python(_items(text))],
}
