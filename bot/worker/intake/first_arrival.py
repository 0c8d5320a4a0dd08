"""Find the day on which a mail that somebody passes on first left the other operator."""

from collections.abc import Callable
from datetime import date

from bot.mail import Mail
from config.organisations import organisation_of


def first_sent_on(
    mail: Mail, is_ours: Callable[[str], bool], filled_on: date | None
) -> date | None:
    """Return the date of the outsider's mail that a mail quotes or encloses.

    A form came with the earliest that is not older than its own date, `filled_on`: a later one only
    chases it. Without such a date, the outermost counts.
    """
    dated = [each for each in mail.earlier_mails if each.sent_on]
    theirs = [
        each
        for each in dated
        if each.sender and not is_ours(each.sender) and not _stayed_with(each.sender, each.to)
    ]
    # Exchange shows a colleague by name alone, and at times an outsider too.
    nameless = [each for each in dated if not each.sender and each.is_forwarded]
    days = [each.sent_on for each in theirs or nameless[::-1] if each.sent_on]
    since_filled = [day for day in days if filled_on and day >= filled_on]
    return min(since_filled or days[:1], default=None)


def _stayed_with(sender: str, to: tuple[str, ...]) -> bool:
    """Say whether a mail went only to the sender's own colleagues."""
    return {organisation_of(address) for address in to} == {organisation_of(sender)}
