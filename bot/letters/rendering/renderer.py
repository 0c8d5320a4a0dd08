"""Render documents in one language on the desk's stationery.

Nothing a desk has broken stops a letter.
"""

import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import templates
from bot.letters.contents import Enclosure, Office, Rendered
from bot.letters.rendering.logo import logo_url
from bot.letters.rendering.plain_text import plain_text
from config.countries import Language
from config.model import UserError

OVERRIDES_FOLDER = "templates"

Written = TypeVar("Written")
_NO_PANGO = (
    "PDFs need the Pango library: on Debian or Ubuntu, run"
    " `sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0`."
)


class Renderer:
    def __init__(self, office: Office, language: Language, overrides: Path | None = None) -> None:
        self.office = office
        self.language = language
        self.faults: list[str] = []
        self.overrides = overrides
        self._environment = templates.environment(language, overrides)

    def say(self, name: str, /, **values: object) -> str:
        """Plain text, by its catalogue and key: `terms.states.agreed`."""
        catalogue, _, key = name.partition(".")
        phrase = templates.phrase_template(self.language, catalogue, key, self.overrides)
        return phrase.render(self._common | values)

    def render(self, template: str, /, **values: object) -> str:
        return self._environment.get_template(template).render(self._common | values)

    def pdf(self, html: str) -> bytes:
        """Print HTML as a PDF, styled by page.css.

        A rehearsal desk's is watermarked, whatever the HTML.
        """
        try:
            from bot.letters.rendering.pdf import to_pdf
        except OSError as error:
            raise UserError(_NO_PANGO) from error

        is_rehearsal = self.office.settings.desk.rehearsal
        sheets = ("page.css", "rehearsal.css") if is_rehearsal else ("page.css",)
        return to_pdf(html, [self.render(sheet) for sheet in sheets])

    def mail(self, subject: str, html: str, enclosures: Iterable[Enclosure] = ()) -> Rendered:
        """Make a mail from its HTML body.

        The text body is made from the HTML one, so that they cannot differ.
        """
        attached = tuple(enclosures)  # first, since making them can add to the faults
        faults = tuple(dict.fromkeys(self.faults))
        subject = " ".join(subject.split())
        return Rendered(self.language, subject, plain_text(html), html, attached, faults)

    @contextmanager
    def doing_without(self, what: str) -> Iterator[None]:
        """Note an error in the block as a fault, and carry on.

        A letter that lacks `what` is better than one that misses its deadline.
        """
        try:
            yield
        except Exception as error:
            self.faults.append(f"Written without {what}: {_cause(error)}")

    @cached_property
    def _common(self) -> dict[str, object]:
        """What every template and phrase can use."""
        settings = self.office.settings
        return {
            "desk": settings.desk,
            "policy": settings.policy,
            "stationery": settings.letters,
            "administration": settings.administration_name,
            "logo": self._logo,
            "console_link": settings.web.link,
            "say": self.say,
        }

    def _logo(self) -> str | None:
        if path := self.office.settings.letters.logo:
            with self.doing_without(f"the logo {path}"):
                return logo_url(self.office.folder / path)
        return None


def write(office: Office, language: Language, compose: Callable[[Renderer], Written]) -> Written:
    """Compose with the desk's own templates, and if that fails, with the shipped ones."""
    shipped = Renderer(office, language)
    overrides = office.folder.resolve() / OVERRIDES_FOLDER
    if overrides.is_dir():
        with shipped.doing_without("the desk's own templates"):
            return compose(Renderer(office, language, overrides))
    return compose(shipped)


def _cause(error: Exception) -> str:
    # Jinja puts a template's own file and line into the traceback.
    frames = traceback.extract_tb(error.__traceback__)
    inner = [frame for frame in frames if frame.filename.endswith((".html", ".css"))][-1:]
    place = "".join(f" ({frame.filename}, line {frame.lineno})" for frame in inner)
    return f"{type(error).__name__}: {error}{place}"
