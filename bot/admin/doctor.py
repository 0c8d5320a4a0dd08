"""Try each part of a desk's set-up, and say how to mend what is wrong."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from bot import mail
from bot.app.desk import Desk, open_desk
from bot.procedure.held_mail import Hold
from bot.store import inbox, stations
from config.model import UserError
from config.rulebook import desk_rulebook
from config.settings import load_settings


@dataclass(frozen=True)
class Finding:
    part: str
    level: Literal["ok", "warning", "fault"]
    message: str


class _Doubt(Exception):
    """A check's warning: the desk works, but probably not as its staff expect."""


def examine(folder: Path) -> Iterator[Finding]:
    try:
        settings, rules = load_settings(folder), desk_rulebook(folder)
    except UserError as error:
        yield Finding("settings", "fault", str(error))
        return
    kind = "rehearsal" if settings.desk.rehearsal else "live"
    yield Finding(
        "settings", "ok", f"A {kind} desk for {settings.desk.operator}, under {rules.name}."
    )
    try:
        with open_desk(folder) as desk:
            yield Finding("database", "ok", f"{desk.database.place} opens, and is up to date.")
            yield from (_try(part, check, desk) for part, check in _CHECKS.items())
    except UserError as error:
        yield Finding("database", "fault", f"{error} See [database] in desk.toml.")


def _try(part: str, check: Callable[[Desk], str], desk: Desk) -> Finding:
    try:
        return Finding(part, "ok", check(desk))
    except _Doubt as doubt:
        return Finding(part, "warning", str(doubt))
    except UserError as error:
        return Finding(part, "fault", str(error))


def _mailbox(desk: Desk) -> str:
    settings = desk.settings
    with mail.open_mailbox(desk.folder, settings.mail, settings.imap, settings.oauth) as mailbox:
        return mailbox.check()


def _sending(desk: Desk) -> str:
    settings = desk.settings
    with mail.open_sender(desk.folder, settings.mail, settings.smtp, settings.oauth) as sender:
        return sender.check()


def _sender_check(desk: Desk) -> str:
    settings = desk.settings.mail
    if settings.sender_check == "directory":
        if desk.settings.desk.rehearsal:
            return "Senders are known by their address alone."
        raise _Doubt('Anyone can forge a From line: set sender_check = "dmarc" under [mail].')
    with desk.database.read() as session:
        unverified = inbox.held(session, hold=Hold.UNVERIFIED)
    if unverified:
        raise _Doubt(
            f"Mail from {unverified[-1].sender} is held for want of a DMARC pass: check provider"
            " or authserv_id under [mail] against its Authentication-Results header."
        )
    if not (settings.provider or settings.authserv_id):
        raise _Doubt(
            "The topmost Authentication-Results header is believed, whoever wrote it: set provider"
            " or authserv_id under [mail]."
        )
    return "Senders need a DMARC pass from our own provider."


def _letters(desk: Desk) -> str:
    from bot.letters.specimens import try_stationery

    if faults := try_stationery(desk.office):
        raise UserError(" ".join(faults))
    return "A PDF letter can be made, with its fonts, logo and templates."


def _study_data(desk: Desk) -> str:
    from bot.study import Ground

    ground = Ground.load(desk.settings.study, desk.folder)
    return (
        "The terrain tiles open."
        if ground.terrain
        else "No terrain tiles: the ground is taken as flat."
    )


def _directory(desk: Desk) -> str:
    with desk.database.read() as session:
        foreign = [
            o for o in desk.directory(session) if o.country is not desk.settings.desk.country
        ]
    if not foreign:
        raise _Doubt(
            "No foreign operator is listed, so every form will be held and nobody can be asked:"
            " add [[operators]] to desk.toml, or run `coordbot directory import`."
        )
    return (
        f"Foreign operators: {len(foreign)}, in {', '.join(sorted({o.country for o in foreign}))}."
    )


def _register(desk: Desk) -> str:
    with desk.database.read() as session:
        count = sum(1 for _ in stations.register(session, desk.rules, ours=True))
    if not count:
        raise _Doubt(
            "The register has none of our stations, so no study can find a conflict:"
            " run `coordbot stations import FORM`."
        )
    return f"Sectors of ours: {count}."


_CHECKS: dict[str, Callable[[Desk], str]] = {
    "mailbox": _mailbox,
    "sending": _sending,
    "sender check": _sender_check,
    "letters": _letters,
    "study data": _study_data,
    "directory": _directory,
    "register": _register,
}
