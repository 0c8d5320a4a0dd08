"""Tell a note that only hands over a form from one that says something about it."""

import re

from bot.mail.replies.keywords import OPENING
from bot.mail.replies.signatures import without_signature
from bot.mail.text import folded

# Any other word may be a condition or a doubt, so nothing here negates, postpones or asks.
_HANDING_OVER = re.compile(
    r"seguem?|adjunt\w+|anex\w+|envi(o|amos)|remit(o|imos)|acuerdo"
    r"|acordo|aceptamos|aceitamos|formulario|planil[lh]a|propuesta|proposta|archivo|arquivo"
    r"|(revisad|corregid|corrigid|modificad|actualizad|atualizad|propuest|propost)[oa]"
    r"|conforme|segun|su|sua|el|la|les?|[oaey]|d[eoa]l?|e[mn]|co[mn]|gracias|obrigad[oa]"
)


def only_hands_over(text: str, signer: str = "") -> bool:
    """Say whether a mail's text is no more than "Segue o formulário", with any greetings."""
    lines = map(folded, without_signature(text, signer).splitlines())
    words = (re.findall(r"\w+|\?", OPENING.sub("", line.strip())) for line in lines)
    return all(_HANDING_OVER.fullmatch(word) for line in words for word in line)
