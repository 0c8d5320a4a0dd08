"""The periods that run in a case, worked out from where it stands. None means: not running."""

from dataclasses import dataclass
from datetime import date

from bot.procedure.case import Case, Consultation, Posting, Version
from bot.procedure.deadlines.days import Period, years_after
from bot.procedure.facts import Consulted
from bot.procedure.terms import Kind
from config.rulebook import Days
from forms.sector import Action
from forms.sites import count_stations


@dataclass(frozen=True)
class Window:
    """Our time to oppose. We act within `strict`, and concede nothing until `lenient` lapses."""

    strict: Period
    lenient: Period

    def on(self, day: date) -> Period:
        return self.strict if day <= self.strict.last_day else self.lenient


def days_to_oppose(case: Case, version: Version) -> Days:
    """4.4.6 and 4.4.7: the period that a form has for certain."""
    periods, stations = case.rules.periods, case.rules.stations
    if version.received.established and Action.ADD not in version.submission.actions:
        return periods.oppose_in_service
    sectors = version.sectors if case.is_incoming else case.direct_sectors(version)
    many = count_stations(sectors, stations.same_site_m) > stations.many_above
    return periods.oppose_many if many else periods.oppose


def our_window(case: Case) -> Window | None:
    if not case.is_incoming or not case.requester.clock_version:
        return None
    version = case.version(case.requester.clock_version)
    lenient = Period.of(days_to_oppose(case, version), _counts_from(version))
    since = case.versions[case.requester.strict_version - 1 : version.number]
    readable = (each for each in since if each.submission.is_complete or each.submission.is_picture)
    periods = [*(_strict_period(case, each) for each in readable), lenient]
    strict, until = min(periods, key=lambda period: period.last_day), case.requester.extended_until
    return Window(strict.at_least_until(until), lenient.at_least_until(until))


def _strict_period(case: Case, version: Version) -> Period:
    may_be_short = version.received.established or version.submission.actions & {
        Action.MOD,
        Action.EXI,
    }
    rule = case.rules.periods.oppose_in_service if may_be_short else days_to_oppose(case, version)
    # After a return, 4.3.1 counts from the new sending, which can precede our acknowledgement.
    is_resent = version.number > 1 and not case.version(version.number - 1).submission.is_complete
    start = _counts_from(version)
    # Nor can we count on a late acknowledgement to have put our period off (4.4.12).
    is_late = start > Period.of(case.rules.periods.acknowledge, version.received_on).last_day
    return Period.of(rule, min(version.received_on, start) if is_resent or is_late else start)


def _counts_from(version: Version) -> date:
    if version.acknowledged_on and not version.counts_from_receipt:
        return version.acknowledged_on
    return version.received_on


def request_of(case: Case, consultation: Consultation) -> Posting | None:
    """The request from which this consultation's periods count."""
    return _first(case.letters(Kind.REQUEST, consultation.party, consultation.clock_entry))


def reiteration_of(case: Case, consultation: Consultation) -> Posting | None:
    return _first(case.letters(Kind.REITERATION, consultation.party, consultation.clock_entry))


def asked_on(case: Case, consultation: Consultation) -> date:
    """The day on which the current form was first addressed to them."""
    entries = (entry for entry in case.entries if entry.number == consultation.clock_entry)
    return next((entry.on for entry in entries), date.min)


def first_asked_on(case: Case, consultation: Consultation) -> date:
    """Return the day of the first request in this consultation, whoever made it."""
    days = (
        entry.on
        for entry in case.entries
        if isinstance(entry.fact, Consulted) and entry.fact.operator.name == consultation.party
    )
    return next(days, case.opened_on)


def to_acknowledge(case: Case, consultation: Consultation) -> Period | None:
    rule, request = case.rules.periods.acknowledge, request_of(case, consultation)
    return _from_sending(rule, request, consultation.extended_until)


def to_answer_reiteration(case: Case, consultation: Consultation) -> Period | None:
    rule, reiteration = case.rules.periods.answer_reiteration, reiteration_of(case, consultation)
    return _from_sending(rule, reiteration, consultation.extended_until)


def to_oppose(consultation: Consultation) -> Period | None:
    if not (consultation.acknowledged_on and consultation.period_to_oppose):
        return None
    period = Period.of(consultation.period_to_oppose, consultation.acknowledged_on)
    return period.at_least_until(consultation.extended_until)


def to_settle(case: Case, consultation: Consultation) -> Period | None:
    dispute = consultation.dispute
    if not dispute:
        return None
    rule = case.rules.periods.settle
    oppositions = case.letters(Kind.OPPOSITION, consultation.party, dispute.entry)
    ours = _first([posting for posting in oppositions if posting.letter.send_by])
    if ours:
        return _from_sending(rule, ours, dispute.extended_until)
    return Period.of(rule, dispute.opposed_on).at_least_until(dispute.extended_until)


def dispute_letter(case: Case, consultation: Consultation, kind: Kind) -> Posting | None:
    dispute = consultation.dispute
    return _first(case.letters(kind, consultation.party, dispute.entry)) if dispute else None


def to_mediate(case: Case, consultation: Consultation) -> Period | None:
    request = dispute_letter(case, consultation, Kind.INTERVENTION_REQUEST)
    return _from_sending(case.rules.periods.mediate, request)


def stations_to_build(case: Case) -> list[str]:
    versions = {
        name: case.version(each.version) for name, each in case.coordinated_stations.items()
    }
    return [
        name
        for name, version in (
            versions or dict.fromkeys(case.standing.stations, case.standing)
        ).items()
        if name not in case.in_service
        and any(sector.action in (Action.ADD, Action.MOD) for sector in version.stations[name])
    ]


def years_to_enter_service(case: Case) -> dict[str, Period]:
    """Return the year of each station that is coordinated and not yet in service."""
    rule, coordinated = case.rules.periods.enter_service, case.coordinated_stations
    extended = case.extended_until or date.min
    return {
        name: Period(max(years_after(coordinated[name].on, rule.years), extended), rule.clause)
        for name in (stations_to_build(case) if coordinated else ())
    }


def years_running(case: Case) -> dict[str, Period]:
    years = years_to_enter_service(case).items()
    return {name: year for name, year in years if not case.has_expired(name)}


def to_enter_service(case: Case) -> Period | None:
    """Return the year that ends next, or else one that has expired."""
    years = years_running(case) or years_to_enter_service(case)
    return min(years.values(), key=lambda year: year.last_day, default=None)


def _first(postings: list[Posting]) -> Posting | None:
    return postings[0] if postings else None


def _from_sending(rule: Days, posting: Posting | None, until: date | None = None) -> Period | None:
    """Return another party's period, which starts when the mail server has taken our letter."""
    if not (posting and posting.reached_on):
        return None
    return Period.of(rule, posting.reached_on).at_least_until(until)
