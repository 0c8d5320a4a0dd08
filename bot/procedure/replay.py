"""Replay a history to find where the case stands. Nothing is decided here."""

from collections.abc import Callable, Sequence
from typing import Any

from bot.procedure import facts
from bot.procedure.case import (
    AgreedStation,
    Case,
    Consultation,
    Dispute,
    Opposition,
    Posting,
    Proposal,
    Version,
    Waiting,
)
from bot.procedure.facts import Entry
from bot.procedure.terms import Doubt, Kind, Outcome, Verdict, Word

_FATES = (facts.LetterSent, facts.LetterRejected)
_ABOUT_A_LAPSE = (Doubt.OPPOSITION_STANDS, Doubt.BEFORE_THE_DESK)


def replay(history: Sequence[Entry]) -> Case:
    history = with_true_dates(history)
    opened = history[0].fact
    assert isinstance(opened, facts.Opened)
    case = Case(opened.ref, opened.direction, opened.rules, history[0].on, opened.follows)
    if opened.requester:
        case.consultations[opened.requester.name] = Consultation(opened.requester)
    void = voided(history)
    for entry in history:
        if entry.number not in void:
            apply(case, entry)
    return case


def replay_for_letter(history: Sequence[Entry], entry: int) -> Case:
    """Return the case that a letter speaks of: as it stood at the end of the letter's decision.

    One that was written again also knows which letters have left, or got new dates, since.
    """
    decision = next(each.decision for each in history if each.number == entry)
    reissues = [(e.decision, e.fact) for e in history if isinstance(e.fact, facts.LetterReissued)]
    anew, is_reissued = dict(reissues), any(fact.entry == entry for _, fact in reissues)
    return replay(
        [
            each
            for each in history
            if each.decision <= decision
            or (is_reissued and (each.decision in anew or isinstance(each.fact, _FATES)))
        ]
    )


def with_true_dates(history: Sequence[Entry]) -> Sequence[Entry]:
    """Return a history in which each redated entry bears the day that it counts from."""
    void = voided(history)
    changes = (
        e.fact for e in history if isinstance(e.fact, facts.Redated) and e.number not in void
    )
    days = {number: change.day for change in changes for number in change.entries}
    return [e.model_copy(update={"on": days[e.number]}) if e.number in days else e for e in history]


def voided(history: Sequence[Entry]) -> set[int]:
    corrections = (entry.fact for entry in history if isinstance(entry.fact, facts.Corrected))
    return {number for correction in corrections for number in correction.voids}


def apply(case: Case, entry: Entry) -> None:
    case.entries.append(entry)
    if effect := _EFFECTS.get(type(entry.fact)):
        effect(case, entry.fact, entry)


def _form_received(case: Case, fact: facts.FormReceived, entry: Entry) -> None:
    previous_round = case.latest.round if case.versions else 0
    round_ = fact.round or (previous_round if fact.is_transcript else previous_round + 1)
    acknowledged_on = case.latest.acknowledged_on if fact.is_transcript else None
    number = len(case.versions) + 1
    case.versions.append(
        Version(number, round_, fact, entry.on, acknowledged_on, entry=entry.number)
    )
    case.study_is_due |= fact.submission.is_complete
    case.is_confirmed |= bool(fact.submission.form.rows) and not fact.is_held
    if fact.submission.is_complete:
        _drop_drafts(case, "agree")
    if case.is_incoming:
        requester = case.requester
        requester.version, requester.round = case.latest.number, round_
        requester.their_ref = fact.their_ref or requester.their_ref
        requester.heard_at = entry.number


def _adopted(case: Case, _: facts.Adopted, entry: Entry) -> None:
    case.adopted_on = entry.on


def _redated(case: Case, fact: facts.Redated, _: Entry) -> None:
    for version in case.versions:
        if version.entry in fact.entries:
            version.is_redated = True
            _drop_waiting(case.requester, Doubt.BEFORE_THE_DESK)


def _request_confirmed(case: Case, _: facts.RequestConfirmed, __: Entry) -> None:
    requester = case.requester
    # It goes back to them now, and the period counts from its new sending (4.3.1).
    if case.is_held and not case.complete_versions and requester.is_undecided:
        requester.clock_version = requester.strict_version = 0
    case.is_confirmed = True


