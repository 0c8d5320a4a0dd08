"""Whether some lines are only a greeting and a signature.

A line must look like one of those to pass. A wrong "no" costs staff a click; a wrong "yes" would
drop a condition from an agreement.
"""

import re
from itertools import takewhile

from bot.mail.replies.objections import objects
from bot.mail.text import folded

MAX_LINES = 15
MAX_LINE_LENGTH = 120
MAX_NAME_WORDS = 6
MAX_ACRONYM_LENGTH = 4


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile("|".join(words.split()))


GREETING = _any_of(
    """
    saludos? saluda(mos)? cordial(es|mente|s)? atentamente atte? atentos? muchas gracias un una
    abrazos? slds sds buen[oa]?s? dias? tardes? noches hola estimad[oa]s? senores colegas muy
    les? l[oa]s? a ustedes usted ud uds todos desde ya sin otro particular y
    atenciosamente obrigad[oa]s? muito abracos? abs saudacoes cumprimentos grat[oa] um bom boa
    noite ola prezad[oa]s? senhores respeitosamente e best kind regards thanks thank you sincerely
    """
)
CLOSING = _any_of(
    """
    saludos? saluda(mos)? cordial(es|mente|s)? atentamente atte? gracias abrazos? slds sds
    atenciosamente obrigad[oa]s? abracos? abs saudacoes cumprimentos grat[oa] respeitosamente
    regards thanks thank sincerely
    """
)
JOB_TITLE = _any_of(
    r"""
    gerente gerencia jef[ea] jefatura chefe director[a]? diretor(a|ia)? direccion analista
    coord[ie]nador[a]? coordinacion coordenacao ing eng ingenier\w+ engenh\w+ especialista
    responsable responsavel supervisor[a]? departamento depto area equip[oe] lic dr dra
    manager engineer espectro spectrum rf radio redes? regula\w+ asuntos assuntos planificacion
    planejamento tecnic[oa]s? de del la las los da das do dos of and van von di
    """
)
COMPANY_FORM = re.compile(r"\b(s\.? ?a|s/a|ltda|s\.?r\.?l|s\.?a\.?[esu])\.?$")
CONDITION = _any_of(
    r"""
    si se no nao sem sin solo solamente somente so apenas pero mas porem salvo excepto exceto
    menos siempre sempre mientras enquanto hasta ate cuando quando con com para por que ver
    condic\w+ sujet\w+ sujeit\w+ reserva\w* ressalva\w* parcial\w* provis\w+ tempor\w+ limit\w+
    pendi?ente\w* restri\w+ reduc\w+ reduz\w+ ba[ij]x?ar cambi\w+ alter\w+ mudar evitar usar
    maxim[oa] minim[oa] sec?tor(es)? cana(l|les|is) potencia tilt downtilt a[cz]imute?
    antenas? estac\w+ banda faixa fre[cq]uencias? dbm? dbw mhz km grados graus adjunt\w+ anex\w+
    pd ps obs nota oposic\w+ \w+mente if only except but unless
    exclu\w+ excet\w+ fuera fora retir\w+ \w+[iy]endo \w+indo
    """
)
DEVICE_FOOTER = re.compile(
    r"(enviado (desde|de|do)|sent from|obtener|obter|get) (mi |meu |my |o )?"
    r"(iphone|ipad|android|outlook|samsung|galaxy|smartphone|celular|telefono|correo|mail)"
    r"( (para|for) (ios|android|windows))?\W*"
)
RADIO_TERMS = re.compile(
    r"\b(condic\w+|(siempre|sempre|desde) (que|y cuando)|sec?tor(es)?|cana(l|les|is)|potencia"
    r"|(down)?tilt|inclinac\w+|a[cz]imute?|antenas?|mhz)\b|\d ?(db|°)"
)
LIMITING = re.compile(
    r"\b(exclu(yendo|indo|id[oa]s?|ir)|salvo|excep?to|menos|solo|solamente|somente|apenas|hasta)\b"
)
POSTAL_ADDRESS = re.compile(r"^(av|avda|avenida|calle|rua|bv|bulevar)\b|\b(cep|cp)\W+\w?\d{4}")
CONTACT = re.compile(
    r"\S+@\S+|<http\S+>|^https?://\S+|www\.\S+|\[(cid|image):[^]]*\]|\+\d[\d ().-]{6,}", re.I
)
CONTACT_LABEL = re.compile(
    r"\b(tel|telefon[oe]|fone|cel|celular|movil|whatsapp|fax|int|interno|ramal|e-?mail|correo|web)"
    r"\b[\d\s().:+/-]*"
)


