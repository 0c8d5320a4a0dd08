"""Turn a draft into the bytes that are stored and sent."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from bot.mail.message import Attachment, Coordination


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
    raise NotImplementedError


def compose(draft: Draft) -> bytes:
    raise NotImplementedError
