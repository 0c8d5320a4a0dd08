"""What staff can tell the desk to do. An order that the case's state does not allow is refused."""

from collections.abc import Callable

from bot.procedure.events import Order, Refused, Verb
from bot.procedure.orders import after_conclusion, corrections, deciding, lifecycle, recording
from bot.procedure.step import Step

_ORDERS: dict[Verb, Callable[[Step, Order], None]] = {
    Verb.AGREE: deciding.agree,
    Verb.OPPOSE: deciding.oppose,
    Verb.ASK: deciding.ask,
    Verb.INFORM: deciding.inform,
    Verb.CLASSIFY: recording.classify,
    Verb.RECORD: recording.record,
    Verb.NOTE: recording.note,
    Verb.DELIVERED: recording.delivered,
    Verb.RESEND: lifecycle.resend,
    Verb.RESTUDY: lifecycle.restudy,
    Verb.CONSULT: lifecycle.consult,
    Verb.WITHDRAW: lifecycle.withdraw,
    Verb.DISMISS: lifecycle.dismiss,
    Verb.REOPEN: lifecycle.reopen,
    Verb.ESCALATE: lifecycle.escalate,
    Verb.RESOLVE: lifecycle.resolve,
    Verb.RATIFIED: after_conclusion.ratified,
    Verb.IN_SERVICE: after_conclusion.in_service,
    Verb.EXTEND: after_conclusion.extend,
    Verb.EXPIRE: after_conclusion.expire,
    Verb.CORRECT: corrections.correct,
}
_ENCLOSE_FILES = (Verb.AGREE, Verb.OPPOSE, Verb.ASK, Verb.INFORM)


def obey(step: Step, order: Order) -> None:
    if step.origin.on > step.today:
        raise Refused("future-date", day=step.origin.on)
    if step.origin.on < step.case.opened_on:
        raise Refused("before-the-case", day=step.origin.on, opened_on=step.case.opened_on)
    step.files = order.files if order.verb in _ENCLOSE_FILES else ()
    _ORDERS[order.verb](step, order)
