"""Say whose a form is, when somebody else passes it on: our staff, or our administration."""

from contextlib import suppress

from bot.app.commands.directory import put_operator
from bot.app.errors import AppError
from bot.worker.intake.received import Received
from config.operators import Operator


def is_foreign(received: Received) -> bool:
    desk, stated = received.work.desk.settings.desk, received.enclosed.stated
    is_ours = received.work.is_our_address
    if (stated("EM") or "").lower() in (desk.address, *desk.staff) or stated("ADM") == desk.country:
        return False
    return bool(stated("ADM")) or not all(map(is_ours, received.mail.forwarded_from))


def requester_of(received: Received) -> Operator | None:
    """Find the foreign operator of a form. None for our own form, and for one that does not say."""
    work, stated, case = received.work, received.enclosed.stated, received.case
    if not is_foreign(received):
        return None
    directory, contact = work.directory, (stated("EM") or "").lower()
    candidates = [
        directory.named(received.row.party or "") if received.row.is_admitted else None,
        *(each for a in (*received.mail.forwarded_from, contact) for each in directory.at(a)),
        directory.named(stated("PS") or ""),
    ]
    known = [each for each in candidates if each]
    if case and case.is_incoming and (not known or case.requester.party in {o.name for o in known}):
        return case.requester.operator
    if known or work.is_our_address(contact):
        return next(iter(known), None)
    # Whoever passed it on vouches for it, so the form's own contact joins the directory.
    with suppress(AppError):
        return put_operator(
            work, {"name": stated("PS"), "country": stated("ADM"), "email": contact}, ""
        )
    return None
