"""A study or a screening as a document of its own, outside any letter."""

from bot.letters import annex
from bot.letters.contents import Office
from bot.letters.rendering.renderer import Renderer, write
from bot.study import Screening, Study
from config.countries import Language


def write_annex(office: Office, result: Study | Screening, language: Language) -> bytes:
    """Write a study or a screening as a PDF on the desk's letterhead."""

    def compose(renderer: Renderer) -> bytes:
        return renderer.pdf(
            renderer.render("study-page.html", ref=None, annexes=[annex_of(renderer, result)])
        )

    return write(office, language, compose)


def annex_of(renderer: Renderer, result: Study | Screening) -> str:
    if isinstance(result, Study):
        return annex.annex_html(result, renderer.language, renderer.overrides)
    return annex.screening_html(result, renderer.language, renderer.overrides)
