"""Let a period lapse against another operator, but only once their silence is certain."""

from collections.abc import Callable, Iterator
from datetime import date

from bot.procedure.case import Case, Consultation
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.timers import Deadline, Duty, Timer, TimerKind
from bot.procedure.events import Context
from bot.procedure.step import Step
from bot.procedure.terms import Audience, Topic
from config.operators import domain_of


def lapse_timers(
    case: Case,
    consultation: Consultation,
    period: Period,
    kind: TimerKind,
    duty: Duty,
    action: Callable[[Step], object],
) -> Iterator[Timer]:
    """Act when a period of theirs lapses, or tell staff once why the desk will not."""
    is_held = _awaits_staff(case, consultation) or _is_unreachable(case, consultation)

    def has_held_mail(context: Context) -> bool:
        days = (context.held_mail.get(name, date.min) for name in _domains(case, consultation))
        return max(days) >= case.opened_on

    def is_silent(context: Context) -> bool:
        is_read = (context.mail_read_through or date.min) >= period.last_day
        return is_read and not has_held_mail(context)

    key = f"held:{consultation.party}:{period.last_day}"

    def explain(step: Step) -> None:
        step.alert(Topic.LAPSE_HELD, period.clause, consultation, last_day=period.last_day, key=key)

    deadline = Deadline.of(duty, period, consultation.party)
    yield Timer(kind, period.lapses_on, None if is_held else action, is_silent, deadline)
    if not case.has_issued(key):
        yield Timer(
            TimerKind.EXPLAIN_HOLD,
            period.lapses_on,
            explain,
            lambda context: is_held or has_held_mail(context),
        )


def has_unanswered_revision(case: Case, consultation: Consultation) -> bool:
    dispute = consultation.dispute
    return case.is_incoming and dispute is not None and dispute.version < case.standing.number


def _domains(case: Case, consultation: Consultation) -> set[str]:
    """Return the operator's domains, those of addresses added since the case began included."""
    addresses = set(consultation.operator.email)
    for posting in case.postings.values():
        letter = posting.letter
        if posting.proof and letter.to is Audience.OPERATOR and letter.party == consultation.party:
            addresses.update(posting.proof.recipients)
    return {domain_of(address) for address in addresses}


def _awaits_staff(case: Case, consultation: Consultation) -> bool:
    replies = consultation.waiting.values()
    return has_unanswered_revision(case, consultation) or any(
        waiting.reply.doubt.holds_the_clock for waiting in replies
    )


def _is_unreachable(case: Case, consultation: Consultation) -> bool:
    return any(
        posting.letter.to is Audience.OPERATOR and posting.letter.party == consultation.party
        for posting in case.bounced()
    )
