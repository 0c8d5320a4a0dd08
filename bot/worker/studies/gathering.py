"""Gather a study's input from a case and the register."""

from collections.abc import Sequence
from functools import partial

import forms
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.studies import as_stations, held_by, with_patterns
from bot.procedure import Case
from bot.procedure.case import Proposal, Version
from bot.procedure.register import Assignment, Register
from bot.procedure.sector_changes import overlaid
from bot.store import stations
from bot.study import Station
from bot.worker.studies.study_input import ProposalInput, StudyInput
from forms.sector import Action, Sector


def study_input(work: UnitOfWork, case: Case) -> StudyInput:
    desk = work.desk
    near = partial(stations.within_reach, work.session, case.rules, case.standing.sectors)
    others = list(near(ours=case.is_incoming))
    holder = case.requester.party if case.is_incoming else None
    request = held_by(holder, _stations_of(work, case, case.standing))
    own = near(ours=not holder, without_case=case.ref)
    network = own.network(holder, [station.sector for station in request])
    places = {id(sector): place for place, sector in enumerate(case.standing.sectors)}
    return StudyInput(
        version=case.standing.number,
        is_ours=not case.is_incoming,
        country=desk.settings.desk.country,
        request=request,
        elsewhere=_elsewhere(case.standing, request),
        register=as_stations(work, others),
        network=as_stations(work, network.staying),
        replaced=as_stations(work, network.replaced),
        places=[places[id(station.sector)] for station in request],
        before=_before(work, case, own, holder),
        first=_first(work, case),
        link_holders={each.sector.operator: each.holder for each in others if each.holder},
        directory=list(work.directory),
        rules=case.rules,
        settings=desk.settings.study,
        folder=desk.folder,
    )


def proposal_input(work: UnitOfWork, case: Case, proposal: Proposal) -> ProposalInput:
    version, changes = case.standing, proposal.proposed.changes
    files = [(file.name, work.load(file.sha256)) for file in version.submission.files]
    return ProposalInput(
        entry=proposal.entry,
        ours=study_input(work, case),
        sectors=overlaid(version.sectors, changes),
        changed={change.place for change in changes},
        files=[file for file in files if not forms.is_spreadsheet(file[1])],
    )


def _stations_of(work: UnitOfWork, case: Case, version: Version) -> list[Station]:
    """Return a version's stations, less theirs that are agreed and ours that are referred."""
    left = (
        case.open_sectors(case.requester, version)
        if case.is_incoming
        else case.direct_sectors(version)
    )
    sectors = left or version.sectors
    files = ((sector, version.submission.pattern_of(sector)) for sector in sectors)
    return with_patterns(work, [(s, file.sha256 if file else None) for s, file in files])


def _elsewhere(version: Version, request: list[Station]) -> list[Station] | None:
    """Return the request as it would stand if its coordinates are minutes and seconds."""
    others = {} if version.is_position_confirmed else version.submission.form.other_positions

    def moved(station: Station) -> Station:
        position = (station.sector.lat_deg, station.sector.lon_deg)
        changes = dict(zip(("lat_deg", "lon_deg"), others.get(position, position), strict=True))
        return station.model_copy(update={"sector": station.sector.model_copy(update=changes)})

    return [moved(station) for station in request] if others else None


def _before(
    work: UnitOfWork, case: Case, register: Register, holder: str | None
) -> list[Station] | None:
    """Return the form that the other side has so far, or else the register's originals."""
    if earlier := _earlier_version(case):
        return _stations_of(work, case, earlier)
    originals = _originals(register, holder, case.standing.sectors)
    return None if originals is None else as_stations(work, originals)


def _first(work: UnitOfWork, case: Case) -> list[Station] | None:
    earlier = _earlier_version(case) if case.is_incoming else None
    if earlier and 0 < case.requester.clock_version < earlier.number:
        return _stations_of(work, case, case.version(case.requester.clock_version))
    return None


def _earlier_version(case: Case) -> Version | None:
    earlier = case.complete_versions[:-1]
    if case.is_incoming:
        since = case.requester.clock_version
        weighed = [v for v in earlier if v.study or v.number == since]
    else:
        sent = {consultation.version for consultation in case.consultations.values()}
        weighed = [v for v in earlier if v.number in sent]
    return weighed[-1] if weighed else None


def _originals(
    register: Register, holder: str | None, sectors: Sequence[Sector]
) -> list[Assignment] | None:
    found: dict[int, Assignment] = {}  # by identity, since two sectors can be alike
    for sector in sectors:
        candidates = [each for each in register.originals(holder, sector) if id(each) not in found]
        if sector.action is not Action.SUP and not (sector.action is Action.MOD and candidates):
            return None
        meant = candidates if sector.azimuth_deg is None else candidates[:1]
        if sector.action is Action.MOD and not all(each.is_certain for each in meant):
            return None
        found |= {id(each): each for each in meant if each.is_certain}
    return list(found.values())
