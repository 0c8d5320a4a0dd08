"""Record what becomes of our letters. One that did not leave, or arrive, protects nothing."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import partial

from bot.procedure.case import Case, Consultation, Posting
from bot.procedure.deadlines.periods import our_window
from bot.procedure.deadlines.timers import Deadline, Duty, Timer, TimerKind
from bot.procedure.events import Context
from bot.procedure.facts import Concluded, LetterBounced, LetterCancelled, LetterSent
from bot.procedure.outgoing.follow_up import their_period
from bot.procedure.step import Step
from bot.procedure.terms import Audience, Kind, Outcome, Topic

_TRUE_WHILE: dict[Kind, Callable[[Consultation], bool]] = {
    Kind.REITERATION: lambda c: c.is_undecided and not c.acknowledged_on,
    Kind.RESERVATION: lambda c: c.is_undecided,
    Kind.EXTENSION_REQUEST: lambda c: c.is_undecided,
    Kind.DISPUTE_NOTICE: lambda c: c.dispute is not None or c.opposition is not None,
    Kind.SILENCE_NOTICE: lambda c: c.outcome is Outcome.UNANSWERED,
    Kind.INTERVENTION_REQUEST: lambda c: c.dispute is not None and not c.ending,
    Kind.MEDIATION_LAPSED: lambda c: c.dispute is not None and not c.ending,
}


def note_sending(step: Step, sent: LetterSent) -> None:
    posting = step.case.postings.get(sent.entry)
    was_unsent = posting is not None and not posting.reached_on
    step.record(sent, posting.clause if posting else None)
    # A letter that was only written after its last day has its own alert.
    if posting and was_unsent and posting.is_late_on(step.origin.on):
        _alert(step, Topic.SENT_LATE, posting)


def note_bounce(step: Step, bounce: LetterBounced) -> None:
    posting = step.case.postings.get(bounce.entry)
    step.record(bounce, posting.clause if posting else None)
    # Telling staff that mail to staff bounces would never end. The digest and the status say it.
    if posting and posting.letter.to is not Audience.STAFF:
        _alert(step, Topic.BOUNCED, posting, words=bounce.reason)


def is_worth_trying_again(case: Case, entry: int, today: date) -> bool:
    """Say whether a refused letter can still meet its last day, and nothing has overtaken it."""
    posting = next((each for each in case.bounced() if each.entry == entry), None)
    if not (posting and posting.letter.send_by):
        return False
    consultation = case.consultations.get(posting.letter.party or "")
    last_day = posting.letter.send_by
    if posting.letter.kind is Kind.OPPOSITION and consultation:
        window = our_window(case)
        last_day = max(last_day, window.lenient.last_day if window else last_day)
        is_latest = case.letters(Kind.OPPOSITION)[-1] is posting
        return today <= last_day and is_latest and consultation.opposition_stands
    return today <= last_day and _is_still_true(case, posting)


def cancel_what_is_no_longer_true(step: Step) -> None:
    """Cancel unsent letters that the case has overtaken while they waited to leave."""
    for posting in list(step.case.postings.values()):
        if posting.is_waiting and not _is_still_true(step.case, posting):
            step.establish(LetterCancelled(entry=posting.entry), posting.clause)


def _is_still_true(case: Case, posting: Posting) -> bool:
    if posting.letter.kind is Kind.START_NOTICE and not case.is_incoming:
        return any(not each.is_rejected for each in case.letters(Kind.REQUEST))
    if posting.letter.topic is Topic.PARTIAL:
        return case.concluded_stations.keys() >= set(posting.letter.stations)
    if posting.letter.kind in (Kind.RESULT_NOTICE, Kind.CLOSING):
        since = (entry.fact for entry in case.entries if entry.number > posting.entry)
        return bool(case.outcome) and not any(isinstance(fact, Concluded) for fact in since)
    if case.is_incoming and posting.letter.kind in (Kind.OPPOSITION, Kind.DISPUTE_NOTICE):
        is_reported = (
            posting.letter.kind is Kind.DISPUTE_NOTICE and not case.is_our_opposition_unsent
        )
        if _has_ended_for_them(case) and not is_reported:
            return False
    consultation = case.consultations.get(posting.letter.party or "")
    if consultation and posting.letter.kind is Kind.REMINDER:
        period = their_period(case, consultation)
        return period is not None and period.last_day == posting.letter.last_day
    holds = _TRUE_WHILE.get(posting.letter.kind)
    return not (holds and consultation) or holds(consultation)


def _has_ended_for_them(case: Case) -> bool:
    """Say whether the requester has withdrawn all of it, or knows that we agree."""
    if case.requester.outcome is Outcome.AGREED:
        return not any(each.is_waiting for each in case.letters(Kind.AGREEMENT))
    return case.requester.outcome is Outcome.WITHDRAWN and not case.requester.agreed


def unsent_timers(case: Case) -> Iterator[Timer]:
    """Warn of each letter that has a last day of ours, and has not reached anybody."""
    bounced = {posting.entry for posting in case.bounced()}
    for entry, posting in case.postings.items():
        last_day, key = posting.letter.send_by, f"unsent:{entry}"
        if last_day and (entry in bounced or posting.is_waiting):
            warn = partial(_alert, topic=Topic.UNSENT, posting=posting, key=key)
            yield Timer(
                TimerKind.WARN_UNSENT,
                last_day - timedelta(case.rules.reminders.unsent),
                None if case.has_issued(key) else warn,
                partial(_has_had_its_chance, posting),
                Deadline(
                    duty=Duty.SEND, last_day=last_day, clause=posting.clause or "", entry=entry
                ),
            )


def _has_had_its_chance(posting: Posting, context: Context) -> bool:
    return context.policy.review or posting.issued_on < context.today


def _alert(
    step: Step, topic: Topic, posting: Posting, words: str = "", key: str | None = None
) -> None:
    letter = posting.letter
    consultation = step.case.consultations.get(letter.party or "")
    details = {"about": posting.entry, "last_day": letter.send_by, "words": words, "key": key}
    step.alert(topic, posting.clause, consultation, **details)
