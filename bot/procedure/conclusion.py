"""Both roles: conclude a case, and report its result (4.5.1)."""

from datetime import date

from bot.procedure.case import Case
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.periods import to_enter_service
from bot.procedure.facts import Concluded
from bot.procedure.partial_answers import conclude_agreed_stations
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic

_QUIET_ENDS = (Outcome.DISMISSED, Outcome.NOTIFIED)


def outcome_of_consultations(case: Case) -> Outcome | None:
    outcomes = {consultation.outcome for consultation in case.consultations.values()}
    if not outcomes or None in outcomes:
        return None
    outcome = next(outcome for outcome in Outcome if outcome in outcomes)
    return None if outcome.is_coordinated and _has_unsent_revision(case) else outcome


def conclude_if_ended(step: Step) -> None:
    case = step.case
    outcome = outcome_of_consultations(case)
    # With nobody asked in one country, only staff can say that the coordination is complete.
    if outcome and outcome is not case.outcome and not (outcome.is_coordinated and case.unasked):
        ended_on = max(c.ended_on for c in case.consultations.values() if c.ended_on)
        conclude(step, outcome, ended_on)
    conclude_agreed_stations(step)


def conclude(step: Step, outcome: Outcome, on: date, words: str = "") -> None:
    case = step.case
    report = Period.of(step.rules.periods.report_result, on)
    step.establish(Concluded(outcome=outcome, words=words), report.clause, on=on)
    if outcome not in _QUIET_ENDS and case.is_reported:
        step.notify(Kind.RESULT_NOTICE, report.clause, send_by=report.last_day)
        # Our withdrawal has told them already.
        if case.is_incoming or outcome is not Outcome.WITHDRAWN:
            for consultation in case.consultations.values():
                step.write(Kind.CLOSING, report.clause, consultation)
    if not case.is_incoming and outcome not in (Outcome.WITHDRAWN, Outcome.DISMISSED):
        year = to_enter_service(case)
        step.alert(Topic.CONCLUDED, report.clause, last_day=year.last_day if year else None)


def _has_unsent_revision(case: Case) -> bool:
    """Say whether our standing form differs from the one that some operator was sent.

    Nobody has agreed to a form of ours that they have not seen.
    """
    return not case.is_incoming and not all(
        case.version(consultation.version).submission.says_the_same_as(case.standing.submission)
        for consultation in case.consultations.values()
    )
