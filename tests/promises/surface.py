"""List all that a program may rely on, one fact a line.

To record a release, run this at its commit: python -m tests.promises.surface COMMIT
A line that starts with "needs" is something that a caller must give.
"""

import dataclasses
import enum
import importlib
import inspect
import json
import pkgutil
import sys
import tempfile
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from unittest import mock

import jinja2
import typer
from pydantic import BaseModel

import propagation
import templates
from bot.cli import app
from config.rulebook import Rulebook
from config.settings import Settings
from tests.desks import Office
from tests.paths import DATA, FORMS, ROOT
from tests.store.make_desk import DESKS, LAST_DAY

RELEASES = DATA / "releases"
OUR_PACKAGES = ("bot", "config", "forms", "propagation", "templates")
# What `bot.procedure` takes and returns was reached through these, so they are kept too.
PROCEDURE_MODULES = ("facts", "terms", "submission", "events")
TEMPLATE_DEPTH = 3


def commands(command=None, path="coordbot"):
    command = command or typer.main.get_command(app)
    yield f"command {path}"
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        names = [f"argument {arguments.index(each)}"] if each in arguments else each.opts
        is_many = each.nargs == -1 or each.multiple
        shape = "flag" if getattr(each, "is_flag", False) else "value"
        for name in (*names, *each.secondary_opts):
            yield f"command {path}: {name} {shape}"
            yield from [f"command {path}: {name} repeats"] * is_many
        yield from [f"needs command {path}: {names[0]}"] * each.required
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{path} {name}")


def settings():
    for file, model in (("desk.toml", Settings), ("rulebook.toml", Rulebook)):
        schema = model.model_json_schema()
        yield from _keys_of_schema(f"setting {file}", schema, schema["$defs"])


def _keys_of_schema(path, schema, definitions):
    yield path
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    yield from (f"{path} = {value}" for value in schema.get("enum", ()))
    yield from (f"needs {path}: {key}" for key in schema.get("required", ()))
    for key, inner in schema.get("properties", {}).items():
        yield from _keys_of_schema(f"{path} {key}", inner, definitions)
    inside = [schema.get("items"), schema.get("additionalProperties"), *schema.get("anyOf", ())]
    for inner in inside:
        yield from _keys_of_schema(path, inner, definitions) if isinstance(inner, dict) else ()


def json_keys(office):
    """`office` is empty, and gets the stored desk of the first release."""
    office.on(LAST_DAY).do("restore", DESKS / "0001.zip")
    form = FORMS / "request-pt.xlsx"
    runs = {
        **{name: name.split() for name in ("cases", "status", "stations list", "directory list")},
        "mail list": ["mail", "list"],
        "outbox list": ["outbox", "list"],
        "case show": ["case", "show", "RIB-2026-0003"],
        "check": ["check", FORMS / "incomplete-pt.xlsx"],
        "screen": ["screen", form],
        "study": ["study", form],
    }
    for name, words in runs.items():
        yield from _keys_of_json(f"json {name}:", json.loads(office.cli(*words, "--json").out))


def _keys_of_json(path, value):
    yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _keys_of_json(f"{path} {key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from _keys_of_json(f"{path} []", inner)


def python_names():
    packages = [each.name for each in pkgutil.iter_modules(propagation.__path__) if each.ispkg]
    modules = ["forms", "propagation", "bot.study", "bot.procedure", "config.rulebook"]
    modules += [f"propagation.{name}" for name in packages]
    modules += [f"bot.procedure.{name}" for name in PROCEDURE_MODULES]
    for module in map(importlib.import_module, modules):
        for name in getattr(module, "__all__", None) or _defined_in(module):
            yield from _python_name(f"python {module.__name__}.{name}", getattr(module, name))


def _defined_in(module):
    own = (n for n, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__)
    return [name for name in own if not name.startswith("_")]


def _python_name(path, value):
    yield path
    if inspect.isclass(value) and issubclass(value, enum.Enum):
        yield from (f"{path}.{member.name} = {member.value}" for member in value)
        return
    if inspect.isclass(value):
        for name in _attributes(value):
            member = getattr(value, name, None)
            is_method = inspect.isfunction(member) or inspect.ismethod(member)
            yield from _python_name(f"{path}.{name}", member) if is_method else [f"{path}.{name}"]
    if inspect.isclass(value) or inspect.isfunction(value) or inspect.ismethod(value):
        with suppress(ValueError):
            yield from _parameters(path, value)


def _parameters(path, function):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        yield f"{path}: {each.name}"
        if each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD):
            yield f"{path}: {each.name} is argument {place}"
        if each.default is each.empty and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL):
            yield f"needs {path}: {each.name}"


def _attributes(cls):
    ours = [base for base in cls.__mro__ if base.__module__.partition(".")[0] in OUR_PACKAGES]
    names = {name for base in ours for name in vars(base)}
    if dataclasses.is_dataclass(cls):
        names.update(field.name for field in dataclasses.fields(cls))
    elif issubclass(cls, BaseModel):
        names = {name for name in names if not name.startswith("model_")} | set(cls.model_fields)
    return sorted(name for name in names if not name.startswith("_"))


def template_variables():
    """Every name that a template gets as the specimens are written, and what it leads to."""
    from bot.letters.specimens import specimen_office, specimens

    found, seen, render = set(), {}, jinja2.Template.render

    def recording(template, *arguments, **values):
        for name, value in dict(*arguments, **values).items():
            found.add(f"template {template.name or 'phrase'}: {name}")
            seen.setdefault((name, id(value)), value)
        return render(template, *arguments, **values)

    with (
        mock.patch("bot.letters.rendering.pdf.to_pdf", return_value=b"%PDF"),
        mock.patch("bot.letters.annex.maps.map_png", return_value=b""),
    ):
        with mock.patch.object(jinja2.Template, "render", recording):
            for write in specimens(specimen_office()).values():
                write("es")
        for (name, _), value in seen.items():
            found.update(_paths(f"template variable {name}", value, TEMPLATE_DEPTH - 1))
    found.update(f"template filter {name}" for name in templates.environment("es").filters)
    return found


def _paths(path, value, depth):
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple) and not hasattr(value, "_fields"):
        yield from _paths(f"{path}[]", value[0], depth) if value else ()
    elif depth and not isinstance(value, enum.Enum):
        names = _attributes(type(value))
        names += [n for n in getattr(value, "__dict__", ()) if names and not n.startswith("_")]
        for name in set(names):
            yield f"{path}.{name}"
            # A property may not apply to this letter.
            with suppress(KeyError, ValueError):
                yield from _paths(f"{path}.{name}", getattr(value, name), depth - 1)


def record(commit):
    with tempfile.TemporaryDirectory() as folder:
        lines = {*commands(), *settings(), *python_names(), *template_variables()}
        lines.update(json_keys(Office(Path(folder))))
    (RELEASES / f"{commit}.txt").write_text("\n".join(sorted(lines)) + "\n", encoding="utf-8")
    with zipfile.ZipFile(
        RELEASES / f"{commit}-templates.zip", "w", zipfile.ZIP_DEFLATED
    ) as archive:
        for folder in ("es", "pt", "shared"):
            for path in sorted((ROOT / "templates" / folder).rglob("*.*")):
                archive.write(path, path.relative_to(ROOT))


if __name__ == "__main__":
    record(sys.argv[1])
