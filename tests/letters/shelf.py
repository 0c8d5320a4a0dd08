"""Letters of paper cases, and ways to read them."""

import html
import io
import re
from dataclasses import replace
from functools import cache
from urllib.parse import parse_qs, urlsplit

from pypdf import PdfReader

from bot.letters import write_letter
from bot.letters.contents import CaseLetter
from bot.letters.parts.commands import read_command
from bot.letters.specimens import Cast, specimen_office
from bot.procedure import replay
from bot.study import Screening, Study

OFFICE = specimen_office("es")
CAST = Cast.of(OFFICE)
TOKEN = "secret0token0123"


@cache
def stored(name):
    """The specimens' real study and screening, without the maps that take most of the time."""
    if model := {"study": Study, "screening": Screening}.get(name):
        result = model.model_validate_json(CAST.load(name))
        return result.model_copy(update={"drawings": ()}).model_dump_json().encode()
    return CAST.load(name)


def source_of(paper, entry_number, load=stored, original=None):
    """As the service hands it over: the case as it stood at the end of the letter's decision."""
    decision = paper.history[entry_number - 1].decision
    case = replay([entry for entry in paper.history if entry.decision <= decision])
    is_internal = case.postings[entry_number].letter.to == "staff"
    number, token = (None, TOKEN) if is_internal else ("0007/2026", None)
    return CaseLetter(case, entry_number, number, token, load, original)


def written(paper, name, office=OFFICE, **details):
    """The latest letter of a kind, or of a "kind:topic"."""
    kind, _, topic = name.partition(":")
    postings = [
        posting
        for posting in paper.case.postings.values()
        if posting.letter.kind == kind and topic in ("", posting.letter.topic)
    ]
    return write_letter(office, source_of(paper, postings[-1].entry, **details))


def office_with(folder=None, **tables):
    """`office_with(desk={"rehearsal": True})` changes those keys of those tables."""
    settings = OFFICE.settings
    changed = {name: getattr(settings, name).model_copy(update=t) for name, t in tables.items()}
    return replace(
        OFFICE, settings=settings.model_copy(update=changed), folder=folder or OFFICE.folder
    )


def pdf_of(rendered):
    return PdfReader(io.BytesIO(rendered.enclosures[0].content))


def printed(rendered):
    return " ".join(" ".join(page.extract_text() for page in pdf_of(rendered).pages).split())


def mailtos(rendered):
    """The subject and the body of the mail that each button opens."""
    links = (html.unescape(link) for link in re.findall(r'href="(mailto:[^"]+)"', rendered.html))
    queries = (parse_qs(urlsplit(link).query) for link in links)
    return [(query["subject"][0], query["body"][0]) for query in queries]


def commands(rendered):
    return [read_command(subject) for subject, _ in mailtos(rendered)]


def verbs(rendered):
    return [command.verb for command in commands(rendered)]
