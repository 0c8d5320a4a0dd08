"""What people call the fields, in Spanish and Portuguese."""

import re
from functools import lru_cache

from forms.fields import BY_SYMBOL
from forms.values.cell import Value, folded
from forms.values.numbers import is_unit_word, unit_words

_LONGEST_HEADING = 120

_CHANNEL = "cana(l|les|is)"
_CODE = "(codigo|cod)"
_COLOUR = "col?o?r( digital)?"
_NUMBER = "(n|no|nro|numeros?)"
_STATION = "(estacion|estacao|erb|sitio|site)"
_CONTACT = "(contacto|contato)"
_DEGREES = "( (sexagesimal|decimal|decimales|decimais|gms|dms|wgs ?84))*"

# Matched whole against a heading without accents, punctuation, units or the words of `_FILLER`.
_LABELS = {
    "ADM": "pais( solicitante)?|administra(cion|cao)|country",
    "A": "situa(cion|cao)|accion|acao|action",
    "SUB": "(sub ?)?(banda|faixa)( (transmision|transmissao|tx|fre[cq]uencias?|opera(cion|cao)))*"
    "|(transmit )?band",
    "CC": f"{_CHANNEL} controle?|bcch|control channels",
    "CV": f"{_CHANNEL}( (voz|trafico|trafego))?|tch|(nr ?|[eu])?arfcn|voice channels",
    "DCC": f"{_CODE} {_COLOUR}|digital colour code",
    "DVCC": f"{_CODE} verifica(cion|cao)( {_COLOUR})?|digital verification colour code",
    "PR": "((patron|padrao|plano?) )?(reuso|reutiliza(cion|cao))( fre[cq]uencias?)?|reuse pattern",
    "PC": "(patron|padrao) celular|tecnologia|technology",
    "NCP": f"({_NUMBER} )?portadoras?|carrier numbers",
    "SR": f"((tasa|taxa) )?(separa(cion|cao)|espacamento|espalhamento)( {_CHANNEL})?"
    "|spreading rate",
    "CP": f"({_NUMBER} )?canal prefer(encial|ido)|preferred channel",
    "PSN": "pseudo.*|se[cq]uencia pn.*|(pilot )?pn( (offset|piloto))?",
    "BSIC": f"{_CODE} identifica(cion|cao)( {_STATION}( radio)?( base)?)?"
    "|base station identity code",
    "LOC": "localidade?|ciudad|cidade|municipio|locality",
    "SIG": f"((nombre|nome) )?(indicativo( chamada)?( {_STATION})?|{_STATION})"
    "|station name and call sign",
    "LON": f"lon(g|gitude?)?( (oeste|west))?{_DEGREES}",
    "LAT": f"lat(itude?)?( (sur|sul|s|south))?{_DEGREES}",
    "POT": "potencia( (i?r?radiada|aparente|efec?tiva(mente)?|maxima))*|power",
    "G": "(ganancia|ganho)( (maxim[ao]|antena))*|antenna gain",
    "POL": "polari[zs]a(cion|cao|tion)( antena)?",
    "TE": "(tilt|downtilt|inclina(cion|cao)) elec?tric[oa]|electrical tilt",
    "TM": "(tilt|downtilt|inclina(cion|cao)) mecanic[oa]|mechanical tilt",
    "ACU": "a[zc]imut[eh]?( (maxim[ao]|max|i?r?radia(cion|cao)|antena))*",
    "AH": "(angulo )?a[bp]ertura( (horizontal|h|haz|feixe))*"
    "|(ancho haz|largura feixe|angulo meia potencia)( horizontal)?|horizontal beamwidth",
    "CT": "(cota|altitude?)( (terreno|sobre|acima|nivel|mar|snm))*|altura (sobre )?nivel mar"
    "|ground elevation",
    "HA": "altura( (antena|sobre|acima|rela(cion|cao)|respecto|suelo|solo))*|antenna height",
    "FE": "(fecha|data)( (llenado|preenchimento|formulario|solicitud|solicitacao))*|date",
    "PS": "((nombre|nome) )?(prestadora?|operadora?|empresa)|raz(on|ao) social|operator",
    "NOM": f"((nombre|nome|persona|pessoa) )?({_CONTACT}|responsa(ble|vel))"
    "|nombre apellido|contact",
    "TEL": f"(telefon[oe]|fone|tel)( {_CONTACT})?|telephone",
    "FAX": "(tele)?fax|fac simile",
    "EM": f"(e?mail|corre[oi]o?( elec?tronico)?|endereco eletronico)( {_CONTACT})?",
    "FREQ": "fre[cq]uencias?( centra(l|les|is))?|frec|centre frequencies",
    "BW": "(ancho|largura) (banda|faixa|canal)|bandwidth",
    "PCI": "identidade? fisica cel(da|ula)|physical cell identity",
    "RX": "fre[cq]uencia recep(cion|cao)( enlace)?|link receive frequency",
    "PIM": "potencia interferente maxima( (admisible|admissivel))?|maximum interfering power",
    "DIAG": "((archivo|arquivo) )?diagrama( (i?r?radia(cion|cao)|antena))*|antenna pattern file",
    "STATUS": "estado",
}
_PATTERNS = {symbol: re.compile(pattern) for symbol, pattern in _LABELS.items()}
_FILLER = frozenset(
    {"a", "al", "ao", "da", "das", "de", "del", "do", "dos", "e", "el", "em", "en", "la", "las"}
    | {"los", "o", "y", "opcional", "para", "for", "gsm", "tdma", "cdma"}
)
_BRACKETS = re.compile(r"[(\[](.*?)[)\]]")
# Brackets hold asides, except when they make it another quantity: `Potencia (transmisor)`.
_ASIDE = re.compile(
    r"[(\[](?![^)\]]*\b(tx|transmiss?or|salida|saida|entrada|vertical\W*[)\]])).*?[)\]]"
)
_NUMBERED = re.compile(r"^(campo )?\d\d?\b\W*")

