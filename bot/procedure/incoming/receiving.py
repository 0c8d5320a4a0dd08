"""Incoming: a form arrives, and is acknowledged or returned before any study (4.3.1)."""

from datetime import date, timedelta

from bot.procedure.case import Case, Version
from bot.procedure.deadlines.days import Period
from bot.procedure.deadlines.periods import our_window
from bot.procedure.disputes import open_dispute
from bot.procedure.facts import (
    Acknowledged,
    Ended,
    FormReceived,
    LetterRepeated,
    Noted,
    RequestConfirmed,
    StudyRequested,
)
from bot.procedure.incoming.period_start import redate_form, start_on_arrival
from bot.procedure.notices import refer, report_start
from bot.procedure.rectification import stands
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Outcome, Topic

# A ticket system can echo a form back for ever. The desk answers it this often, then falls quiet.
MOST_REPEATS = 3
_REPEATS_WITHIN = timedelta(days=7)


def receive_form(step: Step, received: FormReceived) -> None:
    case = step.case
    if received.is_held:
        _guard_held_form(step, received)
        return
    if case.is_held:  # this one is surely theirs, and points to it
        confirm_request(step)
        if _is_repeat(case, received):
            step.record(Noted(what="repeated-form"), "4.3.2")
            return
    if case.versions and _is_repeat(case, received):
        step.record(Noted(what="repeated-form"), "4.3.2")
        _take_repeat(step, received)
    elif case.versions and _is_superseded(case, received, step.origin.on):
        step.record(Noted(what="earlier-round"), "4.3.1")
        if received.round is None:
            step.alert(Topic.FILED, "4.3.1")
    elif received.submission.is_picture and case.requester.clock_version:
        step.record(Noted(what="mail"), "4.4.5")
        step.alert(Topic.FILED, "4.4.5")
    else:
        step.record(received, "4.1.3" if case.complete_versions else "4.2.1")
        if not received.is_transcript:
            step.establish(Acknowledged(version=case.latest.number), "4.3.1")
        _take_up(step, case.latest)
        if received.is_forwarded and case.requester.clock_version:
            step.alert(Topic.FORWARDED, "4.3.1", version=case.latest.number)


def confirm_request(step: Step) -> None:
    """Take a picture or a held form as their request, and do what waited for that."""
    case = step.case
    was_held = case.is_held
    step.record(RequestConfirmed(), "4.2.1")
    if was_held:
        step.establish(Acknowledged(version=case.latest.number), "4.3.1")
        _take_up(step, case.latest)
        if case.complete_versions and case.requester.is_undecided:
            step.establish(StudyRequested(), "4.4.1")  # so that the policy has its say
    report_start(step)
    if case.requester.dispute:
        open_dispute(step, case.requester)


def _guard_held_form(step: Step, received: FormReceived) -> None:
    """Start the clock, and write to nobody outside. The study and the safeguard run."""
    step.record(received, "4.2.1")
    start_on_arrival(step, step.case.latest)
    if not received.submission.is_complete:
        _ask_staff(step, Topic.HELD_REQUEST)


def _ask_staff(step: Step, topic: Topic) -> None:
    window = our_window(step.case)
    assert window
    step.tell_staff(Kind.STAFF_DECISION, topic, "4.4.6", last_day=window.strict.last_day)


def _take_repeat(step: Step, received: FormReceived) -> None:
    case = step.case
    if received.is_forwarded and case.latest.acknowledged_on and case.requester.clock_version:
        _take_earlier_date(step)
    else:
        _answer_repeat(step, is_from_a_desk=received.round is not None)


def _take_earlier_date(step: Step) -> None:
    """Count a form from the day that its forward shows. They sent nothing, and get nothing."""
    case, day = step.case, step.origin.on
    version = case.latest
    earliest = case.version(version.number - 1).received_on if version.number > 1 else date.min
    if earliest <= day < version.received_on:
        redate_form(step, version, day)
    step.alert(Topic.FORWARDED, "4.3.1", version=version.number)


def _is_repeat(case: Case, received: FormReceived) -> bool:
    """Say whether a form only repeats the latest one.

    A desk may reiterate a round without enclosing its form again.
    """
    latest, submission = case.latest, received.submission
    if received.round not in (None, latest.round) or case.outcome is Outcome.WITHDRAWN:
        return False
    is_bare = received.round is not None and not submission.form.rows
    return is_bare or submission.says_the_same_as(latest.submission)


