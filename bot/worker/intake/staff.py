"""Forms from our own staff: ours, and those of others that they forward."""

from bot.app import filing
from bot.procedure.held_mail import Hold
from bot.worker.intake.received import Received
from bot.worker.intake.requesters import is_foreign, requester_of
from bot.worker.intake.separate_forms import each_form


def brings_a_form(received: Received) -> bool:
    submission = received.enclosed.submission
    if received.enclosed.has_sectors or not submission:
        return submission is not None
    return bool(received.mail.forwarded_from) if submission.is_picture else not received.case


def form_from_staff(received: Received) -> None:
    for part in each_form(received, requester_of):
        _file(part)


def _file(received: Received) -> None:
    work, case, submission = received.work, received.case, received.enclosed.submission
    assert submission
    requester = requester_of(received)
    if not requester and is_foreign(received):
        received.hold(Hold.UNKNOWN_OPERATOR)
        return
    if not requester and received.is_only_copied and not received.row.is_admitted:
        received.hold(Hold.COPIED)
        return
    theirs = case.requester.party if case and case.is_incoming else None
    named = case if theirs == (requester and requester.name) else None
    files, origin = received.enclosed.files, received.origin
    ref = filing.file_for_staff(
        work, requester, submission, files, origin, named, received.first_arrived_on
    )
    received.belongs_to(ref, None)
