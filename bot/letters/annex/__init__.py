"""A study or a screening for people to read: sentences, the annex with its map, and GIS files.

Matplotlib and Shapely are imported only when a map or an export is made.
"""

from bot.letters.annex.exports import geojson, kml
from bot.letters.annex.pages import annex_html, screening_html
from bot.letters.annex.wording import (
    describe_advice,
    describe_conflict,
    describe_costs,
    describe_line_field,
    describe_note,
    describe_screening,
    describe_suggestion,
    describe_verdict,
)

__all__ = [
    "annex_html",
    "describe_advice",
    "describe_conflict",
    "describe_costs",
    "describe_line_field",
    "describe_note",
    "describe_screening",
    "describe_suggestion",
    "describe_verdict",
    "geojson",
    "kml",
    "screening_html",
]
