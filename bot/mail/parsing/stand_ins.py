"""Recognise what a server shows in place of a mail that it has yet to hand over."""

import re
from enum import StrEnum
from itertools import islice

from bot.mail.parsing.files import SPREADSHEET_TYPES, suffix_of
from bot.mail.parsing.mime import Part
from bot.mail.text import folded

_MOST_PARTS = 50
# "Retrieval using the IMAP4 protocol failed for the following message", in any language.
_EXCHANGE, _PROTOCOL = re.compile(r"\W*microsoft ?exchange"), re.compile(r"\bimap4\b")
_RETRIEVAL_FAILED = "retrieval using the imap4 protocol failed"
_PLACEHOLDER = re.compile(
    r"(atp|safe attachments?|defender).{0,30}(in progress|en curso|em andamento)"
    r"|(examen|analisis|verificacao).{0,40}(en curso|em andamento)\.(eml|msg)$"
)


class StandIn(StrEnum):
    WITHHELD = "withheld"  # the server gives nothing, or a notice of its own
    SCANNING = "scanning"  # Defender has taken its files away until they are scanned


def stand_in_for(raw: bytes) -> StandIn | None:
    """Say what a mail stands in for. None for a mail that is itself."""
    mail = Part.read(raw.lstrip(b"\r\n"))
    sender, subject = (folded(mail.headers.text(name)) for name in ("From", "Subject"))
    is_exchanges = _EXCHANGE.match(sender) and _PROTOCOL.search(subject)
    if is_exchanges or subject.startswith(_RETRIEVAL_FAILED):
        return StandIn.WITHHELD
    names = [folded(part.title) for part in islice(mail.leaves(), _MOST_PARTS)]
    has_a_form = any(suffix_of(name) in SPREADSHEET_TYPES for name in names)
    return StandIn.SCANNING if any(map(_PLACEHOLDER.match, names)) and not has_a_form else None
