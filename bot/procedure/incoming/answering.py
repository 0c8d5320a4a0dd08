"""Incoming: the study's verdict, and our answer (4.4)."""

from bot.procedure.case import Case, Version
from bot.procedure.deadlines.periods import Window, our_window
from bot.procedure.disputes import open_dispute
from bot.procedure.facts import Ended, Opposed, Studied
from bot.procedure.incoming.our_proposal import is_our_proposal, settles_all
from bot.procedure.incoming.period_start import restart_if_raised
from bot.procedure.notices import report_start
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic, Verdict
from config.settings import Policy
from forms.sector import Action


def weigh_study(step: Step, study: Studied) -> None:
    case, version = step.case, step.case.standing
    is_first_study = version.study is None
    step.establish(study, "4.4.1")
    if case.outcome in (Outcome.WITHDRAWN, Outcome.DISMISSED):
        return
    if case.adopted_on and is_first_study and version.number == 1:
        step.alert(Topic.ADOPTED, "4.7.1.3")
    if study.verdict is Verdict.FAILED:
        step.alert(Topic.STUDY_FAILED, "4.4.1", words=study.error)
    window = our_window(case)
    if version.is_notice:
        is_harmless = study.raised is False
        step.alert(Topic.CHANGE_NOTIFIED if is_harmless else Topic.CHANGE_RAISES_LEVEL, "4.1.2.2")
    elif not window:
        step.alert(Topic.REFERRED, step.rules.bands.through_administration.clause)
    else:
        if is_first_study and version.is_complaint:
            step.alert(Topic.COMPLAINT, "4.5.2")
        if is_first_study and not case.is_all_agreed(case.requester):
            restart_if_raised(step, version, study)
        _answer_or_ask(step, version, study.verdict)


def _answer_or_ask(step: Step, version: Version, verdict: Verdict) -> None:
    case, policy = step.case, step.context.policy
    last_day = _window(case).on(step.today).last_day
    dispute = case.requester.dispute
    # Where staff gave grounds of their own, the study cannot say that those are met.
    may_act = not (version.is_complaint or version.is_position_in_doubt) and (
        not dispute.words if dispute else step.today <= last_day
    )
    is_conflict = verdict is Verdict.CONFLICT and case.open_sectors(case.requester, version)
    if version.number == 1 and not case.requester.is_undecided and case.adopted_on:
        return  # staff have recorded the answer that was given before the desk
    if case.requester.ending:
        step.alert(Topic.CHANGE_NOTIFIED, "4.1.3")
    elif case.is_held:
        step.tell_staff(Kind.STAFF_DECISION, Topic.HELD_REQUEST, "4.4.1", last_day=last_day)
    elif may_act and verdict is Verdict.CLEAR and _policy_agrees(case, version, policy):
        agree(step)
        step.alert(Topic.POLICY_AGREED, "4.4.9")
    elif may_act and is_conflict and _policy_opposes(case, version, policy):
        oppose(step, standing_grounds(case))
        step.alert(Topic.POLICY_OPPOSED, "4.4.6")
    else:
        topic = Topic.REVISED if len(case.complete_versions) > 1 else Topic.VERDICT
        due = last_day if case.requester.is_undecided else None
        step.tell_staff(Kind.STAFF_DECISION, topic, "4.4.1", last_day=due)


def agree(step: Step, conditions: str = "", *, by_letter: bool = True) -> None:
    requester = step.case.requester
    clause = "4.4.8" if requester.dispute else "4.4.9"
    window = our_window(step.case) if requester.is_undecided else None
    send_by = window.lenient.last_day if window and step.today <= window.lenient.last_day else None
    step.record(Ended(party=requester.party, outcome=Outcome.AGREED, words=conditions), clause)
    if by_letter:
        step.write(Kind.AGREEMENT, clause, requester, words=conditions, send_by=send_by)
    report_start(step)


def oppose(
    step: Step, words: str = "", topic: Topic | None = None, *, by_letter: bool = True
) -> None:
    case, requester = step.case, step.case.requester
    window = _window(case)
    is_maintained = requester.dispute is not None
    is_past = step.origin.on > window.lenient.last_day
    is_late = is_past and not (is_maintained or requester.opposition_stands)
    clause = "4.4.12" if is_late else window.lenient.clause
    step.record(Opposed(party=requester.party, words=words, late=is_late), clause)
    if by_letter and (is_late or is_maintained):
        topic = Topic.LATE if is_late else Topic.MAINTAINED
        step.write(Kind.OPPOSITION, clause, requester, topic=topic, words=words)
    elif by_letter:
        send_by = max(window.on(step.today).last_day, step.today)
        step.write(Kind.OPPOSITION, clause, requester, topic=topic, words=words, send_by=send_by)
    report_start(step)
    if not (is_late or is_maintained):
        open_dispute(step, requester)


def standing_grounds(case: Case) -> str:
    """Return staff's own grounds for an opposition of ours that still stands."""
    opposition = case.requester.opposition
    return opposition.words if opposition and not opposition.is_lifted else ""


def _policy_agrees(case: Case, version: Version, policy: Policy) -> bool:
    if is_our_proposal(case, version):
        return (policy.on_proposal or policy.on_clear) == "agree" and settles_all(case, version)
    return policy.on_clear == "agree" and not (case.has_draft_opposition or _stands_by_staff(case))


def _policy_opposes(case: Case, version: Version, policy: Policy) -> bool:
    """Staff weigh a change that harms only its sender, and a new study of what we have opposed."""
    is_a_change = version.submission.actions - {Action.SUP} == {Action.MOD}
    is_their_risk = is_a_change and version.study and version.study.harms_only_the_request
    is_opposed = case.requester.opposition_stands and any(
        each.letter.version == version.number and not each.is_rejected
        for each in case.letters(Kind.OPPOSITION)
    )
    return policy.on_conflict == "oppose" and not (is_their_risk or is_opposed)


def _stands_by_staff(case: Case) -> bool:
    opposition = case.requester.opposition
    return opposition is not None and opposition.is_by_staff and not opposition.is_lifted


def _window(case: Case) -> Window:
    window = our_window(case)
    assert window
    return window
