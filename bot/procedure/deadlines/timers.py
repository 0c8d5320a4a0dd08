"""What is due in a case, and when. The sweep runs the timers, and the agenda lists them."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto

from bot.procedure.deadlines.days import Period
from bot.procedure.events import Context
from bot.procedure.step import Step
from config.model import Frozen


class Duty(StrEnum):
    """What must be done by a last day."""

    DECIDE = "decide"
    SEND = "send"
    ACKNOWLEDGE = "acknowledge"
    ANSWER_REITERATION = "answer-reiteration"
    OPPOSE = "oppose"
    SETTLE = "settle"
    MEDIATE = "mediate"
    ENTER_SERVICE = "enter-service"


class Deadline(Frozen):
    """The last day of a legal period, and who must do what by then."""

    duty: Duty
    last_day: date
    clause: str
    party: str | None = None  # who owes it, or with whom we do; None is we alone
    entry: int | None = None  # the letter to send
    fallback: date | None = None  # the longer reading, which counts once `last_day` has passed

    @classmethod
    def of(cls, duty: Duty, period: Period, party: str | None = None) -> "Deadline":
        return cls(duty=duty, last_day=period.last_day, clause=period.clause, party=party)

    def on(self, today: date) -> date:
        return self.fallback if self.fallback and today > self.last_day else self.last_day


class TimerKind(StrEnum):
    """What the desk does when a timer fires."""

    REMIND_STAFF = auto()
    SAFEGUARD = auto()
    CONSENT_TACITLY = auto()  # our period lapses
    REMIND_OPERATOR = auto()
    REITERATE = auto()
    REPORT_SILENCE = auto()
    AGREE_TACITLY = auto()  # theirs does
    ESCALATE = auto()
    END_MEDIATION = auto()
    EXPLAIN_HOLD = auto()
    RECHECK_MAIL = auto()
    EXPIRE = auto()
    WARN_UNSENT = auto()


def _always(_: Context) -> bool:
    return True


@dataclass(frozen=True)
class Timer:
    """Something to do from `day` on. Doing it must change the case so that it does not fire again.

    A timer with no `action` waits for staff or for a study, and only shows its deadline.
    """

    kind: TimerKind
    day: date
    action: Callable[[Step], object] | None
    is_ready: Callable[[Context], bool] = _always
    deadline: Deadline | None = None  # of the legal period that it watches

    def is_due(self, context: Context) -> bool:
        return self.action is not None and self.day <= context.today and self.is_ready(context)
