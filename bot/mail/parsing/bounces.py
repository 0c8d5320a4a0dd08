"""Read a mail server's notice: which mail it is about, for whom, and what happened."""

import re
from itertools import islice

from bot.mail.addresses import addresses_in_text, message_ids
from bot.mail.coordination import read_coordination
from bot.mail.limits import MAX_TEXT_LENGTH
from bot.mail.message import MailKind, Report
from bot.mail.parsing.headers import Headers
from bot.mail.parsing.mime import ENCLOSED_MAIL_TYPES, Part
from bot.mail.text import folded, one_line

MAX_NOTICE_PARTS = 20
MAX_REASON_LENGTH = 300
ORIGINAL_TYPES = (*ENCLOSED_MAIL_TYPES, "text/rfc822-headers", "message/global-headers")
# The gravest action in a notice decides what it is (RFC 3464).
ACTIONS = (
    (("failed", "expired"), MailKind.BOUNCE),
    (("delayed",), MailKind.DELAY),
    (("delivered", "relayed", "expanded", "deliverable"), MailKind.RECEIPT),
)
# Servers that write prose instead. What is not plainly a delay counts as a failure.
DELAY_SUBJECT = re.compile(
    r"warning|delayed|delivery delayed|entrega (retrasada|atrasada)|.*\((delay|retraso|atraso)\)$"
)
DELAY_TEXT = re.compile(r"this is a warning (message )?only|has not yet been delivered")
ORIGINAL_BEGINS = re.compile(r"^[> ]*(Received|Return-Path|DKIM-Signature):", re.I | re.M)
ENCLOSED_ID = re.compile(r"^[> \t]*Message-ID:\s*(<[^<>]{1,300}>)", re.I | re.M)
LETTER_HEADER = re.compile(r"^[> \t]*(X-Coordination-[\w-]+:.*)", re.I | re.M)
LEADING_ADDRESS = re.compile(r"^[ \t<\"*]*([^\s@]{1,128}@\S+)", re.I | re.M)
SMTP_ANSWER = re.compile(r"^.*?(?<![\w.-])([45]\d\d[ -]|[45]\.\d\.\d{1,3}\b).*", re.M)


def read_notice(mail: Part) -> tuple[MailKind, Report | None]:
    parts = list(islice(mail.leaves(), MAX_NOTICE_PARTS))
    texts = [(part.kind in ORIGINAL_TYPES, part.text()) for part in parts if _is_legible(part)]
    own = "\n\n".join(text for is_original, text in texts if not is_original)
    prose = ORIGINAL_BEGINS.split(own[:MAX_TEXT_LENGTH], maxsplit=1)[0]
    kind, blocks = _status(own[:MAX_TEXT_LENGTH])
    kind = kind or (MailKind.DELAY if _speaks_of_delay(mail.headers, prose) else MailKind.BOUNCE)
    if kind is MailKind.RECEIPT:
        return kind, None
    enclosed = [found for _, text in texts for found in ENCLOSED_ID.findall(text)]
    about = message_ids(" ".join(enclosed)) or message_ids(mail.headers.get("In-Reply-To"))
    stated, bystanders = (
        _stated_recipients(mail.headers, blocks),
        mail.headers.addresses("From", "To"),
    )
    named = [address for address in addresses_in_text(prose) if address not in bystanders]
    leading = addresses_in_text(" ".join(LEADING_ADDRESS.findall(prose)))
    letter_headers = (line for _, text in texts for line in LETTER_HEADER.findall(text))
    return kind, Report(
        recipients=tuple(dict.fromkeys(stated or leading or named)),
        is_stated=bool(stated),
        final_recipients=tuple(a for block in blocks for a in block.addresses("Final-Recipient")),
        named=tuple(dict.fromkeys(named)),
        letter=read_coordination(Headers("\n".join(letter_headers).encode())),
        reason=one_line(_reason(blocks, prose) or mail.headers.text("Subject"))[:MAX_REASON_LENGTH],
        message_ids=tuple(dict.fromkeys(about)),
    )


def _is_legible(part: Part) -> bool:
    return part.kind.partition("/")[0] in ("", "text", "message", "multipart")


def _status(text: str) -> tuple[MailKind | None, list[Headers]]:
    """The gravest action, and the block of fields of each recipient that met it."""
    paragraphs = re.split(r"\n[ \t]*\n|\n(?=Reporting-MTA)", text)
    blocks = [Headers(lines.encode()) for lines in paragraphs if "action" in lines.lower()]
    for actions, kind in ACTIONS:
        if found := [block for block in blocks if block.token("Action") in actions]:
            return kind, found
    return None, []


def _speaks_of_delay(headers: Headers, prose: str) -> bool:
    subject = folded(headers.text("Subject"))
    return bool(DELAY_SUBJECT.match(subject) or DELAY_TEXT.search(prose.lower()))


def _stated_recipients(headers: Headers, blocks: list[Headers]) -> list[str]:
    # The original recipient is the address that we wrote to; the final one may be an alias's.
    reported = [
        address
        for block in blocks
        for address in (block.addresses("Original-Recipient") or block.addresses("Final-Recipient"))
    ]
    return reported or list(headers.addresses("X-Failed-Recipients"))


def _reason(blocks: list[Headers], prose: str) -> str:
    for block in blocks:
        if diagnosis := block.get("Diagnostic-Code"):
            return re.sub(r"^[\w-]+ ?; *", "", diagnosis)
    answer = SMTP_ANSWER.search(prose)
    return answer[0] if answer else prose.strip()
