"""Notice when a letter that has left stops being true, and draft the letter that says so.

Each letter makes claims that can be read off the case. A late record or a correction may change
them. What merely happens afterwards, such as an agreement after a dispute, rectifies nothing.
"""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from bot.procedure import facts
from bot.procedure.case import Case, Consultation, Posting
from bot.procedure.events import Verb
from bot.procedure.facts import Drafted, DraftSettled, Rectified
from bot.procedure.replay import replay, replay_for_letter
from bot.procedure.step import Step
from bot.procedure.terms import Audience, DraftReason, Kind, Outcome, Topic

_REWRITE_THE_PAST = (facts.Corrected, facts.Redated, facts.Reopened)
_GIVE_NO_RECEIPT_DATE = (Kind.EXTENSION, Kind.INFORMATION, Kind.CLOSING)
_START_ANEW = (facts.Consulted, facts.ClockStarted)


class _Claims(NamedTuple):
    substance: object  # without which the letter is void
    dates: object


def stands(case: Case, posting: Posting) -> bool:
    """Say whether a letter has not been taken back, and is not about to be."""
    drafted = (each for draft in case.drafts.values() for each in draft.rectifies)
    is_doomed = Rectified(entry=posting.entry, is_void=True) in drafted
    return not (posting.is_void or is_doomed) and _is_decided(case, posting)


def pending(case: Case) -> dict[int, Drafted]:
    return {entry: draft for entry, draft in case.drafts.items() if draft.rectifies}


def draft_what_is_due(step: Step) -> None:
    """Keep one draft for all the letters that are untrue, and none when they are true again."""
    if not step.added:
        return
    drafts = pending(step.case)
    drafted = tuple(each for draft in drafts.values() for each in draft.rectifies)
    suspects = {each.entry for each in drafted}.union(_newly_changed(step))
    untrue = tuple(filter(None, (_fault_of(step, entry) for entry in sorted(suspects))))
    if untrue == drafted:
        return
    if untrue:
        reason, version = DraftReason.RECTIFICATION, step.case.standing.number
        draft = Drafted(verb=Verb.RECTIFY, reason=reason, rectifies=untrue, version=version)
        step.tell_staff(
            Kind.STAFF_CONFIRMATION, Topic.DRAFT, None, about=step.establish(draft, None)
        )
    for entry in () if untrue else drafts:
        step.establish(DraftSettled(entry=entry, is_confirmed=False), None)


def _newly_changed(step: Step) -> Iterator[int]:
    """Yield the letters that were true before this step, if it reaches back to change them."""
    case, earliest = step.case, min(entry.on for entry in step.added)
    rewrites = any(isinstance(entry.fact, _REWRITE_THE_PAST) for entry in step.added)
    restarts = any(isinstance(entry.fact, _START_ANEW) for entry in step.added)
    sent = [
        posting
        for posting in case.postings.values()
        if posting.reached_on and posting.letter.to is not Audience.STAFF and not posting.is_void
        if rewrites or restarts or earliest < posting.issued_on
    ]
    before = replay(step.history[: -len(step.added)]) if sent else case
    is_undone = bool(before.outcome and before.outcome.is_coordinated and not before.expired)
    for posting in sent:
        reaches_it = rewrites or earliest < posting.issued_on or (is_undone and not case.outcome)
        if reaches_it and posting.entry in before.postings:
            was = _claims(before, posting)
            if was != _claims(case, posting) and was == _as_told(step, posting):
                yield posting.entry


def _fault_of(step: Step, entry: int) -> Rectified | None:
    posting = step.case.postings[entry]
    told, true = _as_told(step, posting), _claims(step.case, posting)
    return (
        None if told == true else Rectified(entry=entry, is_void=told.substance != true.substance)
    )


def _as_told(step: Step, posting: Posting) -> _Claims:
    """Return what its reader believes: the letter's own claims, or those of its rectification."""
    told_in = posting.rectified_in or step.case.first_writing_of(posting).entry
    return _claims(replay_for_letter(step.history, told_in), posting)


def _claims(case: Case, posting: Posting) -> _Claims:
    letter, theirs = posting.letter, case.consultations.get(posting.letter.party or "")
    if case.is_incoming:
        version = case.version(letter.version)
        is_quoted = letter.kind in (Kind.ACKNOWLEDGEMENT, Kind.START_NOTICE)
        by_hand = version.acknowledged_on if version.is_acknowledged_by_hand and is_quoted else None
        dates: object = (
            None if letter.kind in _GIVE_NO_RECEIPT_DATE else (version.received_on, by_hand)
        )
    else:
        dates = theirs.acknowledged_on if theirs and letter.kind is Kind.REMINDER else None
    return _Claims(_substance(case, posting, theirs), dates)


def _substance(case: Case, posting: Posting, theirs: Consultation | None) -> object:
    letter = posting.letter

    def precedes(day: date | None) -> bool:
        return day is not None and day < posting.issued_on

    if letter.topic is Topic.PARTIAL:
        return case.concluded_stations.keys() >= set(letter.stations)
    if letter.kind is Kind.START_NOTICE:
        return case.is_unconfirmed
    if letter.kind is Kind.RESULT_NOTICE:
        return case.concluded_on, [_result(each) for each in case.consultations.values()]
    if not theirs:
        return _is_decided(case, posting)
    opposed_on = theirs.dispute.opposed_on if theirs.dispute else None
    is_unsettled = precedes(opposed_on) and not precedes(theirs.ended_on)
    claims = {
        Kind.CLOSING: (case.concluded_on, _result(theirs)),
        Kind.SILENCE_NOTICE: theirs.outcome is Outcome.UNANSWERED,
        Kind.REITERATION: precedes(theirs.acknowledged_on),
        Kind.REMINDER: precedes(opposed_on)
        or precedes(theirs.ended_on)
        or not theirs.acknowledged_on,
        Kind.INTERVENTION_REQUEST: is_unsettled,
        Kind.MEDIATION_LAPSED: is_unsettled,
    }
    return claims.get(letter.kind, _is_decided(case, posting))


def _result(consultation: Consultation) -> object:
    ending = consultation.ending
    return ending and (ending.outcome, ending.words, consultation.ended_on)


def _is_decided(case: Case, posting: Posting) -> bool:
    """Say whether what brought a letter about still counts. A rectification stands by itself."""
    decision = case.first_writing_of(posting).decision
    is_kept = any(entry.number == decision for entry in case.entries)
    return is_kept or posting.letter.kind is Kind.RECTIFICATION
