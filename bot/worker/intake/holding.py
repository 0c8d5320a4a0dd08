"""Hold a mail whose sender is unknown or unproved, and still guard a request in it."""

from collections.abc import Callable

from bot.app import filing
from bot.mail import Keyword
from bot.procedure import FormReceived
from bot.procedure.held_mail import Hold
from bot.procedure.protocol import CARRY_A_FORM, as_form
from bot.store import inbox
from bot.worker import envelopes
from bot.worker.intake.received import Received

# Anyone can forge a sender, and each guarded form costs a study and may draw a letter.
_MOST_GUARDED_FOR_ONE_OPERATOR = 100


def hold(reason: Hold) -> Callable[[Received], None]:
    def handle(received: Received) -> None:
        received.hold(reason)
        guard_held_form(received)

    return handle


def guard_held_form(received: Received) -> None:
    """Open a case for a held form that seems to be a listed operator's. The mail stays held."""
    work, row, form = received.work, received.row, _request_in(received)
    country = received.enclosed.stated("ADM")
    operators = [each for each in received.likely_operators if country in (None, each.country)]
    is_ours = country == work.desk.settings.desk.country
    if is_ours or not (form and operators and row.hold in (Hold.STRANGER, Hold.UNVERIFIED)):
        return
    operator = received.requester_among(operators)
    guarded = [each for each in inbox.held(work.session, party=operator.name) if each.case_ref]
    if len(guarded) < _MOST_GUARDED_FOR_ONE_OPERATOR:
        files, origin = received.enclosed.files, received.origin
        row.case_ref = filing.file_held_form(work, operator, form, files, origin)
    if row.case_ref:
        # Its case tells staff of it, with the study.
        row.party, row.told = operator.name, row.told or 1


def _request_in(received: Received) -> FormReceived | None:
    submission, letter = received.enclosed.submission, received.mail.coordination
    if not (submission and received.enclosed.has_sectors):
        return None
    if letter and letter.kind in CARRY_A_FORM:
        return as_form(envelopes.read_envelope(letter), submission)
    # With an opposition, their own stations are its grounds.
    is_no_request = received.keyword and received.keyword.keyword in (
        Keyword.OPPOSE,
        Keyword.VERIFY,
    )
    return None if is_no_request else FormReceived(submission=submission)
