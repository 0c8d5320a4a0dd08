"""Walk a mail for its text and for every file in it, however it is wrapped."""

import re
from dataclasses import replace

from bot.mail.dates import read_date
from bot.mail.limits import (
    MAX_MARKUP_BYTES,
    MAX_NESTING,
    MAX_TEXT_LENGTH,
    Budget,
    Excess,
    PastLimit,
)
from bot.mail.message import Attachment
from bot.mail.parsing.archives import Locked, signed_content, unzip
from bot.mail.parsing.automatic_mail import is_delivery_notice
from bot.mail.parsing.files import attachment, suffix_by_content, suffix_of
from bot.mail.parsing.mime import ENCLOSED_MAIL_TYPES, Part
from bot.mail.parsing.outlook import is_outlook_message, read_outlook_message
from bot.mail.parsing.tnef import tnef_files
from bot.mail.parsing.wrappers import named_as_a_wrapper
from bot.mail.replies.quoting import EarlierMail

TEXT_TYPES = ("", "text/plain", "text/html", "text/enriched")


class Contents:
    """The text and the files of a mail. Raises `PastLimit` as soon as it goes past a limit."""

    def __init__(self, mail: Part) -> None:
        self.files: list[Attachment] = []
        self.enclosed: list[EarlierMail] = []
        self.enclosed_text = ""
        self._budget = Budget()
        self._text_bytes_left = MAX_MARKUP_BYTES
        self.text = self._walk(mail, depth=0)

    def _walk(self, part: Part, depth: int) -> str:
        """Collect the part's files, and return its text."""
        self._budget.spend(parts=1)
        if part.is_multipart:
            return self._walk_children(part, depth)
        if _is_text(part):
            return self._read_text(part)
        inline = (
            "Content-ID" in part.headers or part.headers.token("Content-Disposition") == "inline"
        )
        return self._open(
            attachment(part.file_name, part.content(), part.kind, inline=inline), depth
        )

    def _walk_children(self, part: Part, depth: int) -> str:
        if part.kind == "multipart/report":
            return ""  # what a bounce encloses was not sent to us
        texts = [
            self._walk(child, _deeper(depth) if child.is_multipart else depth)
            for child in part.children()
        ]
        texts = [text for text in texts if text.strip()]
        is_choice = part.kind == "multipart/alternative" and not _differ(texts)
        return "\n".join(texts[:1] if is_choice else texts)[:MAX_TEXT_LENGTH]

    def _read_text(self, part: Part) -> str:
        if self._text_bytes_left <= 0:
            return ""
        self._text_bytes_left -= len(part.body)
        return part.text()

    def _open(self, file: Attachment, depth: int) -> str:
        if file.content_type in ENCLOSED_MAIL_TYPES or suffix_of(file.name) == ".eml":
            self._open_enclosed_mail(Part.read(file.content), _deeper(depth))
            return ""
        if is_outlook_message(file.content) and self._open_outlook_message(file, depth):
            return ""
        try:
            if (signed := signed_content(file)) is not None:
                return self._open_signed(file, signed, _deeper(depth))
            members = unzip(file, self._budget) or tnef_files(file.content, self._budget)
        except Locked:
            file, members = replace(file, locked=True), None
        if members is None:
            self.files.append(named_as_a_wrapper(file))
        for name, content in members or ():
            self._open(attachment(name, content), _deeper(depth))
        return ""

    def _open_enclosed_mail(self, mail: Part, depth: int) -> None:
        self._budget.spend(unpacked_bytes=len(mail.body))
        if not is_delivery_notice(mail.headers):
            sender = "".join(mail.headers.addresses("From")[:1])
            day, to = read_date(mail.headers.get("Date")), mail.headers.addresses("To", "Cc")
            self.enclosed.append(EarlierMail(sender, day, to))
            self._add_enclosed_text(mail.headers.text("Subject"), self._walk(mail, depth))

    def _open_outlook_message(self, file: Attachment, depth: int) -> bool:
        messages = read_outlook_message(file.content, self._budget)
        for message in messages or ():
            self.enclosed.append(EarlierMail(message.sender, message.sent_on))
            self._add_enclosed_text(message.subject, message.text)
            for name, content in message.files:
                self._open(attachment(name, content), _deeper(depth))
        return bool(messages)

    def _add_enclosed_text(self, subject: str, text: str) -> None:
        self.enclosed_text = f"{self.enclosed_text}\n{subject}\n{text}".strip()[:MAX_TEXT_LENGTH]

    def _open_signed(self, file: Attachment, content: bytes, depth: int) -> str:
        """Collect the files inside an opaque signature, and return its text.

        It wraps the mail's own body, or else one file, as in form.xlsx.p7m.
        """
        self._budget.spend(unpacked_bytes=len(content))
        inner_name = file.name.removesuffix(".p7m")
        if suffix_of(inner_name):
            return self._open(attachment(inner_name, content), depth)
        return self._walk(Part.read(content), depth)


def _deeper(depth: int) -> int:
    if depth >= MAX_NESTING:
        raise PastLimit(Excess.NESTING)
    return depth + 1


def _differ(alternatives: list[str]) -> bool:
    """Say whether the first alternative is a stub, which lacks most words of the last."""
    words = [set(re.findall(r"[^\W\d_]+", text.casefold())) for text in alternatives]
    return len(words) > 1 and len(words[0] & words[-1]) * 2 < len(words[-1])


def _is_text(part: Part) -> bool:
    """Say whether a part is body text. A multipart whose boundary never appears counts too."""
    if part.kind not in TEXT_TYPES and not part.kind.startswith("multipart/"):
        return False
    is_file = part.file_name or part.headers.token("Content-Disposition") == "attachment"
    return not is_file and not suffix_by_content(part.content())
