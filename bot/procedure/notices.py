"""What our administration is told when a coordination starts."""

from bot.procedure.deadlines.days import Period
from bot.procedure.step import Step
from bot.procedure.terms import Kind


def report_start(step: Step) -> None:
    """Tell our administration that a coordination has started, once a case (4.2.1).

    Our own coordination starts when we first ask.
    """
    case = step.case
    if not case.is_reported:
        start = case.opened_on if case.is_incoming else step.today
        period = Period.of(step.rules.periods.report_start, start)
        step.notify(Kind.START_NOTICE, period.clause, send_by=period.last_day)


def refer(step: Step) -> None:
    """Refer to our administration the sectors that the administrations coordinate (1.4).

    Those are fixed access in 1910-1930 MHz.
    """
    case = step.case
    sectors = case.referred_sectors(case.standing)
    referrals = case.letters(Kind.REFERRAL)
    before = case.referred_sectors(case.version(referrals[-1].letter.version)) if referrals else []
    if sectors and sectors != before:
        step.notify(Kind.REFERRAL, step.rules.bands.through_administration.clause)
