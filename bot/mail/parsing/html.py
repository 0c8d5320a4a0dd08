"""The text of an HTML body, with its quotations marked as plain-text mail marks them."""

import re
from html import unescape

from bot.mail.parsing.links import leads_to_a_file

# A pattern rather than html.parser, which takes quadratic time on unclosed tags.
TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<hidden>style|script|title|xml)\b.*?(?:</(?P=hidden)\s*>|\Z)"
    r"|<[!?][^<>]*+>|<(?P<closing>/?)(?P<tag>[a-z][\w:]*+)(?P<attributes>[^<>]*+)>"
    r"|(?P<text><?[^<]*+)",
    re.IGNORECASE | re.DOTALL,
)
BLOCKS = re.compile(r"p|div|br|hr|tr|li|h[1-6]|table|pre|blockquote")
# Outlook and Yahoo open the quoted mail with these, and put nothing of the writer's below.
QUOTED_FROM_HERE = re.compile(r"divrplyfwdmsg|yahoo_quoted")
LINK = re.compile(r"\bhref\s*=\s*[\"']?(https?://[^\s\"']+)", re.IGNORECASE)
ORIGINAL_MARK = "-----Original Message-----"
ENDLESS_NUMBER = re.compile(r"&#[xX]?[0-9a-fA-F]{9,}")  # `unescape` raises on these


def html_to_text(html: str) -> str:
    page = _Page()
    for token in TOKEN.finditer(html):
        if token["text"]:
            page.write(unescape(ENDLESS_NUMBER.sub("", token["text"])))
        elif token["tag"]:
            page.meet(token["tag"].lower(), token["attributes"].lower(), bool(token["closing"]))
            link = LINK.search(token["attributes"])
            if link and leads_to_a_file(url := unescape(ENDLESS_NUMBER.sub("", link[1]))):
                page.write(f" {url} ")  # or only the link's label would be left of the file
    page.end_line()
    return "\n".join(page.lines)


class _Page:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self._pieces: list[str] = []
        self._quoted = [False]  # for the page, then for each open blockquote
        self._preformatted = False

    def write(self, text: str) -> None:
        first, *others = text.split("\n") if self._preformatted else [text]
        self._pieces.append(first)
        for line in others:
            self.end_line()
            self._pieces.append(line)

    def meet(self, tag: str, attributes: str, closing: bool) -> None:
        if BLOCKS.fullmatch(tag):
            self.end_line()
        if tag in ("td", "th"):
            self._pieces.append(" ")
        elif tag == "pre":
            self._preformatted = not closing
        elif tag == "blockquote" and not closing:
            self._quoted.append(self._quoted[-1] or not _is_mere_indent(attributes))
        elif tag == "blockquote" and len(self._quoted) > 1:
            self._quoted.pop()
        elif QUOTED_FROM_HERE.search(attributes):
            self._pieces.append(ORIGINAL_MARK)
            self.end_line()

    def end_line(self) -> None:
        if line := " ".join("".join(self._pieces).split()):
            self.lines.append(f"> {line}" if self._quoted[-1] else line)
        self._pieces.clear()


def _is_mere_indent(attributes: str) -> bool:
    """Say whether a blockquote only indents, and quotes nothing.

    Editors indent the writer's own words, such as conditions, with a blockquote too.
    """
    return "margin" in attributes and not re.search("cite|quote|solid", attributes)
