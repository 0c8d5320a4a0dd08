"""Keep a letter that waits for review true: date it on the day that it leaves, or undo it.

An acknowledgement, an answer or a withdrawal exists for the other side only once its letter leaves.
"""

from datetime import date

from bot.procedure import facts
from bot.procedure.case import Case, Posting
from bot.procedure.deadlines import periods
from bot.procedure.deadlines.days import Period
from bot.procedure.disputes import ask_about_intervention
from bot.procedure.incoming.receiving import last_day_to_quote
from bot.procedure.step import Step
from bot.procedure.terms import Audience, Kind, Topic

# What each kind of letter brings about, among the entries of its own decision.
_ENACTS: dict[Kind, tuple[type, ...]] = {
    Kind.ACKNOWLEDGEMENT: (facts.Acknowledged,),
    Kind.AGREEMENT: (facts.Ended, facts.Concluded),
    Kind.OPPOSITION: (facts.Opposed, facts.PartlyAgreed, facts.StationsConcluded),
    Kind.WITHDRAWAL: (facts.Ended, facts.Concluded),
    Kind.EXTENSION: (facts.TimeGiven,),
}
_QUOTE_OUR_LAST_DAY = (Kind.ACKNOWLEDGEMENT, Kind.RESERVATION, Kind.INFORMATION_REQUEST)
# These are pointless once the day that they name has passed.
_NAME_A_DAY_AHEAD = (Kind.REMINDER, Kind.RESERVATION, Kind.EXTENSION, Kind.EXTENSION_REQUEST)


def date_today(step: Step, entry: int) -> None:
    """Give a letter today's date, together with what it brings about."""
    posting = step.case.postings.get(entry)
    if not (posting and posting.is_waiting) or posting.issued_on >= step.today:
        return
    letter, enacted = posting.letter, _enacted(step.case, posting)
    if letter.kind in _NAME_A_DAY_AHEAD and (letter.last_day or date.max) < step.today:
        step.establish(facts.LetterCancelled(entry=entry), posting.clause)
    elif _misses_our_period(step, posting):
        stations = _opposed_alone(step.case, posting)
        step.establish(facts.Corrected(voids=enacted), "4.4.12")
        opposed = facts.Opposed(party=step.case.requester.party, words=letter.words, late=True)
        step.establish(opposed, "4.4.12")
        _reissue(step, posting, Topic.LATE, stations)
    else:
        is_overtaken = letter.kind is Kind.ACKNOWLEDGEMENT and step.case.outcome
        if enacted and not is_overtaken:
            step.establish(facts.Redated(entries=enacted, day=step.today), posting.clause)
        _reissue(step, posting, letter.topic)


def write_again_what_waits(step: Step) -> None:
    """Bring the letters that have not left up to date with a corrected date."""
    for posting in list(step.case.postings.values()):
        if posting.is_waiting and posting.letter.to is not Audience.STAFF:
            if posting.issued_on < step.today:
                date_today(step, posting.entry)
            else:
                _reissue(step, posting, posting.letter.topic)


def reject(step: Step, rejected: facts.LetterRejected) -> None:
    """Drop a letter, and void what it would have brought about."""
    posting = step.case.postings.get(rejected.entry)
    if not (posting and posting.is_waiting):
        return
    step.record(rejected, posting.clause)
    if enacted := _enacted(step.case, posting):
        siblings = (each.entry for each in _siblings(step.case, posting) if each.is_waiting)
        step.record(facts.Corrected(voids=(*enacted, *siblings)), None)
    if posting.letter.kind is Kind.INTERVENTION_REQUEST:
        step.establish(facts.LetterCancelled(entry=posting.entry), posting.clause)
        ask_about_intervention(step, step.case.consultations[posting.letter.party or ""])


def _enacted(case: Case, posting: Posting) -> tuple[int, ...]:
    """List the entries that rest on a letter. None do once another has told of them."""
    kinds = _ENACTS.get(posting.letter.kind, ())
    is_told = any(each.sent_on for each in _siblings(case, posting))
    entries = () if is_told else case.decided_with(posting)
    return tuple(entry.number for entry in entries if isinstance(entry.fact, kinds))


def _siblings(case: Case, posting: Posting) -> list[Posting]:
    """List the same letter to the other operators."""
    alike = case.letters(posting.letter.kind)
    return [
        each for each in alike if each.decision == posting.decision and each.entry != posting.entry
    ]


def _misses_our_period(step: Step, posting: Posting) -> bool:
    """Say whether this is the opposition that opened a dispute, and comes too late to do so."""
    case, letter, window = step.case, posting.letter, periods.our_window(step.case)
    if not window or letter.kind is not Kind.OPPOSITION or case.requester.ending:
        return False
    dispute = case.requester.dispute
    is_first = not any(each.reached_on for each in case.letters(Kind.OPPOSITION))
    opens_it = dispute is not None and dispute.entry in _enacted(case, posting)
    return (
        is_first
        and opens_it
        and letter.topic is not Topic.RENEWED
        and step.today > window.lenient.last_day
    )


def _opposed_alone(case: Case, posting: Posting) -> tuple[str, ...]:
    """Return the stations that a partial opposition opposes. None for a whole one."""
    version = case.version(posting.letter.version)
    agreed = case.unchanged(case.requester.agreed, version)
    return tuple(name for name in version.stations if agreed and name not in agreed)


def _reissue(
    step: Step, posting: Posting, topic: Topic | None, stations: tuple[str, ...] = ()
) -> None:
    case, letter = step.case, posting.letter
    last_day, send_by = letter.last_day, letter.send_by
    if letter.kind in _QUOTE_OUR_LAST_DAY and case.is_incoming:
        last_day = last_day_to_quote(step) or (
            last_day if letter.kind is Kind.RESERVATION else None
        )
    elif letter.kind is Kind.DISPUTE_NOTICE:
        settle = periods.to_settle(case, case.consultations[letter.party or ""])
        last_day = settle.last_day if settle else last_day
    elif letter.kind in (Kind.REITERATION, Kind.INTERVENTION_REQUEST):
        rules = step.rules.periods
        rule = rules.answer_reiteration if letter.kind is Kind.REITERATION else rules.mediate
        last_day = Period.of(rule, step.today).last_day
    send_by = _last_day_to_send(case, posting) or send_by
    reissued = facts.LetterReissued(
        entry=posting.entry, topic=topic, last_day=last_day, send_by=send_by, stations=stations
    )
    step.establish(reissued, posting.clause)


def _last_day_to_send(case: Case, posting: Posting) -> date | None:
    """Return our own last day for a letter, if it counts from something that may have moved."""
    letter, rules, window = posting.letter, case.rules.periods, periods.our_window(case)
    if letter.kind in (Kind.OPPOSITION, Kind.AGREEMENT) and window and letter.send_by:
        return max(window.lenient.last_day, letter.send_by)
    if letter.kind is Kind.START_NOTICE and not case.is_incoming:
        left = (each.reached_on for each in case.letters(Kind.REQUEST) if each.reached_on)
        start = min(left, default=None)
        return start and Period.of(rules.report_start, start).last_day
    if letter.kind is Kind.RESULT_NOTICE:
        some = (case.concluded_stations.get(name) for name in letter.stations)
        end = next((each.on for each in some if each), case.concluded_on)
        return end and Period.of(rules.report_result, end).last_day
    return None
