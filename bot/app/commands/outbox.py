"""Release or reject letters that wait for review, and send an extra digest."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.app import direct_mail
from bot.app.commands.base import Actor, QuickCommand
from bot.app.errors import NotAllowed
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.digest import week_start
from bot.app.views.outbox import in_review
from bot.procedure import LetterRejected
from bot.store.tables import LetterRow, LetterState


@dataclass(frozen=True)
class ReleaseLetters(QuickCommand[int]):
    """Release letters that wait for review, and return how many."""

    letter_ids: Sequence[int] | None  # None for all that wait

    def _apply(self, work: UnitOfWork, actor: Actor) -> int:
        chosen = _chosen(work, self.letter_ids)
        for row in chosen:
            row.is_released, row.queued_at = True, work.desk.now()
        return len(chosen)


@dataclass(frozen=True)
class RejectLetters(QuickCommand[int]):
    """Drop letters that wait for review, with what they would have brought about."""

    letter_ids: Sequence[int]

    def _apply(self, work: UnitOfWork, actor: Actor) -> int:
        chosen = _chosen(work, self.letter_ids)
        for row in chosen:
            if row.case_ref and row.entry:
                work.apply(
                    row.case_ref, LetterRejected(entry=row.entry), actor.on(work.desk.today())
                )
            row.state = LetterState.CANCELLED
        return len(chosen)


@dataclass(frozen=True)
class SendDigest(QuickCommand[None]):
    """Mail an extra digest, which does not stand in for the weekly one."""

    def _apply(self, work: UnitOfWork, actor: Actor) -> None:
        direct_mail.tell_staff(work, direct_mail.Digest(since=week_start(work)))


def _chosen(work: UnitOfWork, letter_ids: Sequence[int] | None) -> list[LetterRow]:
    waiting = {row.id: row for row in in_review(work)}
    for letter in letter_ids or ():
        if letter not in waiting:
            raise NotAllowed("not-in-review", letter=letter)
    return [
        waiting[letter] for letter in (waiting if letter_ids is None else dict.fromkeys(letter_ids))
    ]
