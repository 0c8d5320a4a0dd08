"""Any letter of a case, in its reader's language."""

from collections.abc import Sequence

from bot.letters.case.context import LetterContext
from bot.letters.case.external import reader_language, render_external
from bot.letters.case.news import render_news
from bot.letters.case.staff import CARRY_THE_STUDY
from bot.letters.contents import CaseLetter, Office, Rendered
from bot.letters.rendering.renderer import Renderer, write
from bot.procedure.facts import Letter
from bot.procedure.terms import Audience, Kind
from config.countries import Language


def write_letter(office: Office, source: CaseLetter, language: Language | None = None) -> Rendered:
    """Write one letter of a case. `language` is for previews: a real letter is in its reader's."""
    letter = source.case.postings[source.entry].letter
    if letter.to is Audience.STAFF:
        return write_news(office, [source], language)

    def compose(renderer: Renderer) -> Rendered:
        return render_external(LetterContext.of(renderer, source))

    return write(office, language or reader_language(office, source.case, letter), compose)


def write_news(
    office: Office, sources: Sequence[CaseLetter], language: Language | None = None
) -> Rendered:
    """Write some letters to staff of one case, oldest first, as one mail."""

    def compose(renderer: Renderer) -> Rendered:
        return render_news([LetterContext.of(renderer, source) for source in sources])

    return write(office, language or office.settings.desk.language, compose)


def may_draw_maps(letter: Letter) -> bool:
    """Say whether a letter may carry maps.

    Such a letter takes seconds to write, where the others take hundredths.
    """
    if letter.to is Audience.STAFF:
        return letter.topic in CARRY_THE_STUDY or letter.kind is Kind.STAFF_CONFIRMATION
    return letter.kind in (Kind.OPPOSITION, Kind.INTERVENTION_REQUEST)