def _is_superseded(case: Case, received: FormReceived, received_on: date) -> bool:
    """Say whether a form is older than what the case already holds.

    Letters overtake each other, and a form can be held while a newer one goes through.
    """
    if received.round is None:
        return received_on < case.latest.received_on and not received.is_transcript
    ending = case.requester.ending
    if ending and ending.outcome is Outcome.WITHDRAWN:
        return received.round <= max(case.latest.round, ending.round or 0)
    return received.round < case.latest.round


def _take_up(step: Step, version: Version) -> None:
    case = step.case
    if version.received.is_transcript:
        _take_transcript(step, version)
    elif version.submission.is_picture:
        _take_picture(step, version)
    elif not version.submission.is_complete:
        _acknowledge(step, Topic.INCOMPLETE)
        _return(step)
        if not version.is_notice:
            report_start(step)
    elif version.is_notice:
        _acknowledge(step, Topic.NOTICE, "4.1.2.2")
        if not case.requester.clock_version and not case.requester.ending:
            step.establish(Ended(party=case.requester.party, outcome=Outcome.NOTIFIED), "4.1.2.2")
    elif case.is_referred and not case.requester.clock_version:
        _acknowledge(step, Topic.REFERRED)
        refer(step)
    else:
        _acknowledge(step, None if start_on_arrival(step, version) else Topic.REVISED)
        report_start(step)
        refer(step)


def _take_picture(step: Step, version: Version) -> None:
    """Acknowledge a picture of a form, start the clock and tell staff.

    It may be a request, so the clock runs until staff say that it is not.
    """
    start_on_arrival(step, version)
    _acknowledge(step, Topic.PICTURE)
    _ask_staff(step, Topic.PICTURE)


def _take_transcript(step: Step, version: Version) -> None:
    """Take the form that staff typed in from a picture.

    The picture was acknowledged already, and what staff mistyped is theirs to mend.
    """
    report_start(step)
    if version.submission.is_complete:
        start_on_arrival(step, version)
    else:
        step.tell_staff(Kind.RETURN, None, "4.3.1", version=version.number)


def last_day_to_quote(step: Step) -> date | None:
    """Return the day by which a letter of today may promise our answer."""
    window = our_window(step.case) if step.case.requester.is_undecided else None
    return window.lenient.last_day if window and window.lenient.last_day >= step.today else None


def _acknowledge(step: Step, topic: Topic | None, clause: str = "4.3.1") -> None:
    case, version = step.case, step.case.latest
    ours = Period.of(step.rules.periods.acknowledge, version.received_on)
    step.write(
        Kind.ACKNOWLEDGEMENT,
        clause,
        case.requester,
        topic=topic,
        version=version.number,
        last_day=last_day_to_quote(step),
        send_by=None if topic is Topic.REPEATED else ours.last_day,
    )
    if topic is not Topic.REPEATED and step.today > ours.last_day:
        step.alert(Topic.ACKNOWLEDGED_LATE, "4.4.12", last_day=ours.last_day)


def _return(step: Step, topic: Topic | None = None) -> None:
    version = step.case.latest
    ours = Period.of(step.rules.periods.acknowledge, version.received_on)
    details = {"version": version.number, "send_by": None if topic else ours.last_day}
    step.write(Kind.RETURN, ours.clause, step.case.requester, topic=topic, **details)


def _answer_repeat(step: Step, *, is_from_a_desk: bool) -> None:
    """Answer a repeated form, with no second case and no new clock (4.3.2).

    They may have missed our answer, too.
    """
    case = step.case
    recent = [
        posting
        for posting in case.postings.values()
        if posting.letter.topic is Topic.REPEATED
        and posting.issued_on > step.today - _REPEATS_WITHIN
    ]
    if len(recent) >= MOST_REPEATS:
        return
    submission = case.latest.submission
    if not (submission.is_complete or submission.is_picture or is_from_a_desk):
        _return(step, Topic.REPEATED)
        return
    if not case.latest.acknowledged_on:
        step.establish(Acknowledged(version=case.latest.number), "4.3.1")
        _acknowledge(step, Topic.PICTURE if submission.is_picture else None)
        return
    _acknowledge(step, Topic.REPEATED, "4.3.2")
    answers = [
        posting
        for kind in (Kind.RETURN, Kind.OPPOSITION, Kind.AGREEMENT)
        for posting in case.letters(kind)
        if posting.letter.version == case.latest.number
        and posting.reached_on
        and stands(case, posting)
    ]
    if answers and is_from_a_desk:
        step.establish(LetterRepeated(entry=max(answer.entry for answer in answers)), "4.3.2")
