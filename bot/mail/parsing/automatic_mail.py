"""Who or what wrote a mail, as far as its headers tell.

Half of all automatic mail lacks Auto-Submitted, so each kind has a table of signs: a header, and
a pattern that must match the start of its value, in lower case and without accents.
"""

import re

from bot.mail.message import MailKind, Report
from bot.mail.parsing.headers import Headers
from bot.mail.replies.gateways import without_tags
from bot.mail.replies.objections import objects, speaks_of_harm, subject_objects
from bot.mail.replies.signatures import reads_like_a_condition
from bot.mail.text import folded

Signs = dict[str, str]
PRESENT = ""

DAEMON = r"post_?master|[\w.-]*(daemon|bounces?|quarantine|antispam|mailgateway)"

DELIVERY_NOTICE: Signs = {
    "Content-Type": r"multipart/report.*delivery-status",
    "X-Failed-Recipients": PRESENT,
    "X-MS-Exchange-Message-Is-Ndr": PRESENT,
    "From": r"(.*[ <\"])?(mailer-?daemon|mail delivery (sub)?system)\b",
}
# A notice needs one sign of each of these two: a postmaster may be a person.
SYSTEM_SENDER: Signs = {
    "Return-Path": r"<(mailer-daemon)?>",
    "From": rf"(.*[ <])?({DAEMON}|no-?reply|do-?not-?reply|no-?responder|nao-?responda)@",
    "Auto-Submitted": r"auto",
}
# How a notice says that a mail did not arrive, or has not yet.
FAILURE = re.compile(
    r"undeliver|non-?delivery|delivery (failure|fail|error|has failed|problem|incomplete)"
    r"|(not|n.t|never) (be(en)? )?delivered|(unable|failed) to deliver"
    r"|(no|nao) (\w+ ){0,3}entreg(ar|ad[oa]|ue)|(fall[oa]|falha|error?) (\w+ ){0,2}entrega"
)
REFUSAL = re.compile(
    r"\b5\d\d[ -]+#?5\.\d\.\d|reject|recha[zc]|rejeit|recusad|blocked|bloquead"
    r"|[cq]uar[ae]nt[ie]n"
)
FAILURE_SUBJECT: Signs = {
    "Subject": rf"(?!(res?|fwd?|rv|enc) ?:).*({FAILURE.pattern})|(\[postmaster\] )?("
    r"returned mail|failure notice|mail (delivery|failure|system error)"
    r"|delivery (status|failure|has failed|delayed|notification)|message (not|delivery)"
    r"|no se (puede|pudo|ha podido) entregar|no entregable|entrega (retrasada|atrasada)"
    r"|nao (e|foi) possivel entregar|nao entregue|(mensaje|correo) no entregado"
    r"|notificac(ion|ao) de(l)? (estado|status) d[ea] (la )?entrega)",
}
RECEIPT: Signs = {
    "Content-Type": r"multipart/report.*disposition-notification",
    "Subject": r"(read|not read|(no )?leido|(nao )?lid[ao]|delivered|entregado|entregue):",
}
AUTO_REPLY: Signs = {
    "Auto-Submitted": r"auto-(replied|notified)",
    "Content-Type": r"multipart/report",
    "Return-Path": r"<>",
    "Precedence": r"auto.?reply",
    "X-Autoreply": PRESENT,
    "X-Autorespond": PRESENT,
    "X-Apple-Action": r"vacation",
    "Subject": r"\W*(auto(matic)?[ -]?(reply|response)|auto:|out of (the )?office"
    r"|(respuesta|resposta) automatica|fuera de (la )?oficina|fora do escritorio"
    r"|ausente\b|ausencia temporaria)",
}
DECLARED_AUTOMATIC: Signs = {
    "Auto-Submitted": AUTO_REPLY["Auto-Submitted"],
    "Content-Type": RECEIPT["Content-Type"],
}
# People also write through lists and ticket systems: a form or a keyword outweighs these.
MASS_MAIL: Signs = {
    "Precedence": r"bulk|list|junk",
    "List-Id": PRESENT,
    "List-Unsubscribe": PRESENT,
    "X-RT-Loop-Prevention": PRESENT,
    "X-OTRS-Loop": PRESENT,
    "X-Loop": r"yes",
    "X-Zendesk-From-Account-Id": PRESENT,
    "X-JIRA-FingerPrint": PRESENT,
    "X-ServiceNow-Generated": PRESENT,
}
GENERATED: Signs = {
    "Auto-Submitted": r"(?!no\b)\w",
    "From": r"(.*[ <])?(no-?reply|do-?not-?reply|no-?responder|nao-?responda)@",
}


