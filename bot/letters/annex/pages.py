"""The annex as HTML: a section with its own styles and its maps inside it, to go in any letter."""

import base64
from functools import partial
from pathlib import Path

from markupsafe import Markup

import templates
from bot.letters.annex import wording
from bot.study.results import Inputs, Result, Screening, Study

# A request in a twin city can be in conflict with hundreds of sectors. The exports have them all.
_MOST_MAPS, _MOST_ROWS, _MOST_EXISTING, _MOST_SCREENED = 6, 20, 10, 120


def annex_html(study: Study, language: str, overrides: Path | None = None) -> Markup:
    """Render a study's annex as HTML.

    It names no station of the register but those in a failure, so the other side may read it.
    """
    return _render("annex-study.html", study, language, overrides)


def screening_html(screening: Screening, language: str, overrides: Path | None = None) -> Markup:
    return _render("annex-screening.html", screening, language, overrides)


def _render(name: str, result: Result, language: str, overrides: Path | None) -> Markup:
    from bot.letters.annex.maps import map_png
    from bot.letters.annex.prediction_maps import prediction_png

    drawings = result.drawings[:_MOST_MAPS]
    fields = result.line_fields if isinstance(result, Study) else ()
    template = templates.environment(language, overrides).get_template(name)
    return Markup(
        template.render(
            result=result,
            most_rows=_MOST_ROWS,
            most_sectors=_MOST_SCREENED,
            stations=_tabled(result),
            most_existing=_MOST_EXISTING,
            line_fields={f.station: f for f in sorted(fields, key=lambda f: f.field_dbuvm)},
            maps=[inline_png(map_png(result, each, language)) for each in drawings],
            predictions=[
                (each, inline_png(prediction_png(result, each, language)))
                for each in drawings
                if each.level
            ],
            say=partial(wording.say, language),
            wording=wording,
        )
    )


def inline_png(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"


def _tabled(result: Result) -> list[Inputs]:
    """Choose the stations that the table lists.

    It takes up to `_MOST_ROWS` of each role, and first those that the worst conflicts name.
    """
    named = [label for c in result.conflicts for label in (c.station, *c.interferers[:1])]
    rank = {label: place for place, label in enumerate(dict.fromkeys(named))}
    by_rank = sorted(result.stations, key=lambda station: rank.get(station.label, len(rank)))
    kept = {
        station.label
        for role in ("request", "register")
        for station in [each for each in by_rank if each.role == role][:_MOST_ROWS]
    }
    return [station for station in result.stations if station.label in kept]
