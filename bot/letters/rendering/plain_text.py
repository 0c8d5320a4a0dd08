"""The text body of a mail, from the HTML one that we wrote.

An element with `data-plain` is replaced by that text: a button, by its command.
"""

import re
from html.parser import HTMLParser

_PARAGRAPHS = {"p", "h1", "h2", "h3", "ul", "ol", "table", "blockquote", "div", "section", "hr"}
_STARTS = {"li": "\n- ", "tr": "\n", "br": "\n", "td": " ", "th": " "}
_UNSEEN = {"head", "style"}


def plain_text(html: str) -> str:
    reader = _Reader()
    reader.feed(html)
    return _tidied(reader.parts) + "\n"


def _tidied(parts: list[str]) -> str:
    lines = (re.sub(" +", " ", line).strip() for line in "".join(parts).split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []
        self._skipping: list[str] = []  # the skipped element, and those of its name inside it
        self._quote_starts: list[int] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        replacement = dict(attrs).get("data-plain")
        if self._skipping:
            self._skipping += [tag] if tag == self._skipping[0] else []
        elif replacement is not None or tag in _UNSEEN:
            self._skipping.append(tag)
            self.parts.append(f"\n{replacement}" if replacement else "")
        else:
            self.parts.append("\n\n" if tag in _PARAGRAPHS else _STARTS.get(tag, ""))
            self._quote_starts += [len(self.parts)] if tag == "blockquote" else []

    def handle_endtag(self, tag: str) -> None:
        if self._skipping:
            if tag == self._skipping[0]:
                self._skipping.pop()
            return
        if tag == "blockquote" and self._quote_starts:
            start = self._quote_starts.pop()
            lines = _tidied(self.parts[start:]).split("\n")
            self.parts[start:] = ["\n".join(f"| {line}" for line in lines)]
        if tag in _PARAGRAPHS:
            self.parts.append("\n\n")

    def handle_data(self, data: str) -> None:
        if not self._skipping:
            self.parts.append(re.sub(r"[ \t\r\n]+", " ", data))
