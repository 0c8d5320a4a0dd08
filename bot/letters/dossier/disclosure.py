"""What of a case's history may leave the house."""

import re
from collections.abc import Sequence

from bot.letters.dossier.mails import ExchangedMail
from bot.letters.parts.timeline import words_of
from bot.procedure import Case, Entry, facts
from bot.procedure.case import Version
from bot.procedure.protocol import CARRY_A_FORM
from bot.procedure.terms import Audience, Kind, Outcome

_MAIL_EVIDENCE = "mail:"
_TOKEN = r"\bkey=[\w-]+"
_WITHHELD = "[…]"
# A letter's words are in the letter, if it ever left. Notes and a study's errors are our own.
_QUOTED = (facts.Heard, facts.LetterBounced, facts.Extended, facts.TimeGiven, facts.Corrected)
_QUOTED_WHILE_VALID = (facts.Opposed, facts.Ended, facts.Returned)
_INTERNAL = (facts.StudyRequested, facts.ProposalStudied, facts.Drafted, facts.DraftSettled)


class Disclosure:
    def __init__(
        self,
        history: Sequence[Entry],
        case: Case,
        mails: Sequence[ExchangedMail],
        staff: Sequence[str],
    ) -> None:
        self._entries = {entry.number: entry for entry in history}
        self._valid = {entry.number for entry in case.entries}
        received = {n for mail in mails if mail.direction == "received" for n in mail.entries}
        self._by_mail = {entry.decision for entry in history if entry.number in received}
        self.versions = _versions(case)
        self.entries = [entry for entry in history if self._is_open_to_others(entry)]
        # The history also knows those who have since left the staff.
        authors = {e.actor for e in history if "@" in e.actor and self.is_by_staff(e)}
        addresses = sorted({*staff, *authors}, key=len, reverse=True)
        self._secrets = re.compile("|".join([_TOKEN, *map(re.escape, addresses)]), re.IGNORECASE)

    def is_by_staff(self, entry: Entry) -> bool:
        """Say whether a person is behind an entry, and no mail of the other parties is."""
        return entry.actor != facts.DESK and entry.decision not in self._by_mail

    def words(self, entry: Entry) -> str:
        fact = entry.fact
        is_dismissal = isinstance(fact, facts.Ended) and fact.outcome is Outcome.DISMISSED
        stands = entry.number in self._valid and not is_dismissal
        is_quoted = isinstance(fact, _QUOTED) or (isinstance(fact, _QUOTED_WHILE_VALID) and stands)
        return self._secrets.sub(_WITHHELD, words_of(entry)) if is_quoted else ""

    def proof(self, entry: Entry) -> str:
        """What staff cited for something that did not happen by mail."""
        evidence = entry.evidence or ""
        return "" if evidence.startswith(_MAIL_EVIDENCE) else self._secrets.sub(_WITHHELD, evidence)

    def _is_open_to_others(self, entry: Entry) -> bool:
        match fact := entry.fact:
            case facts.Letter():
                return fact.to is not Audience.STAFF
            case facts.FormReceived():
                return any(version.received is fact for version in self.versions)
            case facts.Studied():
                return any(version.number == fact.version for version in self.versions)
            case facts.Noted():
                return fact.what != "note" and entry.decision in self._by_mail
            case facts.Corrected():
                return any(self._is_open_to_others(self._entries[n]) for n in fact.voids)
            case (
                facts.LetterSent()
                | facts.LetterBounced()
                | facts.LetterRepeated()
                | facts.LetterCancelled()
                | facts.LetterReissued()
                | facts.LetterRejected()
            ):
                return self._is_open_to_others(self._entries[fact.entry])
        return not isinstance(fact, _INTERNAL)


def _versions(case: Case) -> list[Version]:
    """List the versions of the form that may be disclosed.

    A form of ours that never left is a draft, unless it is why nobody had to be asked.
    """
    if case.is_incoming:
        return case.versions
    numbers = {
        posting.letter.version
        for posting in case.postings.values()
        if posting.sent_on and posting.letter.kind in (*CARRY_A_FORM, Kind.REFERRAL)
    }
    if case.outcome is Outcome.NOT_NEEDED:
        numbers.add(case.standing.number)
    return [version for version in case.versions if version.number in numbers]
