"""What a week's digest is about, and in which order. No words yet."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from bot.letters.contents import HeldMail, Week
from bot.letters.parts.timeline import clause_of
from bot.procedure import Summary
from bot.procedure.agenda import Chore, Deadline, Duty, Stage, Task
from bot.procedure.terms import Outcome

TIMELINE_DAYS = 14
_EXPIRY_DAYS = 60

# Missing one of these costs us a right.
_OUR_DUTIES = (Duty.DECIDE, Duty.SEND)
_THEIR_DUTIES = (Duty.ACKNOWLEDGE, Duty.ANSWER_REITERATION, Duty.OPPOSE)
# The gravest first.
_ESCALATED = (Stage.STATES_DISPUTE, Stage.MEDIATION, Stage.OPPOSED, Outcome.UNANSWERED)


@dataclass(frozen=True)
class Due:
    case: Summary
    deadline: Deadline
    day: date
    clause: str | None

    @classmethod
    def of(cls, case: Summary, deadline: Deadline, today: date) -> "Due":
        return cls(case, deadline, deadline.on(today), clause_of(deadline, today))

    @property
    def is_ours(self) -> bool:
        return self.deadline.duty in _OUR_DUTIES


@dataclass(frozen=True)
class HeldRequest:
    """Held mail that may be a form. Its periods run while it waits."""

    mail: HeldMail
    day: date  # the last on which to acknowledge it
    is_ours = True


@dataclass(frozen=True)
class Decision:
    case: Summary
    task: Task
    due: Due | None


@dataclass(frozen=True)
class Escalation:
    case: Summary
    party: str
    stage: Stage | Outcome
    due: Due | None


@dataclass(frozen=True)
class Selection:
    today: date
    decisions: list[Decision | HeldRequest]
    dues: list[Due]  # all but the years to enter service that are far from their end
    upcoming: list[Due | HeldRequest]
    owed: list[Due]
    escalations: list[Escalation]
    opened: list[Summary]
    closed: list[Summary]
    expiring: list[Due]
    held: list[HeldMail]


def select(week: Week) -> Selection:
    today = week.now.date()
    horizon = today + timedelta(TIMELINE_DAYS)
    dues = sorted(_dues(week, today), key=lambda due: (due.day, not due.is_ours, due.case.ref))
    requests = [HeldRequest(mail, day) for mail in week.held if (day := mail.acknowledge_by)]
    running: list[Due | HeldRequest] = [
        *requests,
        *(d for d in dues if not _is_past_year(d, today)),
    ]
    tasks = [Decision(case, t, _due_for(case, t, today)) for case in week.cases for t in case.tasks]
    guarded = {each.task.mail for each in tasks if each.task.chore is Chore.ADMIT_REQUEST}
    decisions: list[Decision | HeldRequest] = [
        *tasks,
        *(request for request in requests if request.mail.id not in guarded),
    ]
    return Selection(
        today=today,
        decisions=sorted(decisions, key=lambda decision: _urgency(decision, horizon)),
        dues=dues,
        upcoming=sorted((due for due in running if due.day <= horizon), key=lambda due: due.day),
        owed=[due for due in dues if due.deadline.duty in _THEIR_DUTIES],
        escalations=sorted(_escalations(week, today), key=lambda e: _ESCALATED.index(e.stage)),
        # The day of the previous digest counts again: it went on after that digest had left.
        opened=[case for case in week.cases if case.opened_on >= week.since],
        closed=[case for case in week.cases if (case.concluded_on or date.min) >= week.since],
        expiring=[due for due in dues if due.deadline.duty is Duty.ENTER_SERVICE],
        held=[mail for mail in week.held if not mail.acknowledge_by],
    )


def is_current(case: Summary, week: Week) -> bool:
    """Say whether a case is open, or was concluded since the previous digest."""
    return (case.concluded_on or date.max) >= week.since


def _dues(week: Week, today: date) -> Iterator[Due]:
    near = today + timedelta(_EXPIRY_DAYS)
    for case in week.cases:
        for deadline in case.deadlines:
            if deadline.duty is not Duty.ENTER_SERVICE or deadline.last_day <= near:
                yield Due.of(case, deadline, today)


def _is_past_year(due: Due, today: date) -> bool:
    return due.deadline.duty is Duty.ENTER_SERVICE and due.day < today


def _due_for(case: Summary, task: Task, today: date) -> Due | None:
    """The deadline that runs while this task waits."""
    if task.chore is Chore.RESEND:
        deadlines = [deadline for deadline in case.deadlines if deadline.entry == task.entry]
        return _first_due(case, deadlines, today)
    return _due_with(case, task.party, today)


def _due_with(case: Summary, party: str | None, today: date) -> Due | None:
    deadlines = [
        deadline
        for deadline in case.deadlines
        if deadline.party in (None, party) and deadline.duty not in (Duty.SEND, Duty.ENTER_SERVICE)
    ]
    return _first_due(case, deadlines, today)


def _first_due(case: Summary, deadlines: list[Deadline], today: date) -> Due | None:
    dues = (Due.of(case, deadline, today) for deadline in deadlines)
    return min(dues, key=lambda due: due.day, default=None)


def _urgency(decision: Decision | HeldRequest, horizon: date) -> tuple[bool, date, date]:
    """Return the sort key of a decision that waits.

    Rights that we are about to lose come first; then it goes by last day, and then by how long it
    has waited.
    """
    if isinstance(decision, HeldRequest):
        return decision.day > horizon, decision.day, decision.mail.received_on
    due = decision.due
    is_at_stake = due is not None and due.is_ours and due.day <= horizon
    return not is_at_stake, due.day if due else date.max, decision.case.opened_on


def _escalations(week: Week, today: date) -> Iterator[Escalation]:
    for case in week.cases:
        for party, stage in case.parties.items():
            if stage in _ESCALATED and is_current(case, week):
                yield Escalation(case, party, stage, _due_with(case, party, today))