def _studied(case: Case, fact: facts.Studied, _: Entry) -> None:
    version = case.version(fact.version)
    # A study that fails takes nothing away from what an earlier one found.
    if fact.verdict is not Verdict.FAILED or not version.study:
        version.study = fact
    case.study_is_due = False


def _study_requested(case: Case, fact: facts.StudyRequested, _: Entry) -> None:
    case.study_is_due = True
    case.standing.is_position_confirmed |= fact.confirms_position


def _acknowledged(case: Case, fact: facts.Acknowledged, entry: Entry) -> None:
    version = case.version(fact.version)
    version.acknowledged_on = min(entry.on, version.acknowledged_on or entry.on)
    version.is_acknowledged_by_hand |= entry.actor != facts.DESK


def _clock_started(case: Case, fact: facts.ClockStarted, entry: Entry) -> None:
    requester = case.requester
    _start_anew(case, requester, entry)
    requester.clock_version = fact.version
    if fact.certain:
        requester.strict_version = fact.version


def _consulted(case: Case, fact: facts.Consulted, entry: Entry) -> None:
    if fact.operator.name not in case.consultations:
        case.consultations[fact.operator.name] = Consultation(fact.operator)
        case.concluded_stations = {}
    consultation = case.consultations[fact.operator.name]
    consultation.round += 1
    consultation.version = consultation.versions_sent[consultation.round] = fact.version
    if fact.period:
        _start_anew(case, consultation, entry)
        consultation.period_to_oppose = fact.period
        consultation.acknowledged_on = None
        consultation.returned = False


def _start_anew(case: Case, consultation: Consultation, entry: Entry) -> None:
    for agreed in (consultation.agreed, case.concluded_stations):
        for name in [name for name in agreed if case.has_expired(name)]:
            del agreed[name]
    case.expired_stations.clear()
    _reopen(case, consultation)
    consultation.clock_round, consultation.clock_entry = consultation.round, entry.number
    consultation.dispute = None
    _drop_waiting(consultation, *_ABOUT_A_LAPSE)


def _reopen(case: Case, consultation: Consultation) -> None:
    consultation.ending = consultation.ended_on = consultation.opposed_late_on = None
    _drop_waiting(consultation, Doubt.LATE_OPPOSITION, Doubt.LATE_RETURN)
    case.outcome = case.concluded_on = case.extended_until = case.ratified_on = None
    case.expired = False


def _drop_waiting(consultation: Consultation, *doubts: Doubt) -> None:
    waiting = consultation.waiting.items()
    consultation.waiting = {n: each for n, each in waiting if each.reply.doubt not in doubts}


def _heard(case: Case, fact: facts.Heard, entry: Entry) -> None:
    consultation = case.consultations[fact.party]
    if case.is_incoming or fact.acknowledged_on:
        consultation.heard_at = entry.number
    consultation.their_ref = fact.their_ref or consultation.their_ref
    if day := fact.acknowledged_on:
        consultation.acknowledged_on = min(day, consultation.acknowledged_on or day)
    elif fact.word is Word.OPPOSITION and not case.is_incoming:  # to an earlier form
        consultation.opposition = Opposition(fact.words, is_by_staff=False)


def _reply_held(case: Case, fact: facts.ReplyHeld, entry: Entry) -> None:
    waiting = Waiting(entry.number, fact, entry.on, entry.evidence)
    case.consultations[fact.party].waiting[entry.number] = waiting
    case.consultations[fact.party].taken_back.update(fact.takes_back)


def _reply_settled(case: Case, fact: facts.ReplySettled, _: Entry) -> None:
    for consultation in case.consultations.values():
        waiting, opposition = consultation.waiting.pop(fact.entry, None), consultation.opposition
        if opposition and waiting and waiting.reply.doubt is Doubt.OPPOSITION_STANDS:
            opposition.is_lifted = True
        if waiting and waiting.reply.doubt is Doubt.BEFORE_THE_DESK:
            consultation.is_past_checked = True


def _time_given(case: Case, fact: facts.TimeGiven, _: Entry) -> None:
    consultation = case.consultations[fact.party]
    if not fact.is_to_settle:
        consultation.extended_until = max(fact.until, consultation.extended_until or fact.until)
    elif consultation.dispute:
        consultation.dispute.extended_until = fact.until
    _drop_waiting(consultation, Doubt.EXTENSION_REQUEST, Doubt.BEFORE_THE_DESK)


