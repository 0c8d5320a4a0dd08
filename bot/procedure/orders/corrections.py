"""Correct a mistaken entry or date. History is only appended to, so it keeps both."""

from collections.abc import Sequence
from datetime import date

from bot.procedure import facts
from bot.procedure.case import Case
from bot.procedure.conclusion import outcome_of_consultations
from bot.procedure.deadlines.lapses import is_in_doubt
from bot.procedure.deadlines.periods import our_window, to_enter_service
from bot.procedure.events import Order
from bot.procedure.facts import DESK, Entry
from bot.procedure.incoming.period_start import redate_form
from bot.procedure.orders.checks import given, require
from bot.procedure.outgoing.follow_up import their_period
from bot.procedure.partial_answers import ready_to_conclude
from bot.procedure.replay import apply, replay
from bot.procedure.review import write_again_what_waits
from bot.procedure.step import Step
from bot.procedure.terms import Outcome

# A form is corrected by sending another, and a correction by recording the truth.
_PERMANENT = (
    facts.Opened,
    facts.FormReceived,
    facts.Studied,
    facts.ProposalStudied,
    facts.Consulted,
    facts.Corrected,
    facts.Redated,
    facts.LetterRejected,
)
_SEQUELS = (facts.Letter, facts.SilenceProved)
_REVIEWED = (facts.Ended, facts.Concluded, facts.StationsConcluded, facts.Expired)


def correct(step: Step, order: Order) -> None:
    """Void an entry with all that was decided with it, and each later lapse that rested on it."""
    case = step.case
    found = (entry for entry in case.entries if entry.number == order.entry)
    mistaken = given(next(found, None), "no-such-entry", entry=order.entry)
    voids = voided_with(case, mistaken)
    require(voids, "cannot-correct", entry=mistaken.number)
    step.record(facts.Corrected(voids=tuple(voids), words=order.words), None)


def voided_with(case: Case, mistaken: Entry) -> list[int]:
    """List the entries that correcting one would void. None, if it cannot be corrected."""
    together = [entry for entry in case.entries if entry.decision == mistaken.decision]
    is_a_persons = together[0].actor != DESK or isinstance(together[0].fact, facts.Letter)
    if not is_a_persons or any(isinstance(entry.fact, _PERMANENT) for entry in together):
        return []
    doomed = {entry.number for entry in together} | _baseless(case.entries, mistaken.decision)
    # A letter that has left cannot be unsent.
    return sorted(doomed - {n for n, posting in case.postings.items() if posting.sent_on})


def redate(step: Step, order: Order) -> None:
    """Correct the day on which their request reached us. Our period then counts from it."""
    case, day = step.case, given(order.until, "no-date")
    require(case.is_incoming, "not-incoming")
    version = case.version(given(case.requester.clock_version, "no-request"))
    latest = version.acknowledged_on or step.today
    earliest = case.version(version.number - 1).received_on if version.number > 1 else date.min
    require(day <= latest, "not-after", day=latest)
    require(day >= earliest, "before-the-form", day=earliest)
    require(day != version.received_on, "same-date", day=day)
    redate_form(step, version, day)
    write_again_what_waits(step)


def _baseless(entries: Sequence[Entry], mistake: int) -> set[int]:
    """Replay without the mistaken decision, and collect what no longer follows."""
    case = replay(entries[:1])
    fallen: set[int] = set()
    fallen_decisions: set[int] = set()
    for entry in entries[1:]:
        if entry.decision == mistake:
            continue
        is_reviewed = entry.decision > mistake and isinstance(entry.fact, _REVIEWED)
        is_its_sequel = entry.decision in fallen_decisions and isinstance(entry.fact, _SEQUELS)
        if is_its_sequel or (is_reviewed and entry.actor == DESK and not _follows(case, entry)):
            fallen.add(entry.number)
            fallen_decisions.add(entry.decision)
        else:
            apply(case, entry)
    return fallen


def _follows(case: Case, entry: Entry) -> bool:
    match entry.fact:
        case facts.Ended(party=party, outcome=outcome, last_day=last_day) if last_day:
            consultation = case.consultations[party]
            if is_in_doubt(case, consultation):
                return False
            window = our_window(case) if consultation.is_undecided else None
            period = window.lenient if window else their_period(case, consultation)
            is_acknowledged = case.is_incoming or consultation.acknowledged_on is not None
            is_same_end = is_acknowledged == (outcome is Outcome.TACIT)
            return period is not None and period.last_day == last_day and is_same_end
        case facts.Concluded(outcome=outcome) if case.consultations:
            return outcome_of_consultations(case) is outcome
        case facts.StationsConcluded():
            return entry.fact in ready_to_conclude(case)
        case facts.Expired():
            year = to_enter_service(case)
            return year is not None and year.lapses_on == entry.on
    return True
