"""Say why a request that is sent again starts the periods anew."""

from typing import Literal

from bot.procedure import facts
from bot.procedure.case import Case, Consultation, Version

Reason = Literal["returned", "frequency", "level", "courtesy"]
CLAUSES: dict[Reason, str] = {
    "returned": "4.3.1",
    "frequency": "4.1.1",
    "level": "4.1.3",
    "courtesy": "4.2.1",
}


def restart_reason(case: Case, consultation: Consultation) -> Reason:
    """Return "courtesy" when no clause calls for it, as when they had not yet acknowledged."""
    theirs = [entry.fact for entry in case.entries if _is_theirs(entry.fact, consultation.party)]
    if any(isinstance(fact, facts.Returned) for fact in theirs[-2:-1]):
        return "returned"
    version = case.version(consultation.version)
    before = case.version(consultation.versions_sent.get(consultation.round - 1, version.number))
    if not _frequencies(version) <= _frequencies(before):
        return "frequency"
    is_raised = before is not version and version.study and version.study.raised
    return "level" if is_raised else "courtesy"


def _is_theirs(fact: facts.Fact, party: str) -> bool:
    if isinstance(fact, facts.Consulted):
        return fact.operator.name == party
    return isinstance(fact, facts.Returned) and fact.party == party


def _frequencies(version: Version) -> set[object]:
    return {
        each
        for s in version.sectors
        for each in (*s.control_channels, *s.voice_channels, *s.carrier_numbers, *s.centres_mhz)
        or (s.band,)
    }