def _returned(case: Case, fact: facts.Returned, _: Entry) -> None:
    case.consultations[fact.party].returned = True


def _opposed(case: Case, fact: facts.Opposed, entry: Entry) -> None:
    consultation = case.consultations[fact.party]
    is_by_staff = case.is_incoming and entry.actor != facts.DESK
    case.is_confirmed |= is_by_staff and not case.is_held
    is_by_staff |= case.has_draft_opposition
    _drop_drafts(case, "agree", "oppose")
    if fact.late:
        consultation.opposed_late_on = entry.on
        return
    opposition = Opposition(fact.words, is_by_staff)
    if (earlier := consultation.opposition) and not earlier.is_lifted:
        opposition.words = fact.words or earlier.words
        opposition.is_by_staff |= earlier.is_by_staff
    consultation.opposition, consultation.proposal = opposition, None
    if consultation.dispute:
        consultation.dispute.version = consultation.version
        consultation.dispute.number = fact.number
    else:
        consultation.dispute = Dispute(
            entry.number, entry.on, fact.words, consultation.version, fact.number
        )
        _drop_waiting(consultation, Doubt.RESERVATION, Doubt.EXTENSION_REQUEST, *_ABOUT_A_LAPSE)


def _proposed(case: Case, fact: facts.Proposed, entry: Entry) -> None:
    case.consultations[fact.party].proposal = Proposal(entry.number, fact)


def _proposal_studied(case: Case, fact: facts.ProposalStudied, _: Entry) -> None:
    for each in case.consultations.values():
        if each.proposal and each.proposal.entry == fact.entry:
            each.proposal.study = fact


def _partly_agreed(case: Case, fact: facts.PartlyAgreed, entry: Entry) -> None:
    agreed = dict.fromkeys(fact.stations, AgreedStation(fact.version, entry.on))
    case.consultations[fact.party].agreed |= agreed


def _stations_concluded(case: Case, fact: facts.StationsConcluded, entry: Entry) -> None:
    case.concluded_stations |= dict.fromkeys(fact.stations, AgreedStation(fact.version, entry.on))


def _ended(case: Case, fact: facts.Ended, entry: Entry) -> None:
    consultation = case.consultations[fact.party]
    consultation.ending, consultation.ended_on = fact, entry.on
    questions = (Doubt.RESERVATION, Doubt.INFORMATION_REQUEST, Doubt.EXTENSION_REQUEST)
    _drop_waiting(consultation, *questions, *_ABOUT_A_LAPSE)
    case.is_confirmed |= fact.outcome is Outcome.AGREED
    if consultation.opposition and fact.outcome in (Outcome.AGREED, Outcome.WITHDRAWN):
        consultation.opposition.is_lifted = True


def _drafted(case: Case, fact: facts.Drafted, entry: Entry) -> None:
    case.drafts = {n: each for n, each in case.drafts.items() if not _is_alike(each, fact)}
    case.drafts[entry.number] = fact


def _is_alike(old: facts.Drafted, new: facts.Drafted) -> bool:
    return (old.verb, old.party, old.entry) == (new.verb, new.party, new.entry)


def _draft_settled(case: Case, fact: facts.DraftSettled, _: Entry) -> None:
    case.drafts.pop(fact.entry, None)


def _drop_drafts(case: Case, *verbs: str) -> None:
    case.drafts = {entry: draft for entry, draft in case.drafts.items() if draft.verb not in verbs}


def _reopened(case: Case, fact: facts.Reopened, _: Entry) -> None:
    consultation = case.consultations[fact.party]
    _reopen(case, consultation)
    concluded = case.concluded_stations.items()
    case.concluded_stations = {n: each for n, each in concluded if n in consultation.agreed}


def _concluded(case: Case, fact: facts.Concluded, entry: Entry) -> None:
    case.outcome, case.concluded_on = fact.outcome, entry.on
    case.drafts = {entry: draft for entry, draft in case.drafts.items() if draft.rectifies}


def _file_numbered(case: Case, fact: facts.FileNumbered, _: Entry) -> None:
    case.file_number = fact.number


def _ratified(case: Case, _: facts.Ratified, entry: Entry) -> None:
    case.ratified_on = entry.on


