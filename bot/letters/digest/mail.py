"""The digest as one mail with its three enclosures."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from bot.letters.contents import Enclosure, Office, Rendered, Week
from bot.letters.digest.calendar import write_calendar
from bot.letters.digest.outline import Outline, outline, shortened
from bot.letters.digest.selection import Selection, select
from bot.letters.digest.workbook import write_workbook
from bot.letters.rendering.renderer import Renderer, write

_MOST_BYTES = 102_000
_CONTENT_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ics": "text/calendar; charset=utf-8; method=PUBLISH",
}


def write_digest(office: Office, week: Week) -> Rendered:
    selection = select(week)
    return write(
        office, office.settings.desk.language, lambda renderer: _mail(renderer, week, selection)
    )


def _mail(renderer: Renderer, week: Week, selection: Selection) -> Rendered:
    digest = outline(renderer, week, selection)
    page = renderer.render("digest-page.html", digest=digest)
    html = _body(renderer, digest)
    mail = renderer.mail(digest.subject, html, _enclosures(renderer, week, selection, page))
    return replace(mail, text="\n".join(digest.quiet) + "\n") if digest.quiet else mail


def _body(renderer: Renderer, digest: Outline) -> str:
    """Render the mail's body, with as many rows as Gmail shows without cutting it off."""
    while True:
        html = renderer.render("digest.html", digest=digest)
        if len(html.encode()) < _MOST_BYTES or all(len(s.rows) <= 1 for s in digest.sections):
            return html
        digest = shortened(digest)


def _enclosures(
    renderer: Renderer, week: Week, selection: Selection, page: str
) -> Iterator[Enclosure]:
    writers: dict[str, Callable[[], bytes]] = {
        "pdf": lambda: renderer.pdf(page),
        "xlsx": lambda: write_workbook(renderer, week),
        "ics": lambda: write_calendar(renderer, week, selection.dues),
    }
    for suffix, writer in writers.items():
        name = renderer.say(f"digest.files.{suffix}", today=selection.today)
        with renderer.doing_without(name):
            yield Enclosure(name, writer(), _CONTENT_TYPES[suffix])
