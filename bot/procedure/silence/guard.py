"""Account for each mail that touches a consultation. What cannot be, staff are asked about.

Every rule here is a reason to be sure. A mail that meets none is in doubt, so that what the desk
does not understand is never a silence.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.procedure.case import Case, Consultation
from bot.procedure.deadlines.periods import first_asked_on
from bot.procedure.silence.evidence import MailEvidence, Reading
from bot.procedure.silence.readings import readings_of
from bot.procedure.silence.touching import Subject
from bot.procedure.terms import Account, Touch, Word

_ANSWERS = (Word.OPPOSITION, Word.AGREEMENT)


@dataclass(frozen=True)
class Examined:
    mail: MailEvidence
    touch: Touch
    account: Account | None  # None: it may be their answer


def examine(
    case: Case, consultation: Consultation, mails: Sequence[MailEvidence]
) -> list[Examined]:
    """Return each mail since the request that touches the consultation, with its account."""
    subject, since = Subject(case, consultation), first_asked_on(case, consultation)
    readings, found = readings_of(case), []
    for mail in mails:
        if mail.received_on >= since and (touches := subject.touches(mail)):
            ours = readings.get(mail.id, [])
            here = [each for each in ours if each.party in (None, consultation.party)]
            elsewhere = [each for each in ours if each not in here]
            elsewhere += [each for each in mail.readings if each.ref != case.ref]
            account = _here(case, mail, here) or _by_itself(mail, touches)
            if not account and _is_about_others(case, subject, mail, touches, elsewhere):
                account = Account.OTHER_CASE
            found.append(Examined(mail, touches[0], account))
    return found


def _here(case: Case, mail: MailEvidence, readings: Sequence[Reading]) -> Account | None:
    """Account for a mail by what this consultation made of it."""
    if any(reading.is_by_staff for reading in readings):
        return Account.STAFF
    for reading in _that_count(mail, readings):
        # One that waits for staff is a question already, and holds the lapse by itself.
        if mail.is_assigned or not (reading.is_settled and _says_more_than(case, mail, reading)):
            return Account.MOVED
    return None


def _says_more_than(case: Case, mail: MailEvidence, reading: Reading) -> bool:
    """Say whether a mail that was taken for a receipt or a return may also be an opposition."""
    if case.is_incoming or mail.clues.is_desk_letter:
        return False
    if reading.word is Word.ACKNOWLEDGEMENT:
        return mail.clues.says_more
    return reading.word is Word.RETURN and mail.clues.objects


def _by_itself(mail: MailEvidence, touches: Sequence[Touch]) -> Account | None:
    """Account for a mail that is no answer in any case."""
    clues = mail.clues
    accounts = (
        (mail.is_discarded, Account.STAFF),
        (mail.is_replaced, Account.AUTOMATIC),
        (clues.is_internal, Account.INTERNAL),
        (clues.is_automatic and Touch.STATION not in touches, Account.AUTOMATIC),
        (clues.is_enquiry, Account.ENQUIRY),
    )
    return next((account for applies, account in accounts if applies), None)


def _is_about_others(
    case: Case,
    subject: Subject,
    mail: MailEvidence,
    touches: Sequence[Touch],
    readings: Sequence[Reading],
) -> bool:
    """Say whether a mail is certainly about other cases, or other operators in this one, only."""
    clues, readings = mail.clues, _that_count(mail, readings)
    if not readings:
        return False
    is_this_case = any(reading.ref == case.ref for reading in readings)
    if clues.is_desk_letter and all(reading.is_settled for reading in readings):
        return True
    names_this_case = Touch.THREAD in touches or Touch.REFERENCE in touches
    is_anothers_word = Touch.SENDER not in touches and all(reading.party for reading in readings)
    if is_anothers_word and not mail.is_assigned and (is_this_case or not names_this_case):
        return True
    if not all(reading.is_settled for reading in readings):
        return False
    if is_this_case:  # one office answers for two of the operators that we asked
        return not (clues.says_more and clues.objects)
    if names_this_case or subject.stations_in(mail).difference(*(r.stations for r in readings)):
        return False
    is_answer = mail.is_assigned or any(r.word in _ANSWERS for r in readings)
    return not clues.objects or (is_answer and not clues.speaks_of_several)


def _that_count(mail: MailEvidence, readings: Sequence[Reading]) -> list[Reading]:
    """Drop the guard's own questions, and mere filing unless a desk's letter asked for no more."""
    return [
        reading
        for reading in readings
        if not reading.is_query and (mail.clues.is_desk_letter or not reading.is_only_filed)
    ]
