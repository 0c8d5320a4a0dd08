"""Try each part of a desk's set-up, and say how to mend what is wrong."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from bot.admin import mail_checks
from bot.admin.doubt import Doubt
from bot.app.desk import Desk, open_desk
from bot.store import stations
from config.model import UserError
from config.operators import company_key
from config.rulebook import desk_rulebook
from config.settings import load_settings


@dataclass(frozen=True)
class Finding:
    part: str
    level: Literal["ok", "warning", "fault"]
    message: str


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
    except Doubt as doubt:
        return Finding(part, "warning", str(doubt))
    except UserError as error:
        return Finding(part, "fault", str(error))


def _letters(desk: Desk) -> str:
    from bot.letters.specimens import try_stationery

    if faults := try_stationery(desk.office):
        raise UserError(" ".join(faults))
    return "A PDF letter can be made, with its fonts, logo and templates."


def _study_data(desk: Desk) -> str:
    import numpy as np

    from bot.study.ground import Ground, mendable

    terrain = Ground.load(desk.settings.study, desk.folder).terrain
    if not terrain:
        return "No terrain tiles: the ground is taken as flat. `coordbot terrain fetch` gets them."
    if not terrain.tiles:
        raise Doubt("The terrain folder holds no tile of heights: run `coordbot terrain fetch`.")
    with desk.database.read() as session:
        places = np.array(stations.places(session)).reshape(-1, 2)
    with mendable():
        ground = terrain.ground(*places.T)
    covered = int((~np.isnan(ground.height_m)).sum())
    found = f"The terrain tiles open, and cover {covered} of the register's {len(places)} sites"
    found += f" ({100 * covered // len(places)}%)." if len(places) else "."
    if ground.missing_tiles:
        missing = ", ".join(ground.missing_tiles[:10])
        raise Doubt(f"{found} They lack {missing}: run `coordbot terrain fetch`.")
    return found


def _directory(desk: Desk) -> str:
    with desk.database.read() as session:
        foreign = [
            o for o in desk.directory(session) if o.country is not desk.settings.desk.country
        ]
    if not foreign:
        raise Doubt(
            "No foreign operator is listed, so every form will be held and nobody can be asked:"
            " add [[operators]] to desk.toml, or run `coordbot directory import`."
        )
    listed = {company_key(each.name) for each in foreign}
    for name, agreement in desk.rules.study.agreements.items():
        if company_key(agreement.operator) not in listed:
            raise Doubt(
                f"[study.agreements.{name}] names {agreement.operator}, which is not in the"
                " directory, so no request will be studied under it."
            )
    return (
        f"Foreign operators: {len(foreign)}, in {', '.join(sorted({o.country for o in foreign}))}."
    )


def _register(desk: Desk) -> str:
    with desk.database.read() as session:
        count = stations.count_ours(session, desk.rules)
    if not count:
        raise Doubt(
            "The register has none of our stations, so no study can find a conflict:"
            " run `coordbot stations import FILE`."
        )
    return f"Sectors of ours: {count}."


_CHECKS: dict[str, Callable[[Desk], str]] = {
    "mailbox": mail_checks.mailbox,
    "junk": mail_checks.junk,
    "sending": mail_checks.sending,
    "outbox": mail_checks.outbox_,
    "sender check": mail_checks.sender_check,
    "letters": _letters,
    "study data": _study_data,
    "directory": _directory,
    "register": _register,
}
