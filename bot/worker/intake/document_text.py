"""Read the text of attached documents, in a child process, to see which cases they name."""

import io
import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from html import unescape

from bot.mail.text import decode
from config.processes import ChildProcess

_IN_CHILD_PROCESS = ChildProcess(seconds=20, memory_mb=1024)
_MOST_PAGES = 40
_MOST_CHARACTERS = 100_000  # of each file
_MOST_MARKUP_BYTES = 8 * 2**20
_PACKED_TEXT = {".docx": "word/document.xml", ".odt": "content.xml"}
_PLAIN_TEXT = (".txt", ".htm", ".html", ".rtf")


def text_of_documents(files: Sequence[tuple[str, bytes]]) -> str:
    """Return the text of PDFs and word processors' files. Raises `Overwhelmed` for a bomb."""
    suffixes = (*_PACKED_TEXT, *_PLAIN_TEXT)
    readable = [(n, data) for n, data in files if _is_pdf(data) or n.lower().endswith(suffixes)]
    return _IN_CHILD_PROCESS(_read_all, readable) if readable else ""


def _read_all(files: Sequence[tuple[str, bytes]]) -> str:
    texts = []
    for name, data in files:
        # A damaged file has no text, like a scan. Libraries raise all sorts of errors for one.
        with suppress(Exception):
            texts.append(_read(name.lower(), data)[:_MOST_CHARACTERS])
    return "\n".join(texts)


def _read(name: str, data: bytes) -> str:
    if _is_pdf(data):
        import logging

        from pypdf import PdfReader

        logging.getLogger("pypdf").setLevel(logging.CRITICAL)
        pages = PdfReader(io.BytesIO(data)).pages[:_MOST_PAGES]
        return "\n".join(page.extract_text() for page in pages)
    if member := _PACKED_TEXT.get(name[name.rfind(".") :]):
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(member) as file:
            data = file.read(_MOST_MARKUP_BYTES)
    text = decode(data[:_MOST_MARKUP_BYTES])
    # Word cuts a word into runs wherever it was edited, so only a paragraph's end parts words.
    return unescape(
        re.sub(r"<[^<>]*>", "", re.sub(r"</(\w+:)?p>|<(w:)?(br|tab)\b[^<>]*>", " ", text))
    )


def _is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]
