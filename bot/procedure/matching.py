"""Which case a form belongs to, when a person sends it."""

from collections.abc import Iterator, Sequence
from itertools import product, starmap
from typing import NamedTuple

from bot.procedure.case import Case
from bot.procedure.submission import Submission, station_name
from bot.procedure.terms import Outcome
from config.bands import Band
from config.rulebook import Rulebook
from forms.sector import Action, Sector
from forms.sites import same_site

_MOVED_AT_MOST_M = 2000


class Place(NamedTuple):
    lat_deg: float
    lon_deg: float
    band: Band | None


def takes_form(case: Case, submission: Submission) -> bool:
    """Whether a form that names this case goes into it. Otherwise it opens one of its own."""
    if case.outcome:
        # An agreed condition changes only through a new coordination (3.7).
        is_over = case.outcome in (Outcome.WITHDRAWN, Outcome.DISMISSED) or case.expired
        return case.is_incoming and not is_over and _is_unchanged(case, submission)
    if not case.complete_versions or case.standing.is_notice:
        return True
    return submission.actions != {Action.SUP} and not _is_elsewhere(case, submission)


def is_same_project(case: Case, submission: Submission) -> bool:
    """Say whether a form that names no case belongs to this one.

    It must have the same sites and band, as far as both can be read.
    """
    if not takes_form(case, submission):
        return False
    if _is_unchanged(case, submission):
        return True
    known, given = case.standing.submission, submission
    if known.is_complete and given.is_complete and _are_other_sectors(known.sectors, given.sectors):
        return False
    ours, theirs = list(places(known)), list(places(given))
    within_m = case.rules.stations.same_site_m
    has_no_other = _are_among(theirs, ours, within_m) or len(ours) < len(known.form.rows)
    lacks_none = _are_among(_still_open(case) or ours, theirs, within_m) or len(theirs) < len(
        given.form.rows
    )
    return has_no_other and lacks_none and any(_are_among([p], ours, within_m) for p in theirs)


def share_a_site(one: Submission, other: Submission, rules: Rulebook) -> bool:
    """Say whether two forms have a station in common, by its place or its name."""
    ours, theirs = ({row.get("SIG") for row in each.form.rows} - {None} for each in (one, other))
    pairs = product(set(places(one)), set(places(other)))
    return bool(ours & theirs) or any(same_site(a, b, rules.stations.same_site_m) for a, b in pairs)


def places(submission: Submission) -> Iterator[Place]:
    for row in submission.form.rows:
        match row.get("LAT"), row.get("LON"), row.get("SUB"):
            case float() | int() as lat, float() | int() as lon, [
                float() | int() as low,
                float() | int() as high,
            ]:
                yield Place(lat, lon, Band(low, high))
            case float() | int() as lat, float() | int() as lon, _:
                yield Place(lat, lon, None)


def _still_open(case: Case) -> list[Place]:
    """Return the places that are left after a partial answer. A revision need bring no others."""
    answered = (each for each in case.consultations.values() if each.agreed)
    sectors = (s for each in answered for s in case.open_sectors(each, case.standing))
    return [Place(sector.lat_deg, sector.lon_deg, sector.band) for sector in sectors]


def _is_elsewhere(case: Case, submission: Submission) -> bool:
    """Say whether a form is for other sites than those of this incoming case.

    People answer an old mail to send a new request, which must not displace the one we hold.
    """
    within_m = case.rules.stations.same_site_m

    def is_revision(old: Sector, new: Sector) -> bool:
        is_alike = station_name(old) == station_name(new) and old.band.overlaps(new.band)
        return same_site(old, new, _MOVED_AT_MOST_M if is_alike else within_m)

    pairs = product(case.standing.sectors, submission.sectors)
    return case.is_incoming and submission.is_complete and not any(starmap(is_revision, pairs))


def _are_other_sectors(known: Sequence[Sector], given: Sequence[Sector]) -> bool:
    """Say whether a form is for other sectors on a mast that is already being coordinated.

    That means one more sector, or another technology.
    """
    is_other_technology = not {s.technology for s in known} & {s.technology for s in given}
    face_elsewhere = not {s.azimuth_deg for s in known} & {s.azimuth_deg for s in given}
    return is_other_technology or (face_elsewhere and len(known) != len(given))


def _is_unchanged(case: Case, submission: Submission) -> bool:
    return submission.says_the_same_as(case.latest.submission)


def _are_among(some: Sequence[Place], others: Sequence[Place], within_m: float) -> bool:
    distinct = set(others)
    return all(
        place in distinct or any(_is_same(place, other, within_m) for other in distinct)
        for place in set(some)
    )


def _is_same(a: Place, b: Place, within_m: float) -> bool:
    return same_site(a, b, within_m) and (not a.band or not b.band or a.band.overlaps(b.band))
