"""A numbered letter: the PDF, and the mail that carries it and repeats its text."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from markupsafe import Markup

from bot.letters import enclosures
from bot.letters.buttons import Button
from bot.letters.contents import Enclosure, Rendered
from bot.letters.pen import Pen
from bot.letters.stations import Stations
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
class Formal:
    heading: Heading
    kind: str  # its text is letters/<kind>.html
    names: Mapping[str, object]
    annexes: Sequence[str] = ()  # as HTML
    files: Sequence[Enclosure] = ()
    answers: Sequence[Button] = ()


def body_of(pen: Pen, kind: str, names: Mapping[str, object]) -> Markup:
    return Markup(pen.render(f"letters/{kind}.html", **names))


def subject_of(pen: Pen, heading: Heading) -> str:
    return pen.say("letters.subject", heading=heading)


def render_formal(pen: Pen, formal: Formal) -> Rendered:
    body = body_of(pen, formal.kind, {**formal.names, "has_annex": bool(formal.annexes)})
    names = {**vars(formal), "body": body}
    page = pen.render("letter-page.html", **names)
    pdf = enclosures.document(pen, "letter", formal.heading.number, page)
    mail = pen.render("letter-mail.html", **names)
    return pen.mail(subject_of(pen, formal.heading), mail, [pdf, *formal.files])
