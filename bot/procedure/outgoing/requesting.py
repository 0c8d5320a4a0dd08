"""Outgoing: our own form is checked, screened, and sent to those whom it affects (4.1, 4.2)."""

from bot.procedure.case import Consultation, Version
from bot.procedure.deadlines.periods import days_to_oppose
from bot.procedure.facts import Concluded, Consulted, Ended, FormReceived, Noted, Studied
from bot.procedure.incoming.receiving import MOST_REPEATS
from bot.procedure.notices import refer, report_start
from bot.procedure.outgoing import restart
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic, Verdict
from config.operators import Operator
from forms.sector import Action


def submit_form(step: Step, received: FormReceived) -> None:
    case = step.case
    is_unchanged = bool(case.versions) and received.submission.says_the_same_as(
        case.latest.submission
    )
    awaits_a_form = not case.consultations or any(c.returned for c in case.consultations.values())
    if is_unchanged and received.submission.is_complete and not awaits_a_form:
        step.record(Noted(what="repeated-form"), "4.1.3")
        step.alert(Topic.FORM_UNCHANGED, "4.1.3")
        return
    copies = sum(received.submission.says_the_same_as(each.submission) for each in case.versions)
    if copies > MOST_REPEATS and not received.submission.is_complete:
        step.record(Noted(what="repeated-form"), "4.2.1")
        return
    step.record(received, "4.1.3" if case.consultations else "4.2.1")
    if not received.submission.is_complete:
        step.tell_staff(Kind.RETURN, None, "4.2.1", version=case.latest.number)


def act_on_screening(step: Step, study: Studied) -> None:
    case, version = step.case, step.case.standing
    step.establish(study, "4.1.1")
    if case.outcome:
        return
    is_adopted = case.adopted_on and version.number == 1
    if study.is_position_in_doubt and not is_adopted:
        step.alert(Topic.POSITION_IN_DOUBT, "4.1.1")
        return
    if not is_adopted:
        refer(step)
    if study.verdict is Verdict.FAILED:
        step.alert(Topic.STUDY_FAILED, "4.1.1", words=study.error)
    elif is_adopted:
        step.alert(Topic.ADOPTED, "4.7.1.3")
    elif case.is_referred:
        step.alert(Topic.REFERRED, step.rules.bands.through_administration.clause)
    elif case.consultations:
        _revise(step, study)
    else:
        _begin(step, version, study)


def _begin(step: Step, version: Version, study: Studied) -> None:
    if not study.required and not version.is_complaint:
        step.establish(Concluded(outcome=Outcome.NOT_NEEDED), "4.1.2.1")
        step.alert(Topic.NOT_NEEDED, "4.1.2.1")
    elif not study.affected:
        step.alert(Topic.NOBODY_TO_ASK, "4.2.1")
    elif _needs_only_notice(version, study):
        for operator in study.affected:
            _send_notice(step, operator)
            step.establish(Ended(party=operator.name, outcome=Outcome.NOTIFIED), "4.1.2.2")
    else:
        _consult_the_rest(step, study)


def consult(step: Step, operator: Operator) -> None:
    """Send the standing form, and start every period of that consultation."""
    case, version = step.case, step.case.standing
    is_again = any(not each.is_rejected for each in case.letters(Kind.REQUEST, operator.name))
    is_again |= bool(case.letters(Kind.CHANGE_NOTICE, operator.name))
    period = days_to_oppose(case, version)
    clause = "4.5.2" if version.is_complaint else "4.1.3" if is_again else "4.2.1"
    step.record(Consulted(operator=operator, version=version.number, period=period), clause)
    consultation = case.consultations[operator.name]
    if is_again and not version.is_complaint:
        clause = restart.CLAUSES[restart.restart_reason(case, consultation)]
    step.write(Kind.REQUEST, clause, consultation, topic=Topic.RESTARTED if is_again else None)


def _needs_only_notice(version: Version, study: Studied) -> bool:
    """Say whether a form needs only a notice, and no coordination (4.1.2.2).

    The study compares a MOD only when the register holds what it modifies.
    """
    is_harmless = version.submission.actions <= {Action.MOD, Action.SUP} and study.raised is False
    return version.is_notice or is_harmless


def _consult_the_rest(step: Step, study: Studied) -> None:
    for operator in study.affected:
        if operator.name not in step.case.consultations:
            consult(step, operator)
    report_start(step)
    step.alert(Topic.REQUESTED, "4.2.1")
    if study.unrepresented:
        step.alert(Topic.NOBODY_TO_ASK, "4.2.1")


def _revise(step: Step, study: Studied) -> None:
    case = step.case
    for consultation in list(case.consultations.values()):
        has_it = case.version(consultation.version).submission.says_the_same_as(
            case.standing.submission
        )
        if consultation.returned and consultation.version < case.standing.number:
            consult(step, consultation.operator)
        elif not has_it:
            _send_revision(step, consultation, raised=study.raised is not False)
    _consult_the_rest(step, study)


def _send_revision(step: Step, consultation: Consultation, *, raised: bool) -> None:
    """Send a revised form to an operator who was already asked.

    Only a higher level or a new frequency restarts a clock that is running (4.1.3).
    """
    if raised or (consultation.is_undecided and not consultation.acknowledged_on):
        consult(step, consultation.operator)
    elif consultation.ending:
        _send_notice(step, consultation.operator)
    else:
        _count_round(step, consultation.operator, "4.1.3")
        step.write(Kind.REQUEST, "4.1.3", consultation, topic=Topic.REVISED)


def _send_notice(step: Step, operator: Operator) -> None:
    _count_round(step, operator, "4.1.2.2")
    step.write(Kind.CHANGE_NOTICE, "4.1.2.2", step.case.consultations[operator.name])


def _count_round(step: Step, operator: Operator, clause: str) -> None:
    version = step.case.standing.number
    step.establish(Consulted(operator=operator, version=version, period=None), clause)