# What a ticket system's receipt says. Its other mail has the same headers, and a person's words.
TICKET_OPENED = re.compile(
    r"(chamado|ticket|protocolo)[^.]{0,40}(a?b[ie]+rt|criad|cread|registrad|gerad|generad|created)"
)
# What an out-of-office note or a receipt says of itself.
AUTOMATIC_WORDING = re.compile(
    r"\b(ferias|vacaciones|vacation|holiday|ausente|ausencia|de licen[cz]i?a|on leave"
    r"|(fora d[oa]|fuera de( la)?|out of( the)?) (escritorio|empresa|oficina|office)"
    r"|(resposta|respuesta|mensa(gem|je)|e-?mail|correo|reply|response|message)[^.]{0,30}automatic"
    r"|automatic (reply|response|message)|(nao|no) respond[ae]|do not reply"
    r"|(foi|fue|was) (lid[ao]|leid[ao]|read|entregue|entregado|delivered))"
)
MAX_AUTOMATIC_LENGTH = 1500  # characters


def is_surely_automatic(headers: Headers, text: str) -> bool:
    """Say whether a mail is an out-of-office note or a receipt beyond doubt.

    No header is enough, since relays put any of them on a person's words. It takes two of: a
    header, the subject, and the wording. A list's or a system's header counts only with the subject
    or the wording of a receipt. And it must say nothing of the matter itself.
    """
    if objects(text) or speaks_of_harm(text) or len(text) > MAX_AUTOMATIC_LENGTH:
        return False
    signs = [{name: pattern} for table in (RECEIPT, AUTO_REPLY) for name, pattern in table.items()]
    shown = {name for sign in signs if _shows(headers, sign) for name in sign}
    has_subject, has_header = "Subject" in shown, bool(shown - {"Subject"})
    is_a_systems = has_header or _shows(headers, MASS_MAIL) or _shows(headers, GENERATED)
    is_empty = not text and not subject_objects(headers.text("Subject"))
    is_declared = _shows(headers, DECLARED_AUTOMATIC)
    is_worded = bool(AUTOMATIC_WORDING.search(folded(text))) or (is_empty and is_declared)
    if has_subject and is_declared and is_worded:  # a "sector" in it is a department
        return True
    is_receipt = has_subject or bool(TICKET_OPENED.search(folded(text)))
    agree = (is_a_systems and is_receipt) or (is_worded and bool(shown))
    return agree and not reads_like_a_condition(text)


def is_delivery_notice(headers: Headers) -> bool:
    if _shows(headers, DELIVERY_NOTICE):
        return True
    is_letter = "X-Coordination-Letter" in headers
    return not is_letter and _shows(headers, SYSTEM_SENDER) and _shows(headers, FAILURE_SUBJECT)


def is_from_a_system(headers: Headers) -> bool:
    """Say whether a mail has any sign of being a mail server's notice."""
    is_letter = "X-Coordination-Letter" in headers
    return _shows(headers, DELIVERY_NOTICE) or (not is_letter and _shows(headers, SYSTEM_SENDER))


def returns_a_letter(headers: Headers, report: Report | None) -> bool:
    """Say whether a daemon's mail encloses a desk's letter, and says that it failed."""
    if not (report and report.letter and _is_a_daemons(headers)):
        return False
    words = folded(f"{headers.text('Subject')} {report.reason}")
    return bool(FAILURE.search(words) or re.search(r"\b5\d\d[ -]", report.reason))


def may_be_a_bounce(headers: Headers, text: str) -> bool:
    """Say whether a system's mail, in words that we do not know, may report a failure."""
    words = folded(f"{headers.text('Subject')} {text}")
    return _is_a_daemons(headers) or bool(FAILURE.search(words) or REFUSAL.search(words))


def _is_a_daemons(headers: Headers) -> bool:
    return _shows(headers, {"From": rf"(.*[ <])?({DAEMON})@|<>$"})


def kind_of(headers: Headers, *, brings_spreadsheet: bool, has_keyword: bool) -> MailKind:
    """Tell from its headers who or what wrote a mail.

    This is for a mail that is neither a delivery notice nor another desk's letter.
    """
    if _shows(headers, RECEIPT) and not brings_spreadsheet:
        return MailKind.RECEIPT
    if _shows(headers, AUTO_REPLY):
        return MailKind.AUTO_REPLY
    if _shows(headers, MASS_MAIL) and not has_keyword:
        return MailKind.GENERATED if brings_spreadsheet else MailKind.BULK
    return MailKind.GENERATED if _shows(headers, GENERATED) else MailKind.PERSON


def _shows(headers: Headers, signs: Signs) -> bool:
    return any(
        name in headers and re.match(pattern, folded(without_tags(headers.text(name))))
        for name, pattern in signs.items()
    )
