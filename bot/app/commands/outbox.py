"""Let letters leave that wait for review, and send an extra digest."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.app import direct_mail
from bot.app.commands.base import Actor, QuickCommand
from bot.app.errors import NotAllowed
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.digest import week_start
from bot.app.views.outbox import in_review


@dataclass(frozen=True)
class ReleaseLetters(QuickCommand[int]):
    """Release letters that wait for review, and return how many."""

    letter_ids: Sequence[int] | None  # None for all that wait

    def _apply(self, work: UnitOfWork, actor: Actor) -> int:
        waiting = {row.id: row for row in in_review(work)}
        chosen = list(waiting) if self.letter_ids is None else self.letter_ids
        for letter in chosen:
            if letter not in waiting:
                raise NotAllowed("not-in-review", letter=letter)
            waiting[letter].is_released, waiting[letter].queued_at = True, work.desk.now()
        return len(chosen)


@dataclass(frozen=True)
class SendDigest(QuickCommand[None]):
    """Mail an extra digest, which does not stand in for the weekly one."""

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        direct_mail.tell_staff(work, direct_mail.Digest(since=week_start(work)))
