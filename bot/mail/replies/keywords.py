"""The words by which a person answers the desk."""

from dataclasses import dataclass
from enum import StrEnum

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
    Keyword.ACKNOWLEDGE: ("acuse", "recebido"),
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
PUNCTUATION = " .,;:!¡*_\"'«»“”-–—"


@dataclass(frozen=True)
class KeywordReply:
    keyword: Keyword
    words: str  # what is written after the keyword, up to the signature
    says_more: bool  # more than a greeting or a signature follows: maybe conditions (3.7)


def read_keyword(text: str, subject: str = "") -> KeywordReply | None:
    """The keyword that stands alone on the first written line, or else is the whole subject."""
    first_line, _, words = text.strip().partition("\n")
    keyword = _keyword(first_line)
    if keyword is None:
        keyword, words = _keyword(subject), text
        if keyword is None or keyword not in ALSO_AS_SUBJECT:
            return None
    return KeywordReply(keyword, without_signature(words), says_more=not is_only_courtesy(words))


def _keyword(line: str) -> Keyword | None:
    word = folded(one_line(line)).strip(PUNCTUATION)
    return next((keyword for keyword, spellings in SPELLINGS.items() if word in spellings), None)
