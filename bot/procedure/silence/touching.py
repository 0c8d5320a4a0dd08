"""Say how a mail touches a consultation, however it was routed or filed."""

import re
from collections.abc import Iterable

from bot.procedure.case import Case, Consultation
from bot.procedure.facts import Heard
from bot.procedure.silence.evidence import MailEvidence, searchable
from bot.procedure.submission import station_name
from bot.procedure.terms import Touch
from config.organisations import organisation_of

_SHORTEST_NAME = 3  # characters; a shorter one would stand in any text by chance
_SHORTEST_NUMBER = 4
_SITE_OF_A_SECTOR = re.compile(r" [a-z]+ [0-9]+ ")  # PDL01, of PDL01-A


class Subject:
    """All by which a mail can point to one consultation."""

    def __init__(self, case: Case, consultation: Consultation) -> None:
        self._ref, self._party = case.ref, consultation.party
        numbers = [case.ref, consultation.their_ref]
        numbers += [posting.proof.number for posting in case.postings.values() if posting.proof]
        numbers += [entry.fact.number for entry in case.entries if isinstance(entry.fact, Heard)]
        self._organisations = set(map(organisation_of, case.addresses_of(consultation)))
        self._numbers = _names(filter(None, numbers))
        self._stations = station_names(case)
        self._operator = _names([" ".join(consultation.party.split()[:2])])
        places = (sector.locality for version in case.versions for sector in version.sectors)
        self._hints = _names([*places, consultation.party.split()[0]])

    def touches(self, mail: MailEvidence) -> list[Touch]:
        """List the ways in which it does, the most telling first."""
        clues = mail.clues
        names = self._hints if clues.objects else self._operator
        ways = {
            Touch.THREAD: self._ref in mail.threads_to,
            Touch.REFERENCE: _any_in(self._numbers, clues.words),
            Touch.STATION: bool(self.stations_in(mail)),
            Touch.SENDER: self._party in mail.operators
            or not self._organisations.isdisjoint(map(organisation_of, clues.addresses)),
            Touch.QUOTATION: _any_in(self._numbers | self._stations, clues.quoted),
            Touch.MENTION: not clues.is_bulk and _any_in(names, clues.words),
            Touch.UNREADABLE: clues.is_unreadable,
        }
        return [way for way, applies in ways.items() if applies]

    def stations_in(self, mail: MailEvidence) -> set[str]:
        return {name for name in self._stations if name in mail.clues.words}


def station_names(case: Case) -> frozenset[str]:
    """Return the names of the stations in any version of the form, as `searchable`."""
    names = _names(station_name(s) for version in case.versions for s in version.sectors)
    sites = (found[0] for name in names if (found := _SITE_OF_A_SECTOR.match(name)))
    return names | _names(sites)


def _names(texts: Iterable[str]) -> frozenset[str]:
    def is_telling(text: str) -> bool:
        characters = re.sub(r"[\W_]", "", text)
        return len(characters) >= (_SHORTEST_NUMBER if characters.isdecimal() else _SHORTEST_NAME)

    return frozenset(searchable(text) for text in set(texts) if is_telling(text))


def _any_in(names: Iterable[str], text: str) -> bool:
    return any(name in text for name in names)