# Captions of a row or column that holds no field, and names of sheets that hold no form.
SECTOR = re.compile(r"(sector|setor)\W*\w{0,3}")
EXAMPLE = re.compile(r"\W*(valor de )?(ejemplo|exemplo|example|ej|ex)s?\b.*")
TOTAL = re.compile(r"((sub)?tota(l|les|is)|suma|soma)( ge(ne)?ral)?\W*")
GUIDANCE = re.compile(
    r"(unidad|unid\b|unit|observ|obs\b|coment|nota|descri|instru|ayuda|ajuda|como |how |formato"
    r"|remark|dica|rango|valores? (admit|permit|valid|pos)).*"
)
INSTRUCTIONS = re.compile(r"(instru|ayuda|ajuda|guia|leia|leame).*")
INDEX = re.compile(r"(n|no|nro|num|numero|item|id|sector|setor|datos|dados|simbolo|)\W*")


@lru_cache(maxsize=4096)
def field_of(heading: Value) -> str | None:
    """The field that a table's heading names. A symbol in brackets vouches for any label."""
    if not isinstance(heading, str) or len(heading) > _LONGEST_HEADING:
        return None
    bracketed = {inside.strip().upper() for inside in _BRACKETS.findall(heading)} & BY_SYMBOL.keys()
    return field_named(heading) or (bracketed.pop() if len(bracketed) == 1 else None)


@lru_cache(maxsize=4096)
def field_named(label: str) -> str | None:
    """The field of which this is the symbol, the label, or both."""
    words = unit_words(_ASIDE.sub(" ", _NUMBERED.sub("", folded(label[:_LONGEST_HEADING]))))
    return _named([word for word in words if not is_unit_word(word)])


def is_symbol(heading: Value) -> bool:
    return folded(heading).upper() in BY_SYMBOL


def units_of(heading: Value) -> tuple[str, ...]:
    """The units that a heading states: `Potencia (dBm)` changes what its numbers mean."""
    return tuple(word for word in unit_words(folded(heading)) if is_unit_word(word))


def is_only_a_unit(value: Value) -> bool:
    words = unit_words(folded(value))
    return bool(words) and all(map(is_unit_word, words))


def _named(words: list[str]) -> str | None:
    if not words:
        return None
    if symbol := _by_label(words):
        return symbol
    for symbol, rest in ((words[0].upper(), words[1:]), (words[-1].upper(), words[:-1])):
        if symbol in BY_SYMBOL and (_FILLER.issuperset(rest) or _by_label(rest) == symbol):
            return symbol
    return None


def _by_label(words: list[str]) -> str | None:
    # Portuguese `no` is "in the" inside a label, and "number" at its start.
    kept = [w for at, w in enumerate(words) if w not in _FILLER and (w != "no" or at == 0)]
    text = " ".join(kept)
    return next((symbol for symbol, label in _PATTERNS.items() if label.fullmatch(text)), None)
