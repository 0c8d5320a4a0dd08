"""One study, from its brief to its findings. It touches neither the database nor the mail."""

from collections.abc import Sequence
from hashlib import sha256

from bot import study
from bot.procedure.affected import affected_operators
from bot.procedure.facts import Studied
from bot.procedure.terms import Verdict
from bot.service.brief import Brief, Findings
from bot.study import Ground, Screening, Station
from config.countries import Country
from forms.sector import Action


def examine(brief: Brief) -> Findings:
    ground = Ground.load(brief.settings, brief.folder)
    result = study.study(
        brief.request, brief.register, brief.rules, ground, request_is_ours=brief.is_ours
    )
    report = result.model_dump_json().encode()

    def is_above(earlier: list[Station] | None) -> bool | None:
        if earlier is None:
            return None
        return study.raises_interference(earlier, brief.request, brief.rules, ground)

    raised = is_above(brief.before)
    studied = Studied(
        version=brief.version,
        verdict=Verdict(result.verdict),
        raised=raised,
        below_first=bool(raised) and is_above(brief.first) is False,
        report=sha256(report).hexdigest(),
    )
    return (
        _screen(brief, ground, studied, report) if brief.is_ours else Findings(studied, (report,))
    )


def _screen(brief: Brief, ground: Ground, studied: Studied, report: bytes) -> Findings:
    screening = study.screen(brief.request, brief.rules, ground, brief.register)
    countries = _countries(brief, ground, screening, is_harmless=studied.raised is False)
    holders = {brief.link_holders.get(link.operator, "") for link in screening.disturbed_links}
    sectors = [station.sector for station in brief.request]
    affected = {
        country: affected_operators(brief.directory, country, sectors, brief.rules, holders)
        for country in sorted(countries)
    }
    listed = {operator.country for operator in brief.directory}
    screened = screening.model_dump_json().encode()
    findings = {
        "screening": sha256(screened).hexdigest(),
        "required": bool(countries),
        "affected": tuple(operator for operators in affected.values() for operator in operators),
        # Once some are asked, a country whose operators all use other bands is in order.
        "unrepresented": tuple(sorted(countries - listed if any(affected.values()) else countries)),
    }
    return Findings(studied.model_copy(update=findings), (report, screened))


def _countries(
    brief: Brief, ground: Ground, screening: Screening, *, is_harmless: bool
) -> set[Country]:
    countries = screening.countries
    actions = _actions(brief.request)
    if is_harmless and brief.before:
        # Those who knew the station as it was are told of the change.
        countries |= study.screen(
            brief.before, brief.rules, ground, brief.register, draw=False
        ).countries
    elif actions == {Action.SUP}:
        # The register does not say how far it reached.
        countries |= {operator.country for operator in brief.directory} - {brief.country}
    neighbours = [neighbour for sector in screening.sectors for neighbour in sector.neighbours]
    if Action.EXI in actions and neighbours and not countries:
        countries = {min(neighbours, key=lambda neighbour: neighbour.distance_km).country}
    return countries


def _actions(stations: Sequence[Station]) -> set[Action]:
    return {station.sector.action for station in stations}
