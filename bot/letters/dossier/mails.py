"""The mail that was exchanged with the other parties, byte for byte, and what it enclosed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from bot.letters.dossier.folder import Folder
from bot.letters.rendering.renderer import Renderer
from bot.procedure import Case


@dataclass(frozen=True)
class ExchangedMail:
    """A mail to or from an operator or an administration. Never staff's."""

    direction: Literal["received", "sent"]
    moment: datetime  # when the mail server took it
    raw: bytes = field(repr=False)
    entries: Sequence[int]  # those that it brought about; for a mail of ours, its letter's
    attachments: Sequence[tuple[str, bytes]] = field(default=(), repr=False)


@dataclass(frozen=True)
class ConsideredMail:
    """A mail that was set aside to prove a silence. It is named, and not enclosed."""

    received_on: date
    sender: str | None  # None for one of our own
    subject: str


@dataclass(frozen=True)
class FiledMail:
    direction: Literal["received", "sent"]
    moment: datetime  # in the desk's time zone
    entries: frozenset[int]
    paths: list[str]  # the mail, then its attachments


def file_mails(
    renderer: Renderer, folder: Folder, case: Case, mails: Sequence[ExchangedMail]
) -> Iterator[FiledMail]:
    for number, mail in enumerate(sorted(mails, key=lambda mail: mail.moment), 1):
        moment = mail.moment.astimezone(renderer.office.settings.desk.zone)
        name = f"{number:03}-{moment.date()}-{renderer.say(f'dossier.files.{mail.direction}')}.eml"
        paths = [folder.add(renderer.say("dossier.folders.mails"), name, mail.raw)]
        for place, name, content in _enclosed(mail, case):
            directory = renderer.say(f"dossier.folders.{place}")
            paths.append(folder.add(directory, f"{number:03}-{name}", content))
        yield FiledMail(mail.direction, moment, frozenset(mail.entries), paths)


def _enclosed(mail: ExchangedMail, case: Case) -> Iterator[tuple[str, str, bytes]]:
    """Yield the directory, name and content of each attachment.

    Our letter is the first PDF of its mail, and our form is the workbook that we sent.
    """
    unseen = {".pdf": "letters"} | ({} if case.is_incoming else {".xlsx": "forms"})
    for name, content in mail.attachments:
        suffix = name[name.rfind(".") :].lower()
        place = unseen.pop(suffix, None) if mail.direction == "sent" else None
        yield place or "attachments", name, content
