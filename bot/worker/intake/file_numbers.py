"""Find the number under which an administration keeps a matter."""

import re

from bot.procedure.protocol import LETTER_NUMBER
from bot.worker.intake.placing import REFERENCE

_PATTERNS = (
    r"\b(EX-20\d\d-\d{5,9}(?:-+ ?-?APN-[A-Z]+#[A-Z]+)?)",  # Argentina's electronic files
    r"\b(\d{5}\.\d{6}/20\d\d-\d\d)\b",  # Brazil's
    r"(?i)\b(?:expediente|expte|exp|processo|protocolo|actuaci[oó]n)\b[ .:]*"
    r"(?:(?:electr[oó]nico|administrativo|sei|n[uú]mero|nro|n\.? ?[°ºo]?)(?![a-z])[ .:]*){0,2}"
    r"([A-Z]{0,10}[-/]?\d[\w./#-]{2,40}\w)",
)
_MOST_READ = 20_000  # characters


def file_numbers(text: str) -> list[str]:
    """List them by the most telling pattern that finds any. Our own references are none."""
    text = LETTER_NUMBER.sub("", REFERENCE.sub(_unless_official, text[:_MOST_READ]))
    found = (re.findall(pattern, text) for pattern in _PATTERNS)
    return list(dict.fromkeys(next(filter(None, found), ())))


def _unless_official(reference: re.Match[str]) -> str:
    return reference[0] if reference[0].startswith("EX") else ""