def _entered_service(case: Case, fact: facts.EnteredService, entry: Entry) -> None:
    case.in_service.update(dict.fromkeys(fact.stations, entry.on))


def _extended(case: Case, fact: facts.Extended, _: Entry) -> None:
    case.extended_until, case.expired = fact.until, False
    case.expired_stations.clear()


def _expired(case: Case, fact: facts.Expired, _: Entry) -> None:
    case.expired_stations.update(fact.stations)
    case.expired = not fact.stations


def _letter(case: Case, fact: facts.Letter, entry: Entry) -> None:
    study = next((each.study for each in case.versions if each.number == fact.version), None)
    case.postings[entry.number] = Posting(
        entry.number, fact, entry.clause, entry.on, decision=entry.decision, study=study
    )
    for each in fact.rectifies:
        case.postings[each.entry].rectified_in = entry.decision
        case.postings[each.entry].is_void |= each.is_void
    if fact.replaces in case.postings:
        case.postings[fact.replaces].replaced = True


def _letter_sent(case: Case, fact: facts.LetterSent, entry: Entry) -> None:
    # A letter can be on its way at the moment that it is cancelled.
    if posting := case.postings.get(fact.entry):
        posting.sent_on = min(entry.on, posting.reached_on or entry.on)
        posting.failed = set() if posting.bounced_at else posting.failed
        posting.bounced_at = None
        posting.proof = fact if fact.message_id else posting.proof


def _letter_cancelled(case: Case, fact: facts.LetterCancelled, _: Entry) -> None:
    case.postings.pop(fact.entry, None)


def _letter_reissued(case: Case, fact: facts.LetterReissued, entry: Entry) -> None:
    if posting := case.postings.get(fact.entry):
        changes = {"topic": fact.topic, "last_day": fact.last_day, "send_by": fact.send_by}
        stations = {"stations": fact.stations or posting.letter.stations}
        posting.letter = posting.letter.model_copy(update=changes | stations)
        posting.first_issued_on = posting.first_issued_on or posting.issued_on
        posting.issued_on = entry.on


def _letter_rejected(case: Case, fact: facts.LetterRejected, entry: Entry) -> None:
    if posting := case.postings.get(fact.entry):
        posting.is_rejected = True
        # The case cannot go on without these, so they wait for staff as a bounced one does.
        if posting.letter.kind in (Kind.REQUEST, Kind.REITERATION):
            posting.bounced_at = entry.number


def _letter_bounced(case: Case, fact: facts.LetterBounced, entry: Entry) -> None:
    if posting := case.postings.get(fact.entry):
        posting.failed.update(fact.addresses)
        recipients = set(posting.proof.recipients if posting.proof else ())
        if not fact.addresses or recipients <= posting.failed:
            posting.bounced_at = entry.number


_EFFECTS: dict[type, Callable[[Case, Any, Entry], None]] = {
    facts.FormReceived: _form_received,
    facts.Adopted: _adopted,
    facts.Redated: _redated,
    facts.TimeGiven: _time_given,
    facts.RequestConfirmed: _request_confirmed,
    facts.Studied: _studied,
    facts.StudyRequested: _study_requested,
    facts.Acknowledged: _acknowledged,
    facts.ClockStarted: _clock_started,
    facts.Consulted: _consulted,
    facts.Heard: _heard,
    facts.ReplyHeld: _reply_held,
    facts.ReplySettled: _reply_settled,
    facts.Returned: _returned,
    facts.Opposed: _opposed,
    facts.Proposed: _proposed,
    facts.ProposalStudied: _proposal_studied,
    facts.PartlyAgreed: _partly_agreed,
    facts.StationsConcluded: _stations_concluded,
    facts.Ended: _ended,
    facts.Drafted: _drafted,
    facts.DraftSettled: _draft_settled,
    facts.Reopened: _reopened,
    facts.Concluded: _concluded,
    facts.FileNumbered: _file_numbered,
    facts.Ratified: _ratified,
    facts.EnteredService: _entered_service,
    facts.Extended: _extended,
    facts.Expired: _expired,
    facts.Letter: _letter,
    facts.LetterSent: _letter_sent,
    facts.LetterReissued: _letter_reissued,
    facts.LetterRejected: _letter_rejected,
    facts.LetterBounced: _letter_bounced,
    facts.LetterCancelled: _letter_cancelled,
}
