"""Fields that hold a word from a list, or free text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from forms.limits import MAX_TEXT_LENGTH
from forms.values.cell import Fault, Value, as_text, folded

_ADDRESS = re.compile(r"[^\s@<>,;]@[^\s@<>,;.]+\.\w")
_DITTO = re.compile(r"""["'“”〃=]+|id(em)?\.?|ditto|(o |lo )?(mesmo|mismo)|igual""")


@dataclass(frozen=True)
class Choice:
    """Each value of the form, with a pattern of the other ways in which people write it."""

    spellings: Mapping[str | int, str]

    def __call__(self, value: Value) -> str | int:
        # `V (vertical)` and `ADD - nueva` say it twice, and both must agree.
        text = folded(value).strip(".'")
        parts = [text] if self._named(text) else filter(None, re.split(r" ?[()] ?| - ", text))
        named = {self._named(part) for part in parts}
        if len(named) != 1 or (choice := named.pop()) is None:
            raise Fault("not-a-choice", choices=list(self.spellings))
        return choice

    def _named(self, text: str) -> str | int | None:
        for choice, others in self.spellings.items():
            if text == str(choice).lower() or re.fullmatch(others, text):
                return choice
        return None


COUNTRY = Choice(
    {
        "ARG": "ar|(republica )?argentina",
        "B": "bra?|(republica federativa d(o|el) )?bra[sz]il",
        "PRG": "pr?y|(republica d(o|el) )?paragua[yi]",
        "URG": "ur?y|rou|(republica oriental d(o|el) )?urugua[yi]",
    }
)
ACTION = Choice(
    {
        "ADD": "alta|adicion|adicao|inclusao|nueva( asignacion)?|nova( consignacao)?",
        "MOD": "modificacion|modificacao|alteracao",
        "SUP": "baja|supresion|supressao|exclusao",
        "EXI": "existente",
    }
)
NARROWBAND = "nb[- ]?iot"  # LTE in one resource block
_BAND_NAME = r"([- ]?(1800|1900|2100))?"
TECHNOLOGY = Choice(
    {
        "GSM": rf"(gsm|dcs){_BAND_NAME}(/(gprs|edge))*",
        "TDMA": "(tdma )?is-?136|d-?amps",
        "CDMA": "cdma[- ]?(one|2000)?( ?1x(rtt)?)?|is-?95",
        "UMTS": rf"(umts|w-?cdma|hspa\+?|3g){_BAND_NAME}|umts/w-?cdma|w-?cdma/umts",
        "LTE": rf"(4g[- /]?)?lte([- ](a|fdd|tdd))?{_BAND_NAME}|4g|{NARROWBAND}"
        r"|(lte|4g) ?[/+] ?(nr|5g)( dss)?|(nr|5g) ?[/+] ?(lte|4g)|((lte|nr|5g) )?dss|lte-?m",
        "NR": rf"(5g([- /]?nr)?|nr([- ](fdd|tdd))?){_BAND_NAME}",
        "DECT": "dect",
        "PHS": "phs",
        "FHSS": "salto de fre[cq]uencia",
        "P2P": "p[at]p|p(un|on)to[- ]a[- ]p(un|on)to|(radio ?)?enlace",
    }
)
SPREADING_RATE = Choice({1: "sr[- ]?1", 3: "sr[- ]?3"})
POLARISATION = Choice(
    {
        "V": "(linea[lr] )?vertical",
        "H": "(linea[lr] )?horizontal",
        "L": r"(linea[lr] )?inclinada|cruzada|slant|(x|cross)(-? ?pol)?"
        r"|(x ?)?(±|\+/?-|\+|-)? ?45 ?°?( ?/ ?-45 ?°?)?",
        "C": "circular",
    }
)


def text(value: Value) -> str:
    if len(words := as_text(value)) > MAX_TEXT_LENGTH:
        raise Fault("too-long", limit=MAX_TEXT_LENGTH)
    if _DITTO.fullmatch(folded(value)):
        raise Fault("ditto")
    return words


def email(value: Value) -> str:
    """Read a value that must hold a mail address.

    It is kept as typed, since people give two addresses, or a name with one.
    """
    if not _ADDRESS.search(words := text(value)):
        raise Fault("not-an-email")
    return words.removeprefix("mailto:")
