"""What staff can tell the desk to do. An order that the case's state does not allow is refused."""

from collections.abc import Callable

from bot.procedure.events import Order, Refused, Verb
from bot.procedure.orders import corrections, deciding, recording, service, steering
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
    Verb.RESEND: steering.resend,
    Verb.RESTUDY: steering.restudy,
    Verb.CONSULT: steering.consult,
    Verb.WITHDRAW: steering.withdraw,
    Verb.DISMISS: steering.dismiss,
    Verb.REOPEN: steering.reopen,
    Verb.ESCALATE: steering.escalate,
    Verb.RESOLVE: steering.resolve,
    Verb.RATIFIED: service.ratified,
    Verb.IN_SERVICE: service.in_service,
    Verb.EXTEND: service.extend,
    Verb.EXPIRE: service.expire,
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
