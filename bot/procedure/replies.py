"""What a word from the other operator does. The desk never guesses: a doubt goes to staff."""

from collections.abc import Callable
from datetime import date

from bot.procedure.case import Consultation
from bot.procedure.deadlines import periods
from bot.procedure.deadlines.days import Period
from bot.procedure.disputes import open_dispute
from bot.procedure.events import Reply
from bot.procedure.facts import Ended, Heard, Opposed, Reopened, ReplyHeld, Returned
from bot.procedure.incoming.longer_period import LONGEST_EXTENSION, take_more_time
from bot.procedure.outgoing import their_proposal
from bot.procedure.partial_answers import agree_to_some
from bot.procedure.protocol import LETTER_NUMBER
from bot.procedure.step import Step
from bot.procedure.terms import Doubt, Kind, Outcome, Topic, Word

_CLAUSES = {
    Word.ACKNOWLEDGEMENT: "4.3.1",
    Word.RETURN: "4.3.1",
    Word.AGREEMENT: "4.4.9",
    Word.OPPOSITION: "4.4.6",
    Word.WITHDRAWAL: "4.4.8",
    Word.INFORMATION_REQUEST: "4.4.3",
    Word.RESERVATION: "4.4.3",
    Word.EXTENSION: "4.4.4",
    Word.EXTENSION_REQUEST: "4.4.4",
    Word.RECTIFICATION: "4.4.5",
    Word.OTHER: "4.4.5",
    Word.UNRELATED: "4.4.5",
}
_DOUBTS = {
    Word.INFORMATION_REQUEST: Doubt.INFORMATION_REQUEST,
    Word.RESERVATION: Doubt.RESERVATION,
    Word.EXTENSION_REQUEST: Doubt.EXTENSION_REQUEST,
}


def hear(step: Step, reply: Reply) -> None:
    case, consultation = step.case, step.case.consultations[reply.party]
    counts = not case.is_incoming and not _is_about_earlier_round(step, consultation, reply)
    heard = Heard(
        party=reply.party,
        word=reply.word,
        words=reply.words,
        their_ref=reply.their_ref,
        number=reply.number,
        acknowledged_on=_acknowledged_on(step, consultation, reply) if counts else None,
    )
    step.record(heard, _CLAUSES[reply.word])
    if reply.word is Word.RECTIFICATION:
        _hold(step, consultation, Doubt.RECTIFICATION, reply)
    elif reply.number in consultation.taken_back:  # its rectification overtook it
        _hold(step, consultation, Doubt.UNCLASSIFIED, reply)
    elif counts:
        _undo_lapse(step, consultation, reply)
        _FROM_CONSULTED.get(reply.word, _hold_unclassified)(step, consultation, reply)
    elif case.is_incoming:
        _FROM_REQUESTER.get(reply.word, _hold_unclassified)(step, consultation, reply)
    elif not (reply.is_certain or (reply.word is Word.ACKNOWLEDGEMENT and reply.round)):
        _hold(step, consultation, Doubt.EARLIER_ROUND, reply)
    elif reply.word is Word.OPPOSITION:  # it stands, and their silence on this form is no result
        _undo_lapse(step, consultation, reply)
        _agrees_to_the_rest(step, consultation, reply)
        step.alert(Topic.FILED, "4.1.3", consultation, words=reply.words)


def accept_return(step: Step, consultation: Consultation, words: str) -> None:
    step.record(Returned(party=consultation.party, words=words), "4.3.1")
    step.alert(Topic.RETURNED, "4.3.1", consultation, words=words)


def _is_about_earlier_round(step: Step, consultation: Consultation, reply: Reply) -> bool:
    if reply.round is not None:
        return reply.round < consultation.clock_round
    request = periods.request_of(step.case, consultation)
    has_it = request and request.reached_on and request.reached_on <= step.origin.on
    return consultation.clock_round > 1 and not has_it


def _acknowledged_on(step: Step, consultation: Consultation, reply: Reply) -> date:
    """Return the day on which a reply acknowledges our request.

    Any word acknowledges. A desk's own date counts, so that both sides share one clock.
    """
    stated = min(reply.acknowledged_on or date.max, step.origin.on)
    return max(stated, periods.asked_on(step.case, consultation))


def _undo_lapse(step: Step, consultation: Consultation, reply: Reply) -> None:
    """Reopen a lapsed consultation if the reply came in time.

    Such a word counts, however late the desk learns of it.
    """
    ending = consultation.ending
    if not ending or not ending.last_day or step.origin.on > ending.last_day:
        return
    if ending.outcome is Outcome.UNANSWERED or reply.word is not Word.ACKNOWLEDGEMENT:
        step.establish(Reopened(party=consultation.party), "4.4.5")
        step.alert(Topic.LAPSE_UNDONE, "4.4.5", consultation, last_day=ending.last_day)


def _acknowledges(step: Step, consultation: Consultation, reply: Reply) -> None:
    is_news = bool(reply.words) and not reply.is_certain
    if is_news:
        _hold(step, consultation, Doubt.UNCLASSIFIED, reply)
    elif consultation.outcome is Outcome.UNANSWERED:
        step.alert(Topic.FILED, "4.4.12", consultation)


def _returns(step: Step, consultation: Consultation, reply: Reply) -> None:
    is_superseded = reply.round is not None and reply.round < consultation.round
    if consultation.returned or (is_superseded and reply.is_certain):
        return
    if consultation.ending or step.origin.on > _to_return(step, consultation).last_day:
        _hold(step, consultation, Doubt.LATE_RETURN, reply)
    else:
        accept_return(step, consultation, reply.words)


