"""Put a letter into the mail that carries it, and read the headers of another desk's."""

from collections.abc import Sequence
from typing import Literal
from urllib.parse import quote, unquote

from bot import mail
from bot.app.desk import Desk
from bot.letters.contents import Rendered
from bot.mail.dates import read_date
from bot.procedure.protocol import Envelope

_LANGUAGE_TAGS = {"es": "es", "pt": "pt-BR"}
_CLOCK_ROUND, _WORDS, _AGREED, _UNTIL = "Clock-Round", "Words", "Agreed", "Until"
_TAKES_BACK = "Takes-Back"


def compose(
    desk: Desk,
    rendered: Rendered,
    envelope: Envelope,
    message_id: str,
    to: Sequence[str],
    thread: Sequence[str] = (),
    *,
    is_answer: bool = False,
) -> bytes:
    """Return the bytes to send. `thread` holds the Message-IDs that it follows, oldest first."""
    automatic: Literal["auto-replied", "auto-generated"]
    automatic = "auto-replied" if is_answer else "auto-generated"
    draft = mail.Draft(
        sender=desk.settings.desk.address,
        sender_name=desk.settings.desk.operator,
        to=to,
        subject=rendered.subject,
        text=rendered.text,
        html=rendered.html,
        attachments=[
            mail.Attachment(e.name, e.content, e.content_type) for e in rendered.enclosures
        ],
        date=desk.now(),
        message_id=message_id,
        in_reply_to=thread[-1] if thread else None,
        references=thread,
        language=_LANGUAGE_TAGS[rendered.language],
        auto_submitted=automatic,
        coordination=_as_headers(envelope),
    )
    return mail.compose(draft)


def read_envelope(headers: mail.Coordination) -> Envelope:
    clock_round = headers.extra.get(_CLOCK_ROUND, "")
    return Envelope(
        kind=headers.kind,
        case=headers.case,
        your_case=headers.your_case,
        round=headers.round,
        number=headers.number,
        acknowledged_on=headers.acknowledged,
        clock_round=int(clock_round) if clock_round.isdecimal() else None,
        words=headers.extra.get(_WORDS, ""),
        agreed=_read_list(headers.extra.get(_AGREED, "")),
        until=read_date(headers.extra.get(_UNTIL, "")),
        takes_back=_read_list(headers.extra.get(_TAKES_BACK, "")),
    )


def _as_headers(envelope: Envelope) -> mail.Coordination:
    extra = {
        _CLOCK_ROUND: envelope.clock_round,
        _WORDS: _within_a_header(envelope.words),
        _AGREED: _as_list(envelope.agreed),
        _UNTIL: envelope.until,
        _TAKES_BACK: _as_list(envelope.takes_back),
    }
    return mail.Coordination(
        kind=envelope.kind,
        case=envelope.case,
        your_case=envelope.your_case,
        round=envelope.round,
        number=envelope.number,
        acknowledged=envelope.acknowledged_on,
        extra={name: str(value) for name, value in extra.items() if value},
    )


def _within_a_header(words: str) -> str:
    """Cut words to a header's length, visibly. The letter has them whole."""
    most = mail.MAX_HEADER_LENGTH
    return words if len(words) <= most else f"{words[: most - 4]} […]"


def _as_list(names: Sequence[str]) -> str:
    """Join names for a header. A list that does not fit is left out whole: the letter has it."""
    text = ", ".join(quote(name) for name in names)
    return text if len(text) < mail.MAX_HEADER_LENGTH else ""


def _read_list(text: str) -> tuple[str, ...]:
    is_whole = len(text) < mail.MAX_HEADER_LENGTH
    return tuple(unquote(name.strip()) for name in text.split(",") if is_whole and name.strip())
