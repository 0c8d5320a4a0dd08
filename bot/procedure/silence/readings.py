"""Find in a history what the case made of each mail."""

from collections import defaultdict
from dataclasses import replace
from functools import partial

from bot.procedure import facts
from bot.procedure.case import Case
from bot.procedure.citations import cited_mail
from bot.procedure.silence.evidence import Reading
from bot.procedure.silence.touching import station_names
from bot.procedure.terms import Doubt

_OF_A_FORM = ("repeated-form", "earlier-round")


def readings_of(case: Case) -> dict[int, list[Reading]]:
    """Return them by the mail's number. A voided entry has made nothing of its mail."""
    reading = partial(Reading, case.ref, stations=station_names(case))
    requester = case.requester.party if case.is_incoming else None
    settled = {e.fact.entry: e for e in case.entries if isinstance(e.fact, facts.ReplySettled)}
    found: dict[int, list[Reading]] = defaultdict(list)
    for entry in case.entries:
        if not (mail := cited_mail(entry.evidence)):
            continue
        match fact := entry.fact:
            case facts.FormReceived():
                found[mail].append(reading(requester, is_settled=not case.is_unconfirmed))
            case facts.Noted(what=what):
                found[mail].append(reading(None, is_only_filed=what not in _OF_A_FORM))
            case facts.LetterBounced():
                found[mail].append(reading(None))
            case facts.Heard(party=party, word=word):
                found[mail].append(reading(party, word))
            case facts.ReplyHeld(party=party):
                held = reading(party, is_query=True) if fact.mail else found[mail].pop()
                is_waiting = entry.number in case.consultations[party].waiting
                found[mail].append(_after(held, fact, settled.get(entry.number), is_waiting))
    return found


def _after(
    reading: Reading, held: facts.ReplyHeld, answer: facts.Entry | None, is_waiting: bool
) -> Reading:
    """Bring a reading up to date with what staff said of it, if they have."""
    if answer and answer.actor != facts.DESK and isinstance(answer.fact, facts.ReplySettled):
        return replace(reading, word=answer.fact.word, is_by_staff=True)
    # An opposition that came late for this case may have been meant for another.
    return replace(reading, is_settled=not is_waiting and held.doubt is not Doubt.LATE_OPPOSITION)
