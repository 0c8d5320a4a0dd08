"""Run one study. This is a job for a child process, and touches neither database nor mail."""

from collections.abc import Sequence
from hashlib import sha256

import forms
from bot import study
from bot.procedure.facts import Studied
from bot.procedure.outgoing.affected import affected_operators
from bot.procedure.sector_changes import Changed
from bot.procedure.terms import Verdict
from bot.study import Screening, Station, Study
from bot.worker.studies.study_input import StudyInput, StudyOutput
from config.countries import Country
from forms.sector import Action


def run_study(given: StudyInput) -> StudyOutput:
    ground = study.Ground.load(given.settings, given.folder)
    result = study_of(given, given.request, ground, in_full=True)
    report = result.model_dump_json().encode()

    def is_above(earlier: list[Station] | None) -> bool | None:
        if earlier is None:
            return None
        return study.raises_interference(earlier, given.request, given.rules, ground)

    raised = is_above(given.before)
    studied = Studied(
        version=given.version,
        verdict=Verdict(result.verdict),
        raised=raised,
        below_first=bool(raised) and is_above(given.first) is False,
        report=sha256(report).hexdigest(),
        cure=() if given.is_ours else _best_cure(given, result),
        harms_only_the_request=result.harms_only_the_request,
        is_position_in_doubt=not given.is_ours
        and _differs_elsewhere(given, ground, result.verdict),
    )
    return (
        _screen(given, ground, studied, report)
        if given.is_ours
        else StudyOutput(studied, (report,))
    )


def _best_cure(given: StudyInput, result: Study) -> tuple[Changed, ...]:
    """Return the best full cure that makes a complete form."""
    for cure in result.full_cures:
        rows = ((change, change.number - 1) for change in cure.changes)
        changes = tuple(
            Changed(
                place=given.places[row], sector=study.applied(change, given.request[row].sector)
            )
            for change, row in rows
        )
        written = forms.write_form([change.sector for change in changes], "es")
        if forms.read_form([("cure.xlsx", written)], given.rules).status == "complete":
            return changes
    return ()


def _differs_elsewhere(given: StudyInput, ground: "study.Ground", verdict: str) -> bool:
    if not given.elsewhere:
        return False
    return study_of(given, given.elsewhere, ground).verdict != verdict


def study_of(
    given: StudyInput, request: Sequence[Station], ground: "study.Ground", *, in_full: bool = False
) -> Study:
    return study.study(
        request,
        given.register,
        given.rules,
        ground,
        request_is_ours=given.is_ours,
        network=given.network,
        replaced=given.replaced,
        cures=in_full,
        draw=in_full,
    )


def _screen(
    given: StudyInput, ground: "study.Ground", studied: Studied, report: bytes
) -> StudyOutput:
    screening = study.screen(given.request, given.rules, ground, given.register)
    countries = _countries(given, ground, screening, is_harmless=studied.raised is False)
    holders = {given.link_holders.get(link.operator, "") for link in screening.disturbed_links}
    sectors = [station.sector for station in given.request]
    affected = {
        country: affected_operators(given.directory, country, sectors, given.rules, holders)
        for country in sorted(countries)
    }
    listed = {operator.country for operator in given.directory}
    screened = screening.model_dump_json().encode()
    elsewhere = given.elsewhere and study.screen(
        given.elsewhere, given.rules, ground, given.register, draw=False
    )
    output = {
        "is_position_in_doubt": bool(elsewhere and elsewhere.countries != screening.countries),
        "screening": sha256(screened).hexdigest(),
        "required": bool(countries),
        "affected": tuple(operator for operators in affected.values() for operator in operators),
        # Once some are asked, a country whose operators all use other bands is in order.
        "unrepresented": tuple(sorted(countries - listed if any(affected.values()) else countries)),
    }
    return StudyOutput(studied.model_copy(update=output), (report, screened))


def _countries(
    given: StudyInput, ground: "study.Ground", screening: Screening, *, is_harmless: bool
) -> set[Country]:
    countries = screening.countries
    actions = _actions(given.request)
    if is_harmless and given.before:
        # Those who knew the station as it was are told of the change.
        countries |= study.screen(
            given.before, given.rules, ground, given.register, draw=False
        ).countries
    elif actions == {Action.SUP}:
        # The register does not say how far it reached.
        countries |= {operator.country for operator in given.directory} - {given.country}
    neighbours = [neighbour for sector in screening.sectors for neighbour in sector.neighbours]
    if Action.EXI in actions and neighbours and not countries:
        countries = {min(neighbours, key=lambda neighbour: neighbour.distance_km).country}
    return countries


def _actions(stations: Sequence[Station]) -> set[Action]:
    return {station.sector.action for station in stations}
