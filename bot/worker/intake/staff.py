"""Forms from our own staff: ours, and those of others that they forward."""

from contextlib import suppress
from datetime import date

from bot.app import filing
from bot.procedure.held_mail import Hold
from bot.worker.intake.received import Received
from config.operators import Operator


def brings_a_form(received: Received) -> bool:
    submission = received.enclosed.submission
    if received.enclosed.has_sectors or not submission:
        return submission is not None
    return bool(received.mail.forwarded_from) if submission.is_picture else not received.case


def form_from_staff(received: Received) -> None:
    work, case, submission = received.work, received.case, received.enclosed.submission
    assert submission
    requester = None
    if _is_foreign(received):
        requester = _requester(received)
        if not requester:
            received.hold(Hold.UNKNOWN_OPERATOR)
            return
    elif received.is_only_copied and not received.row.is_admitted:
        received.hold(Hold.COPIED)
        return
    named = case if case and case.is_incoming == (requester is not None) else None
    files, origin = received.enclosed.files, received.origin
    ref = filing.file_for_staff(
        work, requester, submission, files, origin, named, _arrived_on(received)
    )
    received.belongs_to(ref, None)


def _arrived_on(received: Received) -> date:
    """Return the date of the outsider's mail that is forwarded, or failing that of the forward."""
    today, is_ours = received.origin.on, received.work.is_our_address
    days = (day for sender, day in received.mail.forwarded_on if not is_ours(sender))
    return min(next(days, today), today)


def _is_foreign(received: Received) -> bool:
    desk, stated = received.work.desk.settings.desk, received.enclosed.stated
    if (stated("EM") or "").lower() in (desk.address, *desk.staff) or stated("ADM") == desk.country:
        return False
    is_forwarded = any(address not in desk.staff for address in received.mail.forwarded_from)
    return bool(stated("ADM")) or is_forwarded


def _requester(received: Received) -> Operator | None:
    directory, stated, case = received.work.directory, received.enclosed.stated, received.case
    if case and case.is_incoming:
        return case.requester.operator
    addresses = (*received.mail.forwarded_from, (stated("EM") or "").lower())
    candidates = [
        directory.named(received.row.party or "") if received.row.is_admitted else None,
        *(operator for address in addresses for operator in directory.at(address)),
        directory.named(stated("PS") or ""),
    ]
    if known := next(filter(None, candidates), None):
        return known
    # Staff vouch for it, so the form's own contact joins the directory.
    contact = {"name": stated("PS"), "country": stated("ADM"), "email": stated("EM")}
    with suppress(ValueError):
        return directory.put(Operator.model_validate(contact))
    return None