def _to_return(step: Step, consultation: Consultation) -> Period:
    """Return their period to return our form: ten days from our latest request.

    One that they took up late may have reached them late.
    """
    rule = step.rules.periods.acknowledge
    latest = step.case.letters(Kind.REQUEST, consultation.party)[-1]
    from_sending = Period.of(rule, latest.reached_on or step.origin.on)
    acknowledged_on = consultation.acknowledged_on or step.origin.on
    is_prompt = acknowledged_on <= from_sending.last_day
    return from_sending if is_prompt else Period.of(rule, acknowledged_on)


def _agrees(step: Step, consultation: Consultation, reply: Reply) -> None:
    if reply.words and not reply.is_certain:
        _hold(step, consultation, Doubt.CONDITIONS, reply)
        return
    if consultation.dispute and _precedes(reply.number, consultation.dispute.number):
        return
    if not consultation.ending:
        party, words, number = consultation.party, reply.words, reply.number
        ending = Ended(party=party, outcome=Outcome.AGREED, words=words, number=number)
        step.record(ending, "4.4.8" if consultation.dispute else "4.4.9")
    elif consultation.ending.words == reply.words:
        return
    if reply.words:
        step.alert(Topic.CONDITIONS, "3.7", consultation, words=reply.words)


def _opposes(step: Step, consultation: Consultation, reply: Reply) -> None:
    party, ending = consultation.party, consultation.ending
    if ending and (ending.outcome is Outcome.WITHDRAWN or _precedes(reply.number, ending.number)):
        return
    period = periods.to_oppose(consultation)
    is_running = period and not (consultation.dispute or consultation.returned)
    if ending or (period and is_running and step.origin.on > period.last_day):
        step.record(Opposed(party=party, words=reply.words, late=True), "4.4.12")
        entry = step.record(ReplyHeld(party=party, doubt=Doubt.LATE_OPPOSITION), "4.4.12")
        step.alert(Topic.OPPOSED_LATE, "4.4.12", consultation, words=reply.words, about=entry)
        return
    is_new = consultation.dispute is None
    step.record(Opposed(party=party, words=reply.words, number=reply.number), "4.4.6")
    _agrees_to_the_rest(step, consultation, reply)
    their_proposal.take_note(step, consultation, reply)
    step.alert(Topic.OPPOSED, "4.4.8", consultation, words=reply.words)
    if is_new:
        open_dispute(step, consultation)


def _agrees_to_the_rest(step: Step, consultation: Consultation, reply: Reply) -> None:
    """Record the stations that an opposition agrees to, as the form that it answers had them."""
    version = consultation.versions_sent.get(reply.round or 0)
    if version and reply.agreed and not consultation.ending:
        agree_to_some(step, consultation, step.case.version(version), reply.agreed)


def _precedes(number: str | None, other: str | None) -> bool:
    """Say whether one letter number comes before another.

    Their letters can overtake each other. Only numbers like our own show which came first.
    """
    first, second = (LETTER_NUMBER.fullmatch(each or "") for each in (number, other))
    if not (first and second):
        return False
    return [*map(int, first.groups())] < [*map(int, second.groups())]


def _withdraws(step: Step, consultation: Consultation, reply: Reply) -> None:
    if reply.words and not reply.is_certain:  # it may withdraw only a part
        _hold(step, consultation, Doubt.UNCLASSIFIED, reply)
    elif consultation.outcome is not Outcome.WITHDRAWN:
        ending = Ended(
            party=consultation.party,
            outcome=Outcome.WITHDRAWN,
            words=reply.words,
            round=reply.round,
        )
        step.record(ending, "4.4.8")
        step.alert(Topic.WITHDRAWN, "4.4.8", words=reply.words)


def _gives_time(step: Step, consultation: Consultation, reply: Reply) -> None:
    """Take the time that their desk gives us to answer. More time to settle is only news."""
    until = reply.until if step.case.is_incoming else None
    if until and until > step.today + LONGEST_EXTENSION:
        _hold(step, consultation, Doubt.UNCLASSIFIED, reply)
        return
    if until:
        take_more_time(step, until, reply.words)
    step.alert(Topic.TIME_GIVEN, "4.4.4", consultation, last_day=until, words=reply.words)


def _hold_unclassified(step: Step, consultation: Consultation, reply: Reply) -> None:
    if reply.word is not Word.OTHER or not reply.is_certain:
        _hold(step, consultation, _DOUBTS.get(reply.word, Doubt.UNCLASSIFIED), reply)


def _hold(step: Step, consultation: Consultation, doubt: Doubt, reply: Reply) -> None:
    clause = _CLAUSES[reply.word]
    held = ReplyHeld(
        party=consultation.party,
        doubt=doubt,
        words=reply.words,
        until=reply.until,
        takes_back=reply.takes_back,
    )
    entry = step.record(held, clause)
    details = {"about": entry, "words": reply.words}
    step.tell_staff(Kind.STAFF_DECISION, Topic.REPLY, clause, consultation, **details)


_Handler = Callable[[Step, Consultation, Reply], None]
_FROM_CONSULTED: dict[Word, _Handler] = {
    Word.ACKNOWLEDGEMENT: _acknowledges,
    Word.RETURN: _returns,
    Word.AGREEMENT: _agrees,
    Word.OPPOSITION: _opposes,
    Word.EXTENSION: _gives_time,
}
_FROM_REQUESTER: dict[Word, _Handler] = {
    Word.ACKNOWLEDGEMENT: _acknowledges,
    Word.WITHDRAWAL: _withdraws,
    Word.EXTENSION: _gives_time,
}
