"""The manual's commands run, and what it names exists.

Blocks marked `sh` are run. Those marked `bash` need root, Docker or make, and are only read.
"""

import re
import shlex
import tomllib
from functools import partial

import pytest
import typer

from bot.cli import app
from bot.demo.story import write_samples
from config.settings import Settings
from tests.paths import ROOT
from tests.study.sites import with_rules

MARCH = "2026-03-02T10:00"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The second page goes on with the desk that the first has made.
SESSIONS = [("running.md", "operations.md"), ("form.md",), ("letters.md",), ("propagation.md",)]


def read(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(text, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


@pytest.mark.parametrize("pages", SESSIONS, ids=lambda pages: pages[0])
def test_the_commands_run(pages, office, tmp_path, monkeypatch):
    here = tmp_path / "reader"
    (here / "demo-output").mkdir(parents=True)
    write_samples(here / "demo-output")
    (here / "tests").symlink_to(ROOT / "tests")
    monkeypatch.chdir(here)
    script = "".join(block for page in pages for block in blocks(read(page), "sh"))
    for line in script.replace("\\\n", "").splitlines():
        words = shlex.split(line, comments=True)
        variables = dict([words.pop(0).split("=")] if "=" in words[0] else [])
        monkeypatch.setattr(office, "environment", partial(dict, variables, COORDBOT_NOW=MARCH))
        assert words[0] == "coordbot"
        result = office.cli(*words[1:])
        assert result.code == 0 or f"{result.code} if" in line, f"{line}\n{result.err}"


def test_no_page_with_commands_is_left_out():
    with_commands = {page.name for page in PAGES if blocks(page.read_text(encoding="utf-8"), "sh")}
    assert with_commands == {page for pages in SESSIONS for page in pages}


def test_every_command_that_a_page_a_letter_or_a_message_names_exists():
    sources = [*PAGES, *(ROOT / "templates").glob("[ep]*/**/*.*ml"), *(ROOT / "bot").rglob("*.py")]
    text = "\n".join(path.read_text(encoding="utf-8") for path in sources)
    mentions = set(re.findall(r"[`«“]coordbot ([^`»”\n]+)", text))
    assert len(mentions) > 50
    for mention in mentions:
        command, words = typer.main.get_command(app), mention.split()
        while words and hasattr(command, "commands") and not words[0].startswith("-"):
            assert words[0] in command.commands, mention
            command = command.commands[words.pop(0)]
        options = {"--help", *(name for option in command.params for name in option.opts)}
        assert {word for word in words if word.startswith("--")} <= options, mention


def test_every_command_is_in_the_reference():
    reference = read("commands.md")
    for name, command in typer.main.get_command(app).commands.items():
        assert f"coordbot {name}" in reference
        for inner in getattr(command, "commands", ()):
            assert f"coordbot {name} {inner}" in reference or f"`{inner}`" in reference


def test_every_setting_is_described_and_every_example_is_valid():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    schema = Settings.model_json_schema()
    keys = {key for table in schema["$defs"].values() for key in table.get("properties", ())}
    assert [key for key in keys if not re.search(rf"`{key}`|^{key} =", manual, re.MULTILINE)] == []
    whole = tomllib.loads(blocks(read("settings.md"), "toml")[0])
    for example in map(tomllib.loads, blocks(manual, "toml")):
        if "agreements" in example.get("study", ()):
            with_rules(agreements=example["study"]["agreements"])
        elif example.keys() <= Settings.model_fields.keys():
            Settings.model_validate(whole | example)


def test_each_clause_of_section_4_is_mapped_to_tests_that_exist():
    page = read("clauses.md")
    counts = {"4.1": 4, "4.2": 1, "4.3": 3, "4.4": 14, "4.5": 2, "4.6": 1, "4.7": 3}
    for section, count in counts.items():
        assert all(re.search(rf"(?m)^\| {section}\.{n}\b", page) for n in range(1, count + 1))
    tests = "".join(
        path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("test_*.py")
    )
    assert [name for name in re.findall(r"`(test_\w+)`", page) if f"def {name}(" not in tests] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    links = re.findall(r'\]\((?!http|#)([^)#]+)|src="([^"]+)"', page.read_text(encoding="utf-8"))
    assert [link for link in map("".join, links) if not (page.parent / link).exists()] == []


def test_the_compose_file_passes_on_each_secret_that_the_mail_page_names():
    named = set(re.findall(r'_env = "(\w+)"', read("mail.md")))
    passed = set(re.findall(r"(\w+): \$\{", (ROOT / "deploy" / "compose.yaml").read_text()))
    assert named
    assert named <= passed


@pytest.mark.parametrize(("page", "language"), [("equipo-es.md", "es"), ("equipe-pt.md", "pt")])
def test_staffs_guide_calls_pages_and_buttons_by_their_names(page, language):
    catalogues = (ROOT / "templates" / language).glob("*.toml")
    names = "".join(path.read_text(encoding="utf-8") for path in catalogues)
    named = [name.rstrip(".") for name in re.findall(r"(?<!\n\n)\*\*(\w[^*]+)\*\*", read(page))]
    assert len(named) > 20
    assert [name for name in named if f'"{name}"' not in names and not name.isupper()] == []
