"""Turn a draft into the bytes that are stored and sent."""

import re
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from email.header import Header
from email.message import EmailMessage, MIMEPart
from email.policy import SMTP
from email.utils import format_datetime, formataddr
from typing import Literal, cast

from bot.mail.addresses import is_address, message_ids
from bot.mail.coordination import coordination_headers
from bot.mail.limits import MAX_HEADER_LENGTH
from bot.mail.message import Attachment, Coordination
from bot.mail.text import one_line, printable
from config.operators import domain_of

POLICY = SMTP.clone(cte_type="7bit")
PARAMETER = re.compile(r"(charset|method)=([\w-]+)", re.ASCII)
MAX_REFERENCES = 20
MAX_NAME_LENGTH = 120


@dataclass(frozen=True, kw_only=True)
class Draft:
    sender: str
    sender_name: str = ""
    to: Sequence[str]
    subject: str
    text: str
    html: str | None = None
    attachments: Sequence[Attachment] = ()
    date: datetime
    message_id: str
    in_reply_to: str | None = None
    references: Sequence[str] = ()  # oldest first
    language: str | None = None  # "es" or "pt-BR"
    auto_submitted: Literal["auto-generated", "auto-replied"] | None = "auto-generated"
    coordination: Coordination | None = None


def new_message_id(sender: str) -> str:
    return f"<{uuid.uuid4().hex}@{domain_of(sender)}>"


def compose(draft: Draft) -> bytes:
    """Return a draft as seven-bit bytes, with CRLF.

    Raises ValueError for an address that is not one.
    """
    # The standard library would write these too, but it decodes what looks like an encoded word
    # in a user's text, line breaks included, and it encodes long Message-IDs beyond recognition.
    head = "".join(f"{name}: {value}\r\n" for name, value in _headers(draft) if value)
    return head.encode("ascii") + _body(draft).as_bytes()


def _headers(draft: Draft) -> Iterator[tuple[str, str | None]]:
    for address in (draft.sender, *draft.to):
        if not is_address(address):
            raise ValueError(f"{address!r} is not a mail address")
    parent = message_ids(draft.in_reply_to or "")[:1]
    earlier = [found for text in draft.references for found in message_ids(text)]
    thread = [found for found in dict.fromkeys(earlier) if found not in parent] + parent
    yield "From", _mailbox(draft.sender_name, draft.sender)
    yield "To", ",\r\n ".join(draft.to)
    yield "Subject", _encoded("Subject", draft.subject)
    yield "Date", format_datetime(draft.date)
    yield "Message-ID", "".join(message_ids(draft.message_id)[:1])
    yield "In-Reply-To", "".join(parent)
    yield "References", "\r\n ".join(thread[:1] + thread[1:][1 - MAX_REFERENCES :])
    yield "Content-Language", _encoded("Content-Language", draft.language or "")
    yield "Auto-Submitted", draft.auto_submitted
    yield "X-Auto-Response-Suppress", "OOF, AutoReply"  # "All" would suppress bounces too
    if draft.coordination:
        for name, value in coordination_headers(draft.coordination):
            yield name, _encoded(name, value)


def _mailbox(name: str, address: str) -> str:
    name = one_line(name)[:MAX_NAME_LENGTH]
    if _is_plain(name):
        return formataddr((name, address))
    return f"{_encoded('From', name)} <{address}>"


def _encoded(name: str, text: str) -> str:
    text = one_line(text)[:MAX_HEADER_LENGTH]
    if _is_plain(text):
        return text
    return Header(text, "utf-8", header_name=name).encode(linesep="\r\n")


def _is_plain(text: str) -> bool:
    return text.isascii() and "=?" not in text


def _body(draft: Draft) -> EmailMessage:
    body = EmailMessage(POLICY)
    body.set_content(printable(draft.text), cte="quoted-printable")
    page: MIMEPart | None = None
    if draft.html:
        body.add_alternative(printable(draft.html), subtype="html", cte="quoted-printable")
        page = cast(MIMEPart, body.get_payload(1))
    for file in draft.attachments:
        kind, *parameters = (each.strip() for each in file.content_type.split(";"))
        maintype, _, subtype = kind.partition("/")
        params = {found[1]: found[2] for found in map(PARAMETER.fullmatch, parameters) if found}
        if maintype in ("message", "multipart") or not subtype:  # these may not be base64
            maintype, subtype = "application", "octet-stream"
        name = one_line(file.name).replace("=?", "=_")
        if page and file.content_id:
            cid = f"<{file.content_id}>"
            page.add_related(
                file.content, maintype, subtype, cid=cid, filename=name, disposition="inline"
            )
        else:
            body.add_attachment(file.content, maintype, subtype, filename=name, params=params)
    return body
