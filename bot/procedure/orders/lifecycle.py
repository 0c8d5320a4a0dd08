"""Orders that change the course of a case."""

from bot.procedure import disputes
from bot.procedure.conclusion import conclude, outcome_of_consultations
from bot.procedure.deadlines import periods
from bot.procedure.events import Order
from bot.procedure.facts import Ended, FormReceived, Opposed, Reopened, StudyRequested
from bot.procedure.incoming.receiving import confirm_request
from bot.procedure.notices import report_start
from bot.procedure.orders.checks import consultation_named, given, require, require_open
from bot.procedure.outgoing import requesting
from bot.procedure.step import Step
from bot.procedure.terms import Audience, Kind, Outcome

_RESOLUTIONS = (Outcome.AGREED, Outcome.REJECTED)


def resend(step: Step, _: Order) -> None:
    """Write each bounced letter again, to the addresses that the directory has now."""
    for posting in given(step.case.bounced(), "nothing-bounced"):
        step.record(posting.letter.model_copy(update={"replaces": posting.entry}), posting.clause)
        if posting.letter.kind is Kind.REQUEST:
            report_start(step)


def restudy(step: Step, _: Order) -> None:
    require_open(step.case)
    require(step.case.complete_versions, "no-complete-form")
    step.record(StudyRequested(), "4.4.1")


def confirm_position(step: Step, _: Order) -> None:
    """Say that coordinates with two readings are decimal degrees, and study the form as such."""
    require_open(step.case)
    require(step.case.standing.is_position_in_doubt, "position-not-in-doubt")
    step.record(StudyRequested(confirms_position=True), "4.4.1")


def take_proposal(step: Step, order: Order) -> None:
    """Make the changes that they proposed, and send the result as our revised form."""
    case = step.case
    studies = [each.study for _, each in case.open_proposals if order.entry in (None, each.entry)]
    forms = given([each.submission for each in studies if each and each.submission], "no-proposal")
    require(len(forms) == 1, "which-proposal")
    revised = FormReceived(submission=forms[0], established=case.standing.received.established)
    requesting.submit_form(step, revised)


def consult(step: Step, order: Order) -> None:
    """Ask an operator whom the screening left out, or ask one again."""
    case, operator = step.case, given(order.operator, "which-operator", operators="")
    require(not case.is_incoming, "not-outgoing")
    require(case.outcome is not Outcome.WITHDRAWN, "withdrawn")
    require(case.direct_sectors(case.standing), "no-complete-form")
    known = case.consultations.get(operator.name)
    is_current = known and known.version == case.standing.number
    require(
        not (known and is_current and known.is_undecided and not known.returned), "already-asked"
    )
    requesting.consult(step, operator)
    report_start(step)


def withdraw(step: Step, order: Order) -> None:
    case = step.case
    require(not case.is_incoming, "not-outgoing")
    require_open(case)
    for consultation in case.consultations.values():
        ending = Ended(party=consultation.party, outcome=Outcome.WITHDRAWN, words=order.words)
        step.record(ending, "4.4.8")
        step.write(Kind.WITHDRAWAL, "4.4.5", consultation, words=order.words)
    if not case.consultations:
        conclude(step, Outcome.WITHDRAWN, step.origin.on, order.words)


def accept(step: Step, _: Order) -> None:
    """Say that a picture, or a form in held mail, is a request of theirs."""
    require_open(step.case)
    require(step.case.is_unconfirmed, "is-a-request")
    confirm_request(step)


def dismiss(step: Step, order: Order) -> None:
    """Close a case that never had a complete form, or that was adopted by mistake."""
    case = step.case
    require_open(case)
    has_written = any(p.proof and p.letter.to is not Audience.STAFF for p in case.postings.values())
    is_untouched = case.adopted_on and not has_written
    require(case.is_held or is_untouched or not case.complete_versions, "is-a-request")
    _end_case(step, Outcome.DISMISSED, order.words)


def reopen(step: Step, order: Order) -> None:
    """Treat a late opposition as one in time, or give a silent operator its period after all."""
    case, consultation = step.case, consultation_named(step.case, order.party)
    is_late_word = consultation.outcome is Outcome.UNANSWERED and consultation.acknowledged_on
    is_opposed = consultation.opposed_late_on is not None
    require(is_opposed or is_late_word, "nothing-to-reopen")
    require(case.outcome is not Outcome.WITHDRAWN, "withdrawn")
    step.record(Reopened(party=consultation.party), "4.4.12")
    if is_opposed:
        step.record(Opposed(party=consultation.party, words=order.words), "4.4.8")
        disputes.open_dispute(step, consultation)


def escalate(step: Step, order: Order) -> None:
    case, consultation = step.case, consultation_named(step.case, order.party)
    require(consultation.dispute and not consultation.ending, "no-dispute")
    is_requested = periods.dispute_letter(case, consultation, Kind.INTERVENTION_REQUEST)
    require(not is_requested, "already-escalated")
    period = given(periods.to_settle(case, consultation), "opposition-undelivered")
    require(step.today > period.last_day, "still-settling", day=period.last_day)
    disputes.request_intervention(step, consultation, order.words)


def resolve(step: Step, order: Order) -> None:
    """Record how a dispute or a referral came out, or that nobody is left to ask."""
    case, outcome = step.case, order.outcome or Outcome.AGREED
    require_open(case)
    require(outcome in _RESOLUTIONS, "not-in-this-role", allowed=", ".join(_RESOLUTIONS))
    if case.is_referred or (case.standing.study and not case.consultations):
        _end_case(step, outcome, order.words)
        return
    if reached := outcome_of_consultations(case):
        conclude(
            step, reached if outcome is Outcome.AGREED else outcome, step.origin.on, order.words
        )
        return
    consultation = consultation_named(case, order.party)
    require(consultation.dispute and not consultation.ending, "no-dispute")
    step.record(Ended(party=consultation.party, outcome=outcome, words=order.words), "4.6.1")


def _end_case(step: Step, outcome: Outcome, words: str) -> None:
    for party in step.case.consultations:
        step.record(Ended(party=party, outcome=outcome, words=words), "4.4.5")
    if not step.case.consultations:
        conclude(step, outcome, step.origin.on, words)
