"""The annex as HTML: a section with its own styles and its maps inside it, to go in any letter."""

import base64
from functools import partial
from pathlib import Path

from markupsafe import Markup

import templates
from bot.letters.annex import wording
from bot.study.results import Result, Screening, Study

_MOST_MAPS = 6


def annex_html(study: Study, language: str, overrides: Path | None = None) -> Markup:
    """It names no station of the register but those in conflict, so the other side may read it."""
    return _render("annex-study.html", study, language, overrides)


def screening_html(screening: Screening, language: str, overrides: Path | None = None) -> Markup:
    return _render("annex-screening.html", screening, language, overrides)


def _render(name: str, result: Result, language: str, overrides: Path | None) -> Markup:
    from bot.letters.annex.maps import map_png

    maps = [map_png(result, drawing, language) for drawing in result.drawings[:_MOST_MAPS]]
    template = templates.environment(language, overrides).get_template(name)
    return Markup(
        template.render(
            result=result,
            maps=[f"data:image/png;base64,{base64.b64encode(png).decode()}" for png in maps],
            say=partial(wording.say, language),
            wording=wording,
        )
    )
