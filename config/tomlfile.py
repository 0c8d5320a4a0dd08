"""Read a TOML file into a model, and say in one sentence what is wrong with it."""

import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from config.model import UserError

Model = TypeVar("Model", bound=BaseModel)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise UserError(f"{path} is not saved as UTF-8: save it again in that encoding.") from error
    except tomllib.TOMLDecodeError as error:
        raise UserError(f"{path} is not valid TOML: {error}.") from error


def validated(model: type[Model], data: dict[str, Any], source: Path | str) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faults = "; ".join(dict.fromkeys(_describe(fault) for fault in error.errors()))
        raise UserError(f"{source}: {faults}.") from None


def _describe(fault: ErrorDetails) -> str:
    key = ".".join(f"#{part + 1}" if isinstance(part, int) else part for part in fault["loc"])
    if fault["type"] == "missing":
        return f"{key} is missing"
    if fault["type"] == "extra_forbidden":
        return f"{key} is not a known setting"
    reason = fault["msg"].removeprefix("Value error, ").rstrip(".")
    return f"{key}: {reason}" if key else reason
