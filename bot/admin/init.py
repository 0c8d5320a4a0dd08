"""Make a new desk: a desk.toml that explains itself."""

import json
import tomllib
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from config.countries import Country
from config.model import UserError
from config.settings import ADMINISTRATIONS, FILE_NAME, USUAL_TIMEZONES, Settings
from config.tomlfile import validated

# IMAP host, SMTP host, and how SMTP is secured.
PROVIDERS = {
    "microsoft": ("outlook.office365.com", "smtp.office365.com", "starttls"),
    "google": ("imap.gmail.com", "smtp.gmail.com", "tls"),
}


def create_desk(folder: Path, answers: Mapping[str, object]) -> Path:
    path = folder / FILE_NAME
    refuse_to_overwrite(folder)
    text = _settings_text(answers)
    settings = validated(Settings, tomllib.loads(text), "The new desk")
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    if settings.mail.transport == "folder":
        (folder / "inbox").mkdir(exist_ok=True)
    return path


def refuse_to_overwrite(folder: Path) -> None:
    if (folder / FILE_NAME).exists():
        raise UserError(f"{folder / FILE_NAME} exists already: edit it, or use another folder.")


def _settings_text(answers: Mapping[str, object]) -> str:
    try:
        country = Country(str(answers["country"]))
    except ValueError:
        raise UserError(f"The country must be one of {', '.join(Country)}.") from None
    environment = Environment(
        undefined=StrictUndefined, trim_blocks=True, keep_trailing_newline=True
    )
    # A JSON string, list or boolean is also one in TOML.
    environment.filters["toml"] = lambda value: json.dumps(value, ensure_ascii=False)
    template = files("config").joinpath("desk.toml.jinja").read_text(encoding="utf-8")
    derived = {
        "country": country.value,
        "timezone": answers.get("timezone") or USUAL_TIMEZONES[country],
        "administration_name": ADMINISTRATIONS[country],
        "hosts": PROVIDERS.get(str(answers["mail"])),
    }
    return environment.from_string(template).render({**answers, **derived})
