"""Read raw bytes as a mail."""

import re
from dataclasses import replace

from bot.mail.addresses import addresses_in_text, message_ids
from bot.mail.coordination import read_coordination
from bot.mail.limits import MAX_MAIL_BYTES, Excess, PastLimit
from bot.mail.message import Mail, MailKind, Relay
from bot.mail.parsing.automatic_mail import (
    is_delivery_notice,
    is_from_a_system,
    is_surely_automatic,
    kind_of,
    may_be_a_bounce,
    returns_a_letter,
)
from bot.mail.parsing.bounces import read_notice
from bot.mail.parsing.files import is_spreadsheet
from bot.mail.parsing.headers import Headers, decode_words, split_head
from bot.mail.parsing.links import links_to_files
from bot.mail.parsing.mime import Part
from bot.mail.parsing.unpacking import Contents
from bot.mail.replies.gateways import without_notices, without_tags
from bot.mail.replies.keywords import read_keyword
from bot.mail.replies.quoting import earlier_mails, has_forward_subject, written_text

MAX_SUBJECT_LENGTH = 1_000
MAX_NAME_LENGTH = 200

# What the filters of one server add between their verdicts.
_FILTERS_MARKS = ("received-spf", "dkim-filter", "dmarc-filter", "arc-filter")
_OTHER_SENDERS = (
    "Sender",
    "Reply-To",
    "Resent-From",
    "X-Original-Sender",
    "X-Original-From",
    "X-MailFrom",
    "X-Google-Original-From",
)


def parse(raw: bytes, *, oversize: bool = False) -> Mail:
    """Parse raw bytes as a mail.

    Never raises. `oversize` says that `raw` is only the headers of a mail that was too big.
    """
    oversize = oversize or len(raw) > MAX_MAIL_BYTES
    raw = raw.lstrip(b"\r\n")
    part = Part.read(split_head(raw)[0] if oversize else raw)
    mail = replace(_from_headers(part.headers), excess=Excess.SIZE if oversize else None)
    kind, report = read_notice(part) if is_from_a_system(part.headers) else (mail.kind, None)
    if is_delivery_notice(part.headers) or returns_a_letter(part.headers, report):
        is_receipt = kind is not MailKind.BOUNCE
        return replace(mail, kind=kind, report=report, is_surely_automatic=is_receipt)
    if not oversize:
        mail = _with_contents(mail, part)
    if coordination := read_coordination(part.headers):
        return replace(mail, kind=MailKind.GENERATED, coordination=coordination)
    # What could not be opened may hold a form.
    brings_spreadsheet = bool(mail.excess) or any(map(is_spreadsheet, mail.attachments))
    kind = kind_of(
        part.headers,
        brings_spreadsheet=brings_spreadsheet,
        has_keyword=read_keyword(mail.text) is not None,
    )
    is_automatic = not mail.excess and is_surely_automatic(part.headers, mail.text)
    is_suspect = not brings_spreadsheet and may_be_a_bounce(part.headers, mail.text)
    return replace(
        mail,
        kind=kind,
        is_surely_automatic=is_automatic,
        possible_report=report if is_suspect else None,
    )


def renditions(raw: bytes) -> tuple[str, list[str]]:
    """Return the subject of one of our own mails, and the text of each of its bodies."""
    parts = [Part.read(raw)]
    for part in parts:
        parts += part.children() if part.is_multipart else ()
    bodies = (p for p in parts if p.kind in ("text/plain", "text/html") and not p.file_name)
    return parts[0].headers.text("Subject"), [body.text() for body in bodies]


def glance(raw: bytes) -> tuple[str, str]:
    """The sender and subject alone, of a mail that is not safe to parse."""
    headers = Headers(split_head(raw.lstrip(b"\r\n"))[0])
    return "".join(headers.addresses("From")[:1]), headers.text("Subject")[:MAX_SUBJECT_LENGTH]


def identity(raw: bytes) -> tuple[str, str | None]:
    """Return a mail's sender and Message-ID, from its headers alone."""
    mail = _from_headers(Headers(split_head(raw.lstrip(b"\r\n"))[0]))
    return mail.sender, mail.message_id


def _from_headers(headers: Headers) -> Mail:
    senders = headers.addresses("From")
    has_one_sender = len(senders) == len(headers.all("From")) == 1
    unsure = [] if has_one_sender else addresses_in_text(" ".join(headers.all("From")))
    thread = message_ids(headers.get("In-Reply-To")) + message_ids(headers.get("References"))[::-1]
    exchange_marks = headers.all("X-MS-Exchange-Organization-AuthAs")
    return Mail(
        sender=senders[0] if has_one_sender else "",
        sender_name=_display_name(headers.get("From")),
        recipients=headers.addresses("To", "Cc"),
        to=headers.addresses("To"),
        other_senders=tuple(dict.fromkeys((*headers.addresses(*_OTHER_SENDERS), *unsure))),
        subject=without_tags(headers.text("Subject"))[:MAX_SUBJECT_LENGTH],
        message_id=next(iter(message_ids(headers.get("Message-ID"))), None),
        references=tuple(dict.fromkeys(thread)),
        authentication=tuple(headers.first_run("Authentication-Results", _FILTERS_MARKS)),
        relay=_relay(headers),
        internal=exchange_marks == ["Internal"],
    )


def _relay(headers: Headers) -> Relay | None:
    senders = headers.addresses("X-Original-Sender")
    if len(senders) == len(headers.all("X-Original-Sender")) == 1:
        return Relay(senders[0], "; ".join(headers.all("X-Original-Authentication-Results")))
    return None


def _display_name(value: str) -> str:
    name = value.rpartition("<")[0] or value.partition("(")[2].removesuffix(")")
    return decode_words(re.sub(r'\\(.)|"', r"\1", name))[:MAX_NAME_LENGTH]


def _with_contents(mail: Mail, part: Part) -> Mail:
    try:
        contents = Contents(part)
    except PastLimit as limit:
        return replace(mail, excess=limit.excess)
    earlier = contents.enclosed + earlier_mails(mail.subject, contents.text)
    forwarded = [each.sender for each in earlier if each.sender and each.is_forwarded]
    text = without_notices(written_text(contents.text))
    is_forward = bool(forwarded or contents.enclosed_text) or has_forward_subject(mail.subject)
    return replace(
        mail,
        text=text,
        links=links_to_files(f"{contents.text}\n{contents.enclosed_text}" if is_forward else text),
        enclosed_text=contents.enclosed_text,
        is_forward=is_forward,
        whole_text=contents.text,
        attachments=tuple(contents.files),
        forwarded_from=tuple(dict.fromkeys(forwarded)),
        earlier_mails=tuple(earlier),
    )
