"""Incoming: while staff have not decided, remind them, and let no right go by silence (4.4.9)."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from bot.procedure.case import Case
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.lapses import Lapse
from bot.procedure.deadlines.periods import Window, our_window
from bot.procedure.deadlines.reminders import reminder_timers
from bot.procedure.deadlines.timers import Deadline, Duty, Timer, TimerKind
from bot.procedure.events import Context
from bot.procedure.facts import Ended
from bot.procedure.incoming.answering import oppose, standing_grounds
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic, Verdict

_BY_THE_SAFEGUARD = (Topic.SAFEGUARD, Topic.RENEWED)


def answer_timers(case: Case) -> Iterator[Timer]:
    window = our_window(case)
    if not window or not case.requester.is_undecided:
        return
    yield from _safeguard(case, window)
    longer = window.lenient.last_day if window.lenient != window.strict else None
    deadline = Deadline.of(Duty.DECIDE, window.strict).model_copy(update={"fallback": longer})
    kind, period = TimerKind.CONSENT_TACITLY, window.lenient
    if case.study_is_due and case.standing.number > case.requester.clock_version:
        yield Timer(kind, period.lapses_on, None, deadline=deadline)  # the period may begin anew
    else:
        concede = partial(_concede, period=period)
        yield from Lapse(case, case.requester, period, kind, concede).timers(deadline)
    days = case.rules.reminders.decide
    yield from reminder_timers(case, Topic.DECIDE, window.strict, days)
    yield from reminder_timers(case, Topic.DECIDE, window.lenient, days, window.strict.last_day)


def safeguard_letter(case: Case) -> Kind | None:
    """What the desk has yet to send by itself if staff do not decide."""
    oppositions = case.letters(Kind.OPPOSITION, after=case.requester.clock_entry)
    if any(each.is_rejected and each.letter.topic in _BY_THE_SAFEGUARD for each in oppositions):
        return None  # staff have seen that very letter, and do not want it
    if case.is_all_agreed(case.requester):
        return None
    if case.requester.opposition_stands or case.has_draft_opposition:
        return Kind.OPPOSITION
    studied = case.last_studied
    verdict = studied.study.verdict if studied and studied.study else None
    is_complaint = case.standing.is_only_a_complaint
    if verdict is Verdict.CONFLICT and not is_complaint:
        return Kind.OPPOSITION
    is_clear = verdict is Verdict.CLEAR and studied is case.standing and not is_complaint
    is_clear = is_clear and not case.standing.is_position_in_doubt
    is_reserved = case.letters(Kind.RESERVATION, after=case.requester.clock_entry)
    return None if is_clear or is_reserved else Kind.RESERVATION


def _safeguard(case: Case, window: Window) -> Iterator[Timer]:
    def is_in_time(context: Context) -> bool:
        may_oppose = context.today <= window.lenient.last_day or case.requester.opposition_stands
        return context.policy.safeguard and may_oppose

    def day(while_studying: int) -> date:
        """Return the day to act. A study under way may change the answer, so it gets longer."""
        usual = case.rules.reminders.safeguard
        return window.strict.days_before_end(while_studying if case.study_is_due else usual)

    letter = safeguard_letter(case)
    if letter is Kind.OPPOSITION:
        yield Timer(TimerKind.SAFEGUARD, day(while_studying=1), _oppose, is_in_time)
    elif letter is Kind.RESERVATION:
        yield Timer(
            TimerKind.SAFEGUARD, day(while_studying=0), partial(_reserve, window=window), is_in_time
        )


def _oppose(step: Step) -> None:
    if step.case.requester.opposition_stands:
        oppose(step, standing_grounds(step.case), Topic.RENEWED)
        step.alert(Topic.RENEWED, "4.4.8")
    else:
        topic = Topic.DRAFT_OPPOSED if step.case.has_draft_opposition else Topic.SAFEGUARD_OPPOSED
        oppose(step, topic=Topic.SAFEGUARD)
        step.alert(topic, "4.4.6")


def _reserve(step: Step, window: Window) -> None:
    ours = window.on(step.today).last_day
    details = {"last_day": window.lenient.last_day, "send_by": ours}
    step.write(Kind.RESERVATION, "4.4.3", step.case.requester, **details)
    step.alert(Topic.RIGHTS_RESERVED, "4.4.3", last_day=ours)


def _concede(step: Step, period: Period) -> None:
    ending = Ended(party=step.case.requester.party, outcome=Outcome.TACIT, last_day=period.last_day)
    step.establish(ending, "4.4.9", on=period.lapses_on)
    step.alert(Topic.CONSENTED_TACITLY, "4.4.12", last_day=period.last_day)
