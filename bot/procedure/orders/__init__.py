"""What staff can tell the desk to do. An order that the case's state does not allow is refused."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from bot.procedure.case import Case
from bot.procedure.conclusion import conclude_if_ended
from bot.procedure.events import Context, Order, Origin, Refused, Verb
from bot.procedure.facts import Letter
from bot.procedure.orders import (
    after_conclusion,
    corrections,
    deciding,
    drafts,
    lifecycle,
    more_time,
    recording,
    rectifying,
)
from bot.procedure.step import Step
from bot.procedure.terms import Audience, DraftReason

_ORDERS: dict[Verb, Callable[[Step, Order], None]] = {
    Verb.AGREE: deciding.agree,
    Verb.OPPOSE: deciding.oppose,
    Verb.ASK: deciding.ask,
    Verb.INFORM: deciding.inform,
    Verb.CLASSIFY: recording.classify,
    Verb.RECORD: recording.record,
    Verb.NOTE: recording.note,
    Verb.FILE_NUMBER: recording.file_number,
    Verb.DELIVERED: recording.delivered,
    Verb.RESEND: lifecycle.resend,
    Verb.RESTUDY: lifecycle.restudy,
    Verb.CONFIRM_POSITION: lifecycle.confirm_position,
    Verb.TAKE_PROPOSAL: lifecycle.take_proposal,
    Verb.CONSULT: lifecycle.consult,
    Verb.WITHDRAW: lifecycle.withdraw,
    Verb.DISMISS: lifecycle.dismiss,
    Verb.REOPEN: lifecycle.reopen,
    Verb.ESCALATE: lifecycle.escalate,
    Verb.RESOLVE: lifecycle.resolve,
    Verb.RATIFIED: after_conclusion.ratified,
    Verb.IN_SERVICE: after_conclusion.in_service,
    Verb.EXTEND: more_time.extend,
    Verb.ASK_TIME: more_time.ask_time,
    Verb.REDATE: corrections.redate,
    Verb.EXPIRE: after_conclusion.expire,
    Verb.CORRECT: corrections.correct,
    Verb.RECTIFY: rectifying.rectify,
    Verb.ACCEPT: lifecycle.accept,
    Verb.DISCARD_DRAFT: drafts.discard,
}
_ENCLOSE_FILES = (Verb.AGREE, Verb.OPPOSE, Verb.ASK, Verb.INFORM)


def obey(step: Step, order: Order) -> None:
    if step.origin.on > step.today:
        raise Refused("future-date", day=step.origin.on)
    if step.origin.on < step.case.opened_on:
        raise Refused("before-the-case", day=step.origin.on, opened_on=step.case.opened_on)
    if order.draft and _must_be_confirmed(step, order):
        drafts.keep(step, order)
        return
    if order.verb is Verb.CONFIRM:
        order = drafts.confirm(step, order)
    step.files = order.files if order.verb in _ENCLOSE_FILES else ()
    _ORDERS[order.verb](step, order)


def try_order(case: Case, order: Order, today: date) -> Step:
    """Obey an order on a copy of the case, to see what it would do. Raises `Refused`."""
    step = Step(case.entries, Origin(today, "staff"), Context(today))
    obey(step, replace(order, draft=None))
    conclude_if_ended(step)
    return step


def _must_be_confirmed(step: Step, order: Order) -> bool:
    """Say whether to keep it as a draft. One that would be refused is refused at once."""
    added = (entry.fact for entry in try_order(step.case, order, step.today).added)
    sends = any(isinstance(fact, Letter) and fact.to is not Audience.STAFF for fact in added)
    sends |= order.verb is Verb.TAKE_PROPOSAL  # its letter follows its study
    return sends or order.draft is not DraftReason.POLICY
