"""Nobody is accused of a silence that may not have happened."""

from collections.abc import Callable, Iterator
from datetime import date

from bot.procedure.case import Case, Consultation
from bot.procedure.deadlines.days import Period
from bot.procedure.events import Context
from bot.procedure.step import Step, Timer
from bot.procedure.terms import Audience, Topic
from config.operators import domain_of


def lapse_timers(
    case: Case, consultation: Consultation, period: Period | None, action: Callable[[Step], object]
) -> Iterator[Timer]:
    """Act when a period of theirs lapses, or tell staff once why the desk will not."""
    if period is None:
        return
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

    if not is_held:
        yield Timer(period.lapses_on, action, is_silent)
    if not case.has_issued(key):
        yield Timer(period.lapses_on, explain, lambda context: is_held or has_held_mail(context))


def has_unanswered_revision(case: Case, consultation: Consultation) -> bool:
    dispute = consultation.dispute
    return case.is_incoming and dispute is not None and dispute.version < case.standing.number


def _domains(case: Case, consultation: Consultation) -> set[str]:
    """Its addresses may have changed since the case began."""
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
