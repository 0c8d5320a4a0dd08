"""A numbered letter: the PDF, and the mail that carries it and repeats its text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from markupsafe import Markup

from bot.letters.contents import Enclosure, Rendered
from bot.letters.parts.buttons import Button
from bot.letters.parts.stations import Stations
from bot.letters.rendering import enclosures
from bot.letters.rendering.renderer import Renderer
from config.operators import Operator


@dataclass(frozen=True, kw_only=True)
class Heading:
    number: str
    issued_on: date
    title: str
    addressee: Operator | None  # None for our administration
    ref: str | None = None
    their_ref: str | None = None
    stations: Stations
    clause: str | None
    rulebook: str
    is_urgent: bool = False


@dataclass(frozen=True, kw_only=True)
class NumberedLetter:
    heading: Heading
    kind: str  # its text is letters/<kind>.html
    names: Mapping[str, object]
    annexes: Sequence[str] = ()  # as HTML
    files: Sequence[Enclosure] = ()
    answers: Sequence[Button] = ()
    last_words: str = ""  # a paragraph to follow the text, whoever's template that is


def body_of(renderer: Renderer, kind: str, names: Mapping[str, object]) -> Markup:
    return Markup(renderer.render(f"letters/{kind}.html", **names))


def subject_of(renderer: Renderer, heading: Heading) -> str:
    return renderer.say("letters.subject", heading=heading)


def render_numbered(renderer: Renderer, numbered: NumberedLetter) -> Rendered:
    body = body_of(renderer, numbered.kind, {**numbered.names, "has_annex": bool(numbered.annexes)})
    body += Markup("<p>{}</p>").format(numbered.last_words) if numbered.last_words else ""
    names = {**vars(numbered), "body": body}
    page = renderer.render("letter-page.html", **names)
    pdf = enclosures.document(renderer, "letter", numbered.heading.number, page)
    mail = renderer.render("letter-mail.html", **names)
    return renderer.mail(subject_of(renderer, numbered.heading), mail, [pdf, *numbered.files])
