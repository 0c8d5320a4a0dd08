"""Mail in and out: transports, parsing and composing. Knows nothing of cases or the database."""

from bot.mail.authenticity import is_authentic
from bot.mail.composing import Draft, compose, new_message_id
from bot.mail.fingerprint import fingerprint
from bot.mail.keywords import Keyword, Reply, read_keyword
from bot.mail.limits import (
    MAX_HEADER_LENGTH,
    MAX_MAIL_BYTES,
    MAX_NESTING,
    MAX_PARTS,
    MAX_UNPACKED_BYTES,
    Excess,
)
from bot.mail.message import Attachment, Coordination, Mail, Nature, Report
from bot.mail.opening import open_mailbox, open_sender
from bot.mail.parsing import glance, parse
from bot.mail.signatures import is_only_courtesy, reads_like_a_condition, without_signature
from bot.mail.transport import Arrival, Mailbox, MailUnavailable, Outcome, Sender

__all__ = [
    "MAX_HEADER_LENGTH",
    "MAX_MAIL_BYTES",
    "MAX_NESTING",
    "MAX_PARTS",
    "MAX_UNPACKED_BYTES",
    "Arrival",
    "Attachment",
    "Coordination",
    "Draft",
    "Excess",
    "Keyword",
    "Mail",
    "MailUnavailable",
    "Mailbox",
    "Nature",
    "Outcome",
    "Reply",
    "Report",
    "Sender",
    "compose",
    "fingerprint",
    "glance",
    "is_authentic",
    "is_only_courtesy",
    "new_message_id",
    "open_mailbox",
    "open_sender",
    "parse",
    "read_keyword",
    "reads_like_a_condition",
    "without_signature",
]
