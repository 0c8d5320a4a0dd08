"""The desk's own health, a sentence for each thing that can go wrong."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from bot.letters.contents import Health
from bot.letters.parts.timeline import shorten
from bot.letters.rendering.renderer import Renderer

_MOST_ERROR = 200  # characters


@dataclass(frozen=True)
class Check:
    text: str
    is_fault: bool


def checks(renderer: Renderer, health: Health) -> Iterator[Check]:
    def check(name: str, is_fault: bool, **values: object) -> Check:
        return Check(renderer.say(f"digest.health.{name}", is_fault=is_fault, **values), is_fault)

    def local(moment: datetime | None) -> datetime | None:
        return moment and moment.astimezone(renderer.office.settings.desk.zone)

    yield check("mailbox", health.is_mailbox_stale, at=local(health.mailbox_read_at))
    if health.mailbox_error:
        yield check("mailbox-error", True, error=shorten(health.mailbox_error, _MOST_ERROR))
    yield check("outbox", health.is_outbox_stuck, count=health.waiting_to_send)
    if health.is_clock_in_doubt:
        yield check("clock", True)
    yield check("register", not health.our_sectors, count=health.our_sectors)
    yield check("backup", False, at=local(health.last_backup_at))
