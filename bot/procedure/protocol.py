"""What one desk's letter tells another, beyond its words."""

import re
from dataclasses import dataclass
from datetime import date

from bot.procedure.case import Case
from bot.procedure.events import Reply
from bot.procedure.facts import FormReceived
from bot.procedure.submission import Submission
from bot.procedure.terms import Audience, Kind, Word

LETTER_NUMBER = re.compile(r"[A-Z][A-Z0-9]{0,9}/([0-9]{4})/([0-9]{5,9})")  # its year and count
CARRY_A_FORM = (Kind.REQUEST, Kind.REITERATION, Kind.CHANGE_NOTICE)
_OF_MORE_TIME = (Kind.EXTENSION, Kind.EXTENSION_REQUEST)
# Their other letters are filed. Nothing that the desk sends by itself answers these.
_WORDS: dict[str, Word] = {word.value: word for word in Word if word.value in set(Kind)}


@dataclass(frozen=True)
class Envelope:
    kind: str
    case: str | None
    your_case: str | None = None
    round: int | None = None
    number: str | None = None
    acknowledged_on: date | None = None
    clock_round: int | None = None
    words: str = ""
    agreed: tuple[str, ...] = ()  # the stations that an opposition leaves out
    until: date | None = None  # the new last day to answer that it gives, or asks for
    takes_back: tuple[str, ...] = ()  # the numbers of the letters that a rectification voids


def letter_number(prefix: str, year: int, count: int) -> str:
    """Format a letter's number, as `LETTER_NUMBER` reads it."""
    return f"{prefix}/{year}/{count:05}"


def envelope_of(case: Case, entry: int, number: str | None) -> Envelope:
    letter = case.postings[entry].letter
    consultation = case.consultations.get(letter.party or "")
    if not consultation or letter.to is not Audience.OPERATOR:
        return Envelope(letter.kind, case.ref, round=letter.round, number=number)
    is_acknowledgement = letter.kind is Kind.ACKNOWLEDGEMENT
    voided = (case.postings[each.entry].proof for each in letter.rectifies if each.is_void)
    return Envelope(
        kind=letter.kind,
        case=case.ref,
        your_case=consultation.their_ref,
        round=letter.round,
        number=number,
        acknowledged_on=case.version(letter.version).acknowledged_on
        if is_acknowledgement
        else None,
        clock_round=consultation.clock_round or None if letter.kind in CARRY_A_FORM else None,
        words=letter.words,
        agreed=tuple(case.unchanged(consultation.agreed, case.version(letter.version)))
        if letter.kind is Kind.OPPOSITION
        else (),
        until=letter.last_day if letter.kind in _OF_MORE_TIME and not letter.topic else None,
        takes_back=tuple(proof.number for proof in voided if proof and proof.number),
    )


def as_form(envelope: Envelope, submission: Submission) -> FormReceived:
    return FormReceived(
        submission=submission,
        their_ref=envelope.case,
        round=envelope.round or 1,
        clock_round=envelope.clock_round,
        is_notice=envelope.kind == Kind.CHANGE_NOTICE,
    )


def as_reply(envelope: Envelope, party: str) -> Reply | None:
    """Turn another desk's letter into a reply. None for a letter that is only filed."""
    if envelope.kind not in _WORDS:
        return None
    return Reply(
        party=party,
        word=_WORDS[envelope.kind],
        words=envelope.words,
        round=envelope.round,
        is_certain=True,
        their_ref=envelope.case,
        number=envelope.number,
        acknowledged_on=envelope.acknowledged_on,
        agreed=envelope.agreed,
        until=envelope.until,
        takes_back=envelope.takes_back,
    )
