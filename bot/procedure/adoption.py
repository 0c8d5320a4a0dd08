"""Take over a case that began before the desk, with its real dates (4.7.1.3).

Nothing that was due before is sent: not the request, its acknowledgement, or the start notice.
"""

from bot.procedure.deadlines.periods import days_to_oppose
from bot.procedure.events import Adoption, Refused
from bot.procedure.facts import Adopted, ClockStarted, Consulted
from bot.procedure.step import Step
from bot.procedure.terms import Kind


def adopt(step: Step, adoption: Adoption) -> None:
    case = step.case
    step.record(adoption.form.model_copy(update={"is_forwarded": case.is_incoming}), "4.2.1")
    version = case.latest
    if version.is_notice or not case.direct_sectors(version):
        raise Refused("no-request")
    step.establish(Adopted(), "4.7.1.3")
    if case.is_incoming:
        step.record(ClockStarted(version=version.number), "4.4.6")
    period = days_to_oppose(case, version)
    for operator in adoption.consulted:
        step.record(Consulted(operator=operator, version=version.number, period=period), "4.2.1")
        step.record_as_sent(Kind.REQUEST, "4.2.1", case.consultations[operator.name])