def is_only_courtesy(text: str, signer: str = "") -> bool:
    """Say whether a text holds only greetings and a signature.

    A short line is a signature only after a closing greeting, or when it is the sender's name.
    `signer` is the name and the address from which the mail came.
    """
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    names = set(_words(signer.rpartition("@")[0] or signer))
    opening = takewhile(lambda line: not _opens_signature(line, names), lines)
    return (
        len(lines) <= MAX_LINES
        and all(len(line) <= MAX_LINE_LENGTH for line in lines)
        and not objects("\n".join(lines))
        and all(_is_courtesy(part, names) for line in lines for part in line.split("|"))
        and all(map(_is_bare, opening))
    )


def without_signature(text: str, signer: str = "") -> str:
    """Return the text less its signature, which begins after an empty line or with a greeting."""
    lines = text.strip().splitlines()
    for index in near_the_end(lines):
        may_begin = index == 0 or all(map(GREETING.fullmatch, _words(lines[index])))
        if may_begin and is_only_courtesy("\n".join(lines[index:]), signer):
            return "\n".join(lines[:index]).strip()
    return "\n".join(lines)


def may_be_a_condition(text: str) -> bool:
    return reads_like_a_condition(text) or bool(LIMITING.search(folded(text)))


def reads_like_a_condition(text: str) -> bool:
    return bool(RADIO_TERMS.search(folded(text)))


def near_the_end(lines: list[str]) -> range:
    return range(max(len(lines) - 2 * MAX_LINES, 0), len(lines))


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text))


def _opens_signature(line: str, names: set[str]) -> bool:
    words = _words(line)
    greeting = takewhile(GREETING.fullmatch, words)
    own = {word for word in words if not JOB_TITLE.fullmatch(word)} or set(words)
    return line == "--" or any(map(CLOSING.fullmatch, greeting)) or (bool(own) and own <= names)


def _is_bare(line: str) -> bool:
    """Say whether a line is a greeting, an address or a device's footer, and names nobody."""
    plain = folded(CONTACT.sub("", line)).strip()
    words = _words(CONTACT_LABEL.sub("", plain))
    return bool(DEVICE_FOOTER.fullmatch(plain)) or all(map(GREETING.fullmatch, words))


def _is_courtesy(line: str, names: set[str]) -> bool:
    line = CONTACT.sub("", line.strip())
    plain = folded(line).strip()
    if DEVICE_FOOTER.fullmatch(plain):
        return True
    words = re.findall(r"[^\W_]+", CONTACT_LABEL.sub("", plain))
    unknown = [
        word for word in words if not (GREETING.fullmatch(word) or JOB_TITLE.fullmatch(word))
    ]
    if "?" in plain or any(map(CONDITION.fullmatch, unknown)):
        return False
    if POSTAL_ADDRESS.search(plain):
        return True
    if len(unknown) > MAX_NAME_WORDS:
        return False
    unknown = [word for word in unknown if word not in names]
    if not all(word.isalpha() for word in unknown):
        return False
    as_typed = [word for word in re.findall(r"[^\W\d_]+", line) if folded(word) in unknown]
    return _is_name(as_typed) or (line.isupper() and bool(COMPANY_FORM.search(plain)))


def _is_name(words: list[str]) -> bool:
    """Say whether words look like a name: capitalised, with an acronym at most.

    Several words in capitals may as well be an order.
    """
    others = [word for word in words if not word.istitle()]
    return len(others) <= 1 and all(w.isupper() and len(w) <= MAX_ACRONYM_LENGTH for w in others)
