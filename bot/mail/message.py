"""A mail as the desk sees it once it is parsed."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from functools import cached_property

from bot.mail.limits import Excess
from bot.mail.replies.keywords import KeywordReply, read_keyword
from bot.mail.replies.quoting import EarlierMail
from bot.mail.replies.signatures import is_only_courtesy

_TALLEST_LOGO = 250  # pixels


class MailKind(StrEnum):
    PERSON = "person"
    GENERATED = "generated"  # by a system: no word of a person, but it may carry a real form
    BULK = "bulk"  # a newsletter; or a person's words, relayed by a list or a ticket system
    AUTO_REPLY = "auto-reply"  # out of office, a ticket system's receipt
    BOUNCE = "bounce"
    DELAY = "delay"  # the mail server is still trying
    RECEIPT = "receipt"  # of reading or of delivery


class Wrapper(StrEnum):
    """Something that holds files. An archive goes by the name that people know."""

    RAR = "RAR"
    SEVEN_ZIP = "7z"
    ZIP = "ZIP"
    GZIP = "GZ"
    TAR = "TAR"
    OUTLOOK_MESSAGE = "outlook-message"
    PROTECTED_MAIL = "protected-mail"


@dataclass(frozen=True)
class Attachment:
    name: str  # when parsed: safe as a file name, and never empty
    content: bytes = field(repr=False)
    content_type: str = "application/octet-stream"
    decoration: bool = False  # a signature's logo or the like, not a document
    locked: bool = False  # a zip or an encrypted mail that needs a password or a key
    wrapper: Wrapper | None = None  # what it is, if it holds files that could not be taken out
    content_id: str | None = None  # when composing: shown in the HTML as cid:<content_id>

    @property
    def may_be_a_screenshot(self) -> bool:
        """Whether it is a PNG that is taller than a logo, however few bytes it has."""
        height = int.from_bytes(self.content[20:24])
        return self.content[12:16] == b"IHDR" and height > _TALLEST_LOGO


@dataclass(frozen=True)
class Coordination:
    """The X-Coordination-* headers, by which one desk knows another's letter."""

    kind: str
    case: str | None = None
    your_case: str | None = None
    round: int | None = None
    number: str | None = None
    acknowledged: date | None = None
    # Any others, by the rest of their name in title case: {"Last-Day": "2026-04-01"}.
    extra: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Report:
    """What a bounce or a delay notice says of the mail that it is about."""

    recipients: tuple[str, ...]  # empty when the notice does not say
    reason: str
    message_ids: tuple[str, ...]
    is_stated: bool = False  # its recipients come from fields, and not from its prose
    final_recipients: tuple[str, ...] = ()  # where aliases and lists led
    named: tuple[str, ...] = ()  # every address in its own words
    letter: Coordination | None = None  # the headers of a desk's letter that it encloses


@dataclass(frozen=True)
class Relay:
    """What a Google Group says of the mail that it passes on. Anyone can write this."""

    sender: str
    authentication: str  # its own verdict on that sender


@dataclass(frozen=True)
class Mail:
    """A parsed mail. Addresses are in lower case, and Message-IDs keep their angle brackets."""

    sender: str = ""  # empty when From is missing, broken, or names several people
    sender_name: str = ""
    recipients: tuple[str, ...] = ()
    subject: str = ""
    message_id: str | None = None
    references: tuple[str, ...] = ()  # nearest first: In-Reply-To, then References backwards
    text: str = ""  # what the sender wrote, without what they quoted, or a gateway's banner
    whole_text: str = field(default="", repr=False)
    attachments: tuple[Attachment, ...] = ()
    forwarded_from: tuple[str, ...] = ()  # outermost first
    coordination: Coordination | None = None
    kind: MailKind = MailKind.PERSON  # another desk's letter is GENERATED, even when it answers
    report: Report | None = None  # on a bounce or a delay notice
    excess: Excess | None = None  # when set, only the headers were read
    # The Authentication-Results headers at the top, as far as nothing else stands between them.
    authentication: tuple[str, ...] = ()
    internal: bool = False  # Exchange says that it came from inside the organisation

    to: tuple[str, ...] = ()  # the recipients that are not merely in Cc
    # Sender, Reply-To, a list's original sender, and a malformed From. Anyone can write them.
    other_senders: tuple[str, ...] = ()
    enclosed_text: str = field(default="", repr=False)  # of attached mails, with their subjects
    added_text: str = ""  # typed into a quotation of ours or around our subject; intake finds it
    is_forward: bool = False
    earlier_mails: tuple[EarlierMail, ...] = ()  # outermost first
    links: tuple[str, ...] = ()  # in its text, to files that are kept elsewhere
    possible_report: Report | None = None  # if a mail server wrote it, and it may be a bounce
    relay: Relay | None = None
    is_relayed: bool = False  # by our own group, and `sender` is the one that it vouches for
    is_surely_automatic: bool = False  # an out-of-office note or a receipt, files apart

    @property
    def possible_senders(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (self.sender, *self.other_senders))))

    @property
    def signer(self) -> str:
        return f"{self.sender_name} {self.sender}"

    @cached_property
    def keyword(self) -> KeywordReply | None:
        found = read_keyword(self.text, self.subject, self.signer)
        return replace(found, says_more=True) if found and self.has_additions else found

    @cached_property
    def has_additions(self) -> bool:
        return not is_only_courtesy(self.added_text, self.signer)

    @property
    def documents(self) -> tuple[Attachment, ...]:
        return tuple(file for file in self.attachments if not file.decoration)
