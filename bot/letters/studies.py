"""A study or a screening as a document of its own, outside any letter."""

from bot.letters import annex
from bot.letters.contents import Office
from bot.letters.pen import Pen, write
from bot.study import Screening, Study
from config.countries import Language


def write_annex(office: Office, result: Study | Screening, language: Language) -> bytes:
    """As a PDF on the desk's letterhead."""

    def compose(pen: Pen) -> bytes:
        return pen.pdf(pen.render("study-page.html", ref=None, annexes=[annex_of(pen, result)]))

    return write(office, language, compose)


def annex_of(pen: Pen, result: Study | Screening) -> str:
    if isinstance(result, Study):
        return annex.annex_html(result, pen.language, pen.overrides)
    return annex.screening_html(result, pen.language, pen.overrides)
