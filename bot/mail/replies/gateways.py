"""Remove what a security gateway puts before a subject and above a body.

The patterns are matched against text in lower case and without accents.
"""

import re
from itertools import pairwise

from bot.mail.replies.objections import objects
from bot.mail.replies.signatures import reads_like_a_condition
from bot.mail.text import folded

_LABEL = r"(?:(?:correo|e-?mail|mensa(?:je|gem)|reme?i?tente) )?(?:ext|extern[oa]l?|spam)"
_LABEL += r"(?: (?:e-?mail|sender))?"
_TAGS = re.compile(rf"(?i)^(?:\s*(?:[\[(*]+ ?{_LABEL} ?[\])*]+:?|{_LABEL} ?:))+\s*")
_MAIL = r"\b(correos?|e-?mails?|mensa(je|gem)|message|reme?i?tente|sender)\b"
_OUTSIDE = (
    r"\b(extern[oa]l?|(fuera|fora|outside|exterior)( \w+){0,3} "
    r"(empresa|organi[sz]a|compan|institu|corpora|red\b|rede\b|dominio))"
)
_BANNER = re.compile(
    rf"{_MAIL}.{{0,80}}{_OUTSIDE}|{_OUTSIDE}.{{0,20}}{_MAIL}"
    r"|no suele recibir|nao costuma receber|don.t often get"
)
_ADVICE = re.compile(
    r"\b(cli(c|ck|que|car)|links?|enlaces?|vinculos?|phishing|reme?i?tente|sender|saiba por)\b"
)
_CAUTION = re.compile(
    r"\b(atenc(ion|ao)|cuidado|precauc|aviso|advertenc|alerta|caution|warning|phishing|segur"
    r"|sospech|suspeit|virus|clas+ifica|confidencial|extern)"
)
_MOST_LINES = 8
_WRAPPED_AT_LEAST = 50  # characters


def without_tags(subject: str) -> str:
    return _TAGS.sub("", subject)


def without_banner(text: str) -> str:
    """Remove the warnings that open a text, as far as they are beyond doubt."""
    lines = without_tags(text).strip().split("\n")
    while length := _banner_length(lines[:_MOST_LINES]):
        lines = "\n".join(lines[length:]).strip().split("\n")
    return "\n".join(lines)


def may_be_a_banner(paragraph: str) -> bool:
    plain = folded(paragraph)
    is_a_warning = _CAUTION.search(plain) and (re.search(_MAIL, plain) or _ADVICE.search(plain))
    return bool(is_a_warning) and not reads_like_a_condition(paragraph)


def _banner_length(lines: list[str]) -> int:
    length = 1
    for before, line in pairwise(lines):
        is_unfinished = len(before) >= _WRAPPED_AT_LEAST and before.rstrip()[-1] not in ".!:"
        if not (_ADVICE.search(folded(line)) or (is_unfinished and line[:1].islower())):
            break
        length += 1
    banner = " ".join(lines[:length])
    is_ours_to_read = objects(banner) or reads_like_a_condition(banner)
    return length if _BANNER.search(folded(banner)) and not is_ours_to_read else 0
