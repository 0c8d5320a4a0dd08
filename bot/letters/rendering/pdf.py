"""HTML to PDF/A, in the shipped fonts. A document can fetch nothing from disk or the network."""

import re
import threading
import time
from collections.abc import Sequence
from functools import lru_cache

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher

from templates import SHIPPED

_VARIANT = "pdf/a-2b"
_FONTS = SHIPPED / "fonts" / "fonts.css"
# WeasyPrint copies the fonts to a temporary folder, which a host clears out after some days.
_FONTS_LAST_S = 3600
_MOST_THREADS = 4


def to_pdf(html: str, styles: Sequence[str]) -> bytes:
    return _printer(threading.get_ident(), time.time() // _FONTS_LAST_S).print(html, styles)


class _Printer:
    """A PDF printer that keeps its fonts and style sheets.

    They cost more to set up than a letter does to print. Threads must not share one.
    """

    def __init__(self) -> None:
        self._fonts = FontConfiguration()
        CSS(filename=_FONTS, font_config=self._fonts)  # parsing it installs them
        self._fetcher = URLFetcher(allowed_protocols={"data"})
        self._sheets: dict[str, CSS] = {}

    def print(self, html: str, styles: Sequence[str]) -> bytes:
        document = HTML(string=_without_trailing_spaces(html), url_fetcher=self._fetcher)
        sheets = [self._parsed(style) for style in styles]
        pdf: bytes = document.write_pdf(
            font_config=self._fonts, stylesheets=sheets, pdf_variant=_VARIANT
        )
        return pdf

    def _parsed(self, style: str) -> CSS:
        if style not in self._sheets:
            sheet = CSS(string=style, font_config=self._fonts, url_fetcher=self._fetcher)
            self._sheets[style] = sheet
        return self._sheets[style]


def _without_trailing_spaces(html: str) -> str:
    """Move the spaces that end a run of text to after the tag that follows.

    When a run of text fits its line but for a last space, WeasyPrint prints one word alone.
    """
    return re.sub(r"(?<!\s)\s+(<b>|</p>|</li>)", r"\1 ", str(html))


@lru_cache(maxsize=_MOST_THREADS)
def _printer(_thread: int, _period: float) -> _Printer:
    return _Printer()
