"""Mail that no person wrote, or that is meant for nobody in particular. None is answered."""

from collections.abc import Callable

from bot.procedure.facts import Noted
from bot.procedure.held_mail import Filed
from bot.store import clues
from bot.worker.intake.received import Received


def filed(reason: Filed) -> Callable[[Received], None]:
    """Return a handler that does nothing with a mail. It stays in the database, with the reason."""

    def handle(received: Received) -> None:
        received.file_as(reason)

    return handle


def automatic_reply(received: Received) -> None:
    received.file_as(Filed.AUTOMATIC_REPLY)
    if received.party and received.is_verified:
        received.tell_case(Noted(what="automatic-reply", words=received.mail.subject))


def junk(received: Received) -> None:
    """Ignore a stranger's mail in Junk. What cannot be read of it holds back no lapse."""
    received.file_as(Filed.JUNK)
    shown = received.clues.model_copy(update={"is_unreadable": False, "is_bulk": True})
    clues.put(received.work.session, received.row.id, shown)
