"""Remove what a gateway adds: tags in a subject, a warning above the text, a disclaimer below.

The parser does this once, before anything reads a mail. The patterns are matched against text in
lower case and without accents.
"""

import re
from itertools import dropwhile, pairwise

from bot.mail.replies.objections import objects, speaks_of_harm
from bot.mail.replies.signatures import CLOSING, near_the_end, reads_like_a_condition
from bot.mail.text import folded

_LABEL = r"ext|extern[oa]l?|spam|phishing|unscanned|unscannable|suspicious|sospechoso|suspeito"
_LABEL += r"|cuidado|caution|precaucion|warning"
_BESIDE_A_LABEL = (
    r"correo|e|mail|email|mensaje|mensagem|message|remitente|remetente|sender|origen|origem|de"
    r"|atencion|atencao|aviso|alerta|posible|possivel|possible|probable|provavel|suspected"
)
_TAG_WORDS = re.compile(rf"(({_BESIDE_A_LABEL}) )*({_LABEL})( ({_LABEL}|{_BESIDE_A_LABEL}))*")
_BRACKETED = re.compile(r"(?:\[[^][]{1,60}\]|\([^()]{1,60}\)|\{[^{}]{1,60}\}|\*+[^*]{1,60}\*+):?")
_BEFORE_A_COLON = re.compile(r"(?i)^((?:\s*(?:res?|fwd?|rv|enc) ?:)*)([^:]{1,40}):")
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
_FOOTER_OPENING = re.compile(
    r"\W*(aviso|nota (de confid|legal)|confidencial|confidential|disclaimer|legal (notice|discl)"
    r"|(antes de|before) (imprimir|printing)|the (information|contents?) (contained|in|of)"
    r"|(est[ae]|this|el presente|[ao] presente) (mensa|message|correo|e-?mail|comunica)"
    r"|(la|as?|el|o) (informa\w+|conte\w+) (conti|conten|de est|dest)"
    r"|you received this message because|(has recibido|recibiste) este mensaje porque"
    r"|voce (recebeu|esta recebendo) es[st]a mensagem porque)"
)
_FOOTER = re.compile(
    r"confiden[ct]ial|destinatari|privileg|sigilos|intended|me[di]+o ambiente|environment"
    r"|virus|google"
)
_POSTSCRIPT = re.compile(r"(p\.? ?[sd]|obs|em tempo)\b")
_LONGEST_TAGGED = 200  # characters of the first line
_MOST_LINES = 8
_WRAPPED_AT_LEAST = 50  # characters


def without_tags(subject: str) -> str:
    """Remove tags such as [EXTERNO], wherever replies and forwards have moved them."""
    subject = _BRACKETED.sub(lambda found: " " if _is_a_tag(found[0]) else found[0], subject)
    while (found := _BEFORE_A_COLON.match(subject)) and _is_a_tag(found[2]):
        subject = f"{found[1]} {subject[found.end() :]}"
    return " ".join(subject.split())


def without_notices(text: str) -> str:
    """Remove the warnings that open a text and the disclaimer that ends it, if beyond doubt."""
    first, *rest = text.strip().split("\n")
    bare = without_tags(first[:_LONGEST_TAGGED])
    is_tagged = bare != " ".join(first[:_LONGEST_TAGGED].split())
    first = bare + first[_LONGEST_TAGGED:] if is_tagged else first
    lines = "\n".join([first, *rest]).strip().split("\n")
    while length := _banner_length(lines[:_MOST_LINES]):
        lines = "\n".join(lines[length:]).strip().split("\n")
    return without_disclaimer("\n".join(lines))


def without_disclaimer(text: str) -> str:
    """Cut a disclaimer from the line that opens it to the end, unless the writer's words follow."""
    lines = text.splitlines()
    for index in near_the_end(lines):
        rest = "\n".join(lines[index:])
        is_footer = _FOOTER_OPENING.match(folded(lines[index])) and _FOOTER.search(folded(rest))
        if is_footer and not _has_own_words(rest):
            above = dropwhile(lambda line: not line.strip("-_=* "), reversed(lines[:index]))
            return "\n".join(reversed(list(above)))
    return text


def may_be_a_banner(paragraph: str) -> bool:
    plain = folded(paragraph)
    is_a_warning = _CAUTION.search(plain) and (re.search(_MAIL, plain) or _ADVICE.search(plain))
    return bool(is_a_warning) and not reads_like_a_condition(paragraph)


def _is_a_tag(text: str) -> bool:
    return bool(_TAG_WORDS.fullmatch(" ".join(re.findall(r"[^\W_]+", folded(text)))))


def _has_own_words(footer: str) -> bool:
    lines = [folded(line).strip() for line in footer.splitlines()]
    is_signed = any(CLOSING.fullmatch(line.strip(" .,")) for line in lines[:-1])
    is_about_radio = reads_like_a_condition(footer) or objects(footer) or speaks_of_harm(footer)
    return is_signed or is_about_radio or any(map(_POSTSCRIPT.match, lines))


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
