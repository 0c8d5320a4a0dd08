"""Mail in and out: transports, parsing and composing. Knows nothing of cases or the database."""

from bot.mail.authenticity import as_first_sent, is_authentic
from bot.mail.composing import Draft, compose, new_message_id
from bot.mail.fingerprint import fingerprint
from bot.mail.limits import (
    MAX_HEADER_LENGTH,
    MAX_MAIL_BYTES,
    MAX_NESTING,
    MAX_PARTS,
    MAX_UNPACKED_BYTES,
    Excess,
)
from bot.mail.message import Attachment, Coordination, Mail, MailKind, Report, Wrapper
from bot.mail.parsing.parser import glance, parse
from bot.mail.parsing.stand_ins import StandIn, stand_in_for
from bot.mail.replies.keywords import Keyword, KeywordReply, read_keyword
from bot.mail.replies.signatures import (
    may_be_a_condition,
    reads_like_a_condition,
    without_signature,
)
from bot.mail.transport.base import (
    AccountFault,
    Arrival,
    LetterHeldUp,
    Mailbox,
    MailUnavailable,
    Sender,
    SendResult,
)
from bot.mail.transport.opening import open_mailbox, open_sender

__all__ = [
    "MAX_HEADER_LENGTH",
    "MAX_MAIL_BYTES",
    "MAX_NESTING",
    "MAX_PARTS",
    "MAX_UNPACKED_BYTES",
    "AccountFault",
    "Arrival",
    "Attachment",
    "Coordination",
    "Draft",
    "Excess",
    "Keyword",
    "KeywordReply",
    "LetterHeldUp",
    "Mail",
    "MailKind",
    "MailUnavailable",
    "Mailbox",
    "Report",
    "SendResult",
    "Sender",
    "StandIn",
    "Wrapper",
    "as_first_sent",
    "compose",
    "fingerprint",
    "glance",
    "is_authentic",
    "may_be_a_condition",
    "new_message_id",
    "open_mailbox",
    "open_sender",
    "parse",
    "read_keyword",
    "reads_like_a_condition",
    "stand_in_for",
    "without_signature",
]
