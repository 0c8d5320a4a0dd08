"""Incoming: whether a form starts our period to oppose, or starts it again (4.1.3, 4.4.6)."""

from datetime import date

from bot.procedure.case import Case, Version
from bot.procedure.facts import ClockStarted, Redated, Studied
from bot.procedure.incoming.longer_period import reconsider_lapse
from bot.procedure.step import Step
from bot.procedure.terms import Outcome


def start_on_arrival(step: Step, version: Version) -> bool:
    """Start our period to oppose if this version's arrival does so, and say whether it did.

    False for an ordinary revision, which has to be studied first.
    """
    case, requester = step.case, step.case.requester
    is_over = case.expired or case.outcome in (Outcome.WITHDRAWN, Outcome.REJECTED)
    is_restarted = (version.received.clock_round or 0) > requester.clock_round
    if not requester.clock_version or is_over or is_restarted:
        step.establish(ClockStarted(version=version.number), "4.4.6")
    elif _follows_a_picture(case, version):
        step.establish(ClockStarted(version=version.number, certain=False), "4.4.6")
    return requester.clock_version == version.number


def redate_form(step: Step, version: Version, day: date) -> None:
    """Count a form as received on another day, together with the case if it opened that."""
    opening = (step.case.entries[0].number,) if version.number == 1 else ()
    step.record(Redated(entries=(*opening, version.entry), day=day), "4.3.1")
    reconsider_lapse(step)


def restart_if_raised(step: Step, version: Version, study: Studied) -> None:
    """Restart our period to oppose if a revision raises the interference, or may do so.

    Where the requester may be counting on from the earlier date, both dates are kept.
    """
    is_revision = version.number > step.case.requester.clock_version
    if is_revision and not version.received.is_transcript and study.raised is not False:
        may_count_on = study.below_first or version.received.clock_round is not None
        certain = bool(study.raised) and not may_count_on
        step.establish(ClockStarted(version=version.number, certain=certain), "4.1.3")


def _follows_a_picture(case: Case, version: Version) -> bool:
    """Say whether this is the first readable form after a picture, and so starts the period.

    Typing a picture in changes nothing of an answer that we have already given.
    """
    is_first_readable = case.complete_versions == [version]
    return is_first_readable and (case.requester.is_undecided or not version.received.is_transcript)
