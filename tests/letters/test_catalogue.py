"""Every kind and topic, in both languages."""

import re
import subprocess
import sys
from dataclasses import replace

import pytest

import templates
from bot.letters import write_letter
from bot.letters.specimens import case_letters, specimens
from bot.procedure.agenda import Chore, Duty, Stage
from bot.procedure.held_mail import Hold
from bot.procedure.terms import Direction, Doubt, Kind, Outcome, Topic, Verdict
from tests.letters.shelf import OFFICE, pdf_of, stored

SOURCES = case_letters(OFFICE)
OTHERS = {name: write for name, write in specimens(OFFICE).items() if name not in SOURCES}
LANGUAGES = ("es", "pt")
# Words that only one of the two languages has.
FOREIGN = {
    "es": r"\b(não|prazo|prestadoras?|item|solicitação|uma)\b",
    "pt": r"\b(plazo|prestador|numeral|solicitud|expediente|una|el)\b",
}


def assert_is_finished(rendered, language, *, shows_a_draft=False):
    assert (rendered.language, rendered.faults) == (language, ())
    for text in (rendered.subject, rendered.text):
        assert not re.search(r"\bNone\b|\{\{|\{%|&\w+;|\w\.\.|\w [.,](?!\d)", text)
        # A draft is shown as it would leave, in its reader's language.
        own_words = (
            re.sub(r"(?s)\n(Borrador|Minuta): .*?\n- Confirmar", "", text)
            if shows_a_draft
            else text
        )
        assert not re.search(FOREIGN[language], own_words)


def test_the_specimens_cover_every_kind_and_topic():
    letters = [source.case.postings[source.entry].letter for source in SOURCES.values()]
    assert {letter.kind for letter in letters} == set(Kind)
    assert {letter.topic for letter in letters} == {*Topic, None}


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", SOURCES)
def test_a_letter_of_a_case_is_written_whole(name, language):
    source = replace(SOURCES[name], load=stored)
    rendered = write_letter(OFFICE, source, language)
    assert_is_finished(rendered, language, shows_a_draft=name.startswith("staff-confirmation"))
    assert source.case.ref in rendered.subject
    if source.number:
        first_page = pdf_of(rendered).pages[0].extract_text()
        assert source.number in first_page
        assert source.case.postings[source.entry].clause in first_page
        assert re.search("[Aa]tentamente|Atenciosamente", first_page), "it takes a second page"
    else:
        assert rendered.text.count(source.token) == 1


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", OTHERS)
def test_a_mail_without_a_case_is_written_whole(name, language):
    assert_is_finished(OTHERS[name](language), language)


def keys_of(table, prefix=""):
    for key, value in table.items():
        yield from keys_of(value, f"{prefix}{key}.") if isinstance(value, dict) else [prefix + key]


@pytest.mark.parametrize("catalogue", ["terms", "buttons", "letters", "staff", "mails"])
def test_both_languages_have_the_same_phrases(catalogue):
    spanish, portuguese = (set(keys_of(templates.phrases(each, catalogue))) for each in LANGUAGES)
    assert spanish == portuguese != set()


@pytest.mark.parametrize(
    ("table", "members"),
    [
        ("states", [*Stage, *Outcome]),
        ("duties", Duty),
        ("chores", Chore),
        ("doubts", Doubt),
        ("holds", Hold),
        ("verdicts", Verdict),
        ("directions", Direction),
        ("kinds", Kind),
    ],
)
def test_every_term_of_the_procedure_has_a_name(table, members):
    assert set(members) <= set(templates.phrases("es", "terms")[table])


def test_importing_the_letters_loads_no_typesetter():
    check = "import sys, bot.letters; print({'weasyprint', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", check], text=True) == "set()\n"
