"""Every package that we import is declared, and does not merely come with another."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions

from tests.paths import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
SOURCE = ("bot", "config", "forms", "propagation", "templates")


def normalised(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def undeclared(folders, requirements):
    modules = set()
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                modules.add(node.module)
    foreign = {name.partition(".")[0] for name in modules} - {*SOURCE, *folders, "_typeshed"}
    declared, providers = set(map(normalised, requirements)), packages_distributions()
    return sorted(
        name
        for name in foreign - sys.stdlib_module_names
        if not declared.intersection(map(normalised, providers.get(name, ())))
    )


def test_the_source_imports_only_its_dependencies():
    assert undeclared(SOURCE, PROJECT["dependencies"]) == []


def test_the_tests_import_only_those_and_the_dev_extra():
    requirements = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["dev"]]
    assert undeclared(["tests"], requirements) == []
