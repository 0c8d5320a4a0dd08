"""Notice words with which people oppose, in Spanish, Portuguese or English.

They add a doubt to a mail that some other sign would account for. Lacking them accounts for none.
"""

import re

from bot.mail.text import folded

_OBJECTION = re.compile(
    r"\b(opo(s[it]|m|n|r\b|r-|e\b|em\b)|oppos|obje(c?c(ion|ao|oes)|ta|ction|ct to)|reprova"
    r"|(?<!e[mn] )(?<!lo )(?<!caso )contrari|(somos|sou|soy|estamos|sao|e|en) contra\b|against\b"
    r"|(parecer|dictamen|resposta|respuesta)\b.{0,12}negativ"
    r"|discord|disagree|desac(ue|o)rd|disconform|rechaz|recus[aeo]|rejei[tc]|reject|impugn|indefer"
    r"|desfavor|inace[ip]t|invia[bv]|contest(amos o|acao)|deneg)"
    r"|\b(nao|no|not|cannot|\w+n.t|sin|sem)\b[^.\n]{0,30}?"
    r"\b(concord|acordo|acuerdo|ace[ip]t|accept|agree|autoriza(mos|r)\b|apro[bv]|anu[ei]|conform[ie])"
)
_HARM = re.compile(r"\b(interfer|confli[ct]|prejud|perjud)")
_REQUEST = r"(pedido|solicit(ud|ac)|proce|expediente|coord[ei]na|projeto|proyecto|request|cas[oe])"
_SEVERAL = re.compile(
    r"\b(amb[oa]s|both|pedidos|solicitudes|solicitacoes|processos|expedientes|coordinaciones"
    r"|coordenacoes|requests)\b"
    rf"|\b(tod[oa]s?|cada|demais|demas|ou?tr[oa]s?|all|other|tambem|tambien)\b[^.]{{0,20}}?{_REQUEST}"
    r"|\b(tambem|tambien|also) (vale|se aplica|aplica|applies|nos opo)|\b(idem|o mesmo|lo mismo)\b"
    r"|\b(duas|dois|dos|tres|two|tod[oa]s( l?[ao]s)?|all|ou?tr[oa]s?) (estac|erb|sit[ei]|station)"
    r"|(?<![-/\d])\b0\d{3}\b|\d (e|y|and) 0\d"  # the end of another reference
)
# Our own letters' titles, which a reply's subject repeats after the case's reference.
_OUR_TITLES = re.compile(
    r"(?<=\d\] )(oposic((ion|ao)( parcial)? a( la)? coord[ei]nac\w+"
    r"|\w+ \w+ f[uo]e?ra d[eo] p[lr]azo)"
    r"|\w+ d(el|o) p[lr]azo (de|para) oposic\w+)"
)


def objects(text: str) -> bool:
    return bool(_OBJECTION.search(folded(text)))


def subject_objects(subject: str) -> bool:
    return objects(_OUR_TITLES.sub("", folded(subject)))


def speaks_of_harm(text: str) -> bool:
    return bool(_HARM.search(folded(text)))


def speaks_of_several_requests(text: str) -> bool:
    return bool(_SEVERAL.search(folded(text)))
