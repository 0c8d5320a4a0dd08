"""The words by which a person answers the desk."""

import re
from dataclasses import dataclass
from enum import StrEnum
from itertools import dropwhile

from bot.mail.replies.signatures import is_only_courtesy, without_signature
from bot.mail.text import folded, one_line


class Keyword(StrEnum):
    ACKNOWLEDGE = "acknowledge"
    AGREE = "agree"
    OPPOSE = "oppose"
    INCOMPLETE = "incomplete"
    WITHDRAW = "withdraw"
    HELP = "help"  # asks for the blank form
    STATUS = "status"
    VERIFY = "verify"


SPELLINGS = {
    Keyword.ACKNOWLEDGE: (
        *("acuse", "acuse de recibo", "acuso recibo", "acusamos recibo", "recibido", "recibida"),
        "received",
        *("recebido", "recebida", "acusamos o recebimento", "confirmamos o recebimento"),
    ),
    Keyword.AGREE: ("acuerdo", "de acuerdo", "acordo", "de acordo"),
    Keyword.OPPOSE: ("oposicion", "oposicao"),
    Keyword.INCOMPLETE: ("incompleto",),
    Keyword.WITHDRAW: ("retiro", "desistencia"),
    Keyword.HELP: ("formulario", "ayuda", "ajuda"),
    Keyword.STATUS: ("estado", "situacao"),
    Keyword.VERIFY: ("verificar",),
}
ALSO_AS_SUBJECT = (Keyword.HELP, Keyword.STATUS, Keyword.VERIFY)
# Not the question mark. Asterisks are how bold type reaches plain text.
NO_PUNCTUATION = str.maketrans(dict.fromkeys(".,;:!¡*_\"'«»“”-–—", " "))
OPENING = re.compile(
    r"^((ok|hola|ola|oi|buen[oa]?s? (dias?|tardes|noches)|bom dia|boa (tarde|noite)|estimad[oa]s?"
    r"|prezad[oa]s?|car[oa]s?|senh?ores|colegas|de (mi|nuestra) (mayor )?consideracion)\b ?)+"
)
THANKS = re.compile(
    r"( (muchas gracias|gracias|(muito )?obrigad[oa]s?|grat[oa]|saludos( cordiales)?"
    r"|thanks|thank you|atentamente|atenciosamente|atte?|abs|abracos?))+$"
)
PREFIX_OR_TAG = re.compile(r"(?i)\b(res?|fwd?|rv|enc) ?:|\[[^][]*\]")
MAX_NAME_WORDS = 4


@dataclass(frozen=True)
class KeywordReply:
    keyword: Keyword
    words: str  # what is written after the keyword, up to the signature
    says_more: bool  # more than a greeting or a signature follows: maybe conditions (3.7)


def read_keyword(text: str, subject: str = "", signer: str = "") -> KeywordReply | None:
    """Find a keyword that is alone on the first line after any greeting, or is the subject."""
    lines = dropwhile(_is_salutation, text.strip().split("\n"))
    keyword, words = _keyword(next(lines, "")), "\n".join(lines)
    if keyword is None:
        keyword, words = _keyword(subject) or _check_among_tags(subject), text
        if keyword is None or keyword not in ALSO_AS_SUBJECT:
            return None
    says_more = not is_only_courtesy(words, signer)
    return KeywordReply(keyword, without_signature(words, signer), says_more)


def _keyword(line: str) -> Keyword | None:
    word = THANKS.sub("", OPENING.sub("", _plain(line))).strip()
    return next((keyword for keyword, spellings in SPELLINGS.items() if word in spellings), None)


def _check_among_tags(subject: str) -> Keyword | None:
    """Find VERIFICAR among prefixes and tags that we do not know. To miss it would send a draft."""
    return Keyword.VERIFY if _keyword(PREFIX_OR_TAG.sub(" ", subject)) is Keyword.VERIFY else None


def _is_salutation(line: str) -> bool:
    """Say whether a line is empty, or only greets somebody."""
    plain = _plain(line)
    if not OPENING.match(plain):
        return not plain
    name = line.split()[-len(OPENING.sub("", plain).split()) :] if OPENING.sub("", plain) else []
    is_name = is_only_courtesy("Saludos\n" + " ".join(name)) and len(name) <= MAX_NAME_WORDS
    return is_name and _keyword(line) is None


def _plain(line: str) -> str:
    return " ".join(folded(one_line(line)).translate(NO_PUNCTUATION).split())
