"""Both roles: agree to some stations and oppose the others. The agreed ones conclude (4.5.1)."""

from collections.abc import Collection, Iterator, Sequence

from bot.procedure.case import Case, Consultation, Version
from bot.procedure.deadlines.days import Period
from bot.procedure.events import Refused
from bot.procedure.facts import PartlyAgreed, StationsConcluded
from bot.procedure.silence.evidence import searchable
from bot.procedure.step import Step
from bot.procedure.terms import Kind, Topic

_MOST_LISTED = 30


def all_but(opposed: Sequence[str], version: Version) -> list[str]:
    """Return a version's stations, less those that staff named. Refuses a name that it lacks.

    A site's name, such as PDL01, stands for its sectors PDL01-A and PDL01-B too.
    """
    names = {name: searchable(name) for name in version.stations}
    rest = set(names)
    for wanted in map(searchable, opposed):
        found = {name for name, words in names.items() if words.startswith(wanted)}
        if not (found and wanted.strip()):
            listed = [*names][:_MOST_LISTED] + ["…"] * (len(names) > _MOST_LISTED)
            raise Refused("which-of-the-stations", stations=", ".join(listed))
        rest -= found
    return [name for name in names if name in rest]


def agree_to_some(
    step: Step, consultation: Consultation, version: Version, stations: Collection[str]
) -> bool:
    """Record the agreement to these stations of a version, and say whether any of it is new."""
    wanted = set(stations).difference(step.case.unchanged(consultation.agreed, version))
    if new := tuple(name for name in version.stations if name in wanted):
        agreed = PartlyAgreed(party=consultation.party, version=version.number, stations=new)
        step.record(agreed, "4.4.9")
    return bool(new)


def ready_to_conclude(case: Case) -> Iterator[StationsConcluded]:
    """Yield, by version, the stations that everyone has accepted and that have not concluded."""
    answers = [each for c in case.consultations.values() for each in c.agreed.items()]
    latest = dict(sorted(answers, key=lambda each: each[1].version))
    for number in sorted({each.version for each in latest.values()}):
        version = case.version(number)
        names = {name for name, each in latest.items() if each.version == number}
        names.difference_update(case.unchanged(case.concluded_stations, version))
        for consultation in case.consultations.values():
            names &= _accepted(case, consultation, version, names)
        if names and not (case.outcome or case.unasked):
            ordered = tuple(name for name in version.stations if name in names)
            yield StationsConcluded(version=number, stations=ordered)


def conclude_agreed_stations(step: Step) -> None:
    case = step.case
    for concluded in list(ready_to_conclude(case)):
        name, everyone = concluded.stations[0], case.consultations.values()
        day = max(
            c.agreed[name].on if name in c.agreed else c.ended_on or step.today for c in everyone
        )
        report = Period.of(step.rules.periods.report_result, day)
        step.establish(concluded, report.clause, on=day)
        details = {"version": concluded.version, "stations": concluded.stations}
        step.notify(
            Kind.RESULT_NOTICE,
            report.clause,
            topic=Topic.PARTIAL,
            send_by=report.last_day,
            **details,
        )
        if not case.is_incoming:
            step.alert(Topic.PARTIAL, report.clause, **details)


def _accepted(
    case: Case, consultation: Consultation, version: Version, names: set[str]
) -> set[str]:
    """Return the stations of a version that an operator has agreed to, singly or with the rest."""
    accepted = set(case.unchanged(consultation.agreed, version))
    if consultation.outcome and consultation.outcome.is_coordinated:
        theirs = case.version(consultation.version)
        accepted.update(name for name in names if version.has_alike(name, theirs))
    return accepted
