"""Ask staff about an answer that had no effect only because of something that is now void."""

from bot.procedure import facts
from bot.procedure.case import Case
from bot.procedure.facts import Entry, ReplyHeld
from bot.procedure.step import Step
from bot.procedure.terms import Doubt, Kind, Topic, Word

_ANSWERS = (Word.OPPOSITION, Word.AGREEMENT, Word.RETURN)


def ask_about_answers_passed_over(step: Step) -> None:
    """For example: their opposition came while we had withdrawn, and the withdrawal is undone."""
    voids = [n for e in step.added if isinstance(e.fact, facts.Corrected) for n in e.fact.voids]
    case = step.case
    for entry in list(case.entries) if voids and not case.is_incoming else ():
        heard = entry.fact
        if not (isinstance(heard, facts.Heard) and heard.word in _ANSWERS):
            continue
        consultation = case.consultations[heard.party]
        is_open = entry.number > max(min(voids), consultation.clock_entry)
        if is_open and not consultation.ending and not _has_had_effect(case, entry):
            held = ReplyHeld(party=heard.party, doubt=Doubt.UNCLASSIFIED, words=heard.words)
            about = step.establish(held, entry.clause, entry.on, entry.evidence)
            details = {"about": about, "words": heard.words}
            step.tell_staff(Kind.STAFF_DECISION, Topic.REPLY, entry.clause, consultation, **details)


def _has_had_effect(case: Case, heard: Entry) -> bool:
    for entry in case.entries:
        is_of_it = entry.decision == heard.decision
        match entry.fact:
            case facts.Opposed(late=False) | facts.Ended() | facts.Returned() if is_of_it:
                return True
            case ReplyHeld(doubt=doubt) if doubt.holds_the_clock and entry.number > heard.number:
                if (entry.on, entry.evidence) == (heard.on, heard.evidence):
                    return True
    return False
