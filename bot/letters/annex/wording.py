"""A result in sentences, from the `annex` phrase catalogue."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import templates
from bot.study.results import Change, Margin, Note, Result, Screening, Study, Suggestion

_NAMED_INTERFERERS = 3
_LONGEST_LISTED_RUN = 3


def say(language: str, key: str, /, **values: object) -> str:
    return templates.phrase(language, "annex", key, **values)


def listed(items: Iterable[object], language: str, separator: str = ", ") -> str:
    *first, last = map(str, items)
    return f"{separator.join(first)} {say(language, 'and')} {last}" if first else last


def numbered(positions: Sequence[int], language: str) -> str:
    """Rising positions as the table numbers them, with a long run as a range."""
    parts = []
    for _, run in groupby(enumerate(positions), lambda pair: pair[1] - pair[0]):
        numbers = [str(position + 1) for _, position in run]
        parts += [f"{numbers[0]}–{numbers[-1]}"] if len(numbers) > _LONGEST_LISTED_RUN else numbers
    return listed(parts, language)


def describe_verdict(study: Study, language: str) -> str:
    """One paragraph, which either side may read."""
    if study.verdict != "conflict":
        sectors = sum(station.role == "request" for station in study.stations)
        return say(language, f"verdict.{study.verdict}", sectors=sectors)
    sentences = [say(language, "verdict.conflict", count=len(study.conflicts))]
    for key, to_request in (("to-register", False), ("to-request", True)):
        if harms := [c for c in study.conflicts if (c.victim == study.request_side) == to_request]:
            count = len({conflict.station for conflict in harms})
            sentences.append(say(language, f"verdict.{key}", count=count, worst=harms[0]))
    if study.cures_sought:
        outlook = "partly-curable" if study.suggestions else "incurable"
        outlook = "curable" if study.full_cures else outlook
        sentences.append(say(language, f"verdict.{outlook}", count=len(study.conflicts)))
    return " ".join(sentences)


def describe_conflict(conflict: Margin, language: str) -> str:
    interferers = describe_interferers(conflict, language)
    return say(language, f"conflict.{conflict.kind}", c=conflict, interferers=interferers)


def describe_interferers(conflict: Margin, language: str) -> str:
    names = list(conflict.interferers)
    if len(names) > _NAMED_INTERFERERS + 1:
        others = say(language, "conflict.others", count=len(names) - _NAMED_INTERFERERS)
        names[_NAMED_INTERFERERS:] = [others]
    return listed(names, language)


def describe_suggestion(suggestion: Suggestion, language: str) -> str:
    """Words to follow "would be resolved". One that leaves a conflict says so in brackets."""
    changes = "; ".join(describe_changes(suggestion.changes, language))
    cleared = len(suggestion.clears)
    if not suggestion.remaining:
        return changes
    total = cleared + suggestion.remaining
    return say(language, "change.partial", changes=changes, cleared=cleared, total=total)


def describe_changes(changes: Sequence[Change], language: str) -> list[str]:
    """A phrase for each group of sectors that change alike."""
    alike = defaultdict[str, list[str]](list)
    for change in changes:
        alike[_what(change, language)].append(change.station)
    return [
        say(language, "change.in", what=what, stations=listed(stations, language))
        for what, stations in alike.items()
    ]


def describe_note(note: Note, result: Result, language: str, *, for_staff: bool = False) -> str:
    """A warning or an assumption. Only staff are told of stations that are not in conflict."""
    private = note.private if for_staff else {}
    return say(language, f"note.{note.code}", rules=result.rules, **note.values, **private)


def describe_screening(screening: Screening, language: str) -> str:
    if not screening.required:
        return say(language, "screening.not-required", dbm=screening.rules.reference_level.dbm)
    countries = (say(language, f"with-country.{each}") for each in sorted(screening.countries))
    text = say(
        language,
        "screening.required",
        count=sum(sector.required for sector in screening.sectors),
        total=len(screening.sectors),
        countries=listed(countries, language),
    )
    links = say(language, "screening.links", count=len(screening.links))
    return f"{text} {links}" if screening.links else text


def describe_advice(screening: Screening, language: str) -> list[str]:
    """For each sector above the reference level, how it could stay under it."""
    dbm, sentences = screening.rules.reference_level.dbm, []
    for sector in screening.sectors:
        if sector.advice:
            options = [_what(change, language) for change in sector.advice]
            text = say(language, "screening.advice", station=sector.label, dbm=dbm, options=options)
            in_zone = any(neighbour.zone != "out" for neighbour in sector.neighbours)
            sentences.append(
                f"{text} {say(language, 'screening.still-in-zone')}" if in_zone else text
            )
        elif any(neighbour.level_dbm > dbm for neighbour in sector.neighbours):
            sentences.append(say(language, "screening.no-advice", station=sector.label, dbm=dbm))
    return sentences


def _what(change: Change, language: str) -> str:
    return listed(_parts(change, language), language)


def _parts(change: Change, language: str) -> Iterator[str]:
    if change.centres_mhz:
        # Semicolons, because the numbers hold commas.
        centres = (templates.number(mhz, language, 3) for mhz in change.centres_mhz)
        yield say(
            language,
            "change.channels" if change.channels else "change.centres",
            count=len(change.centres_mhz),
            centres=listed(centres, language, "; "),
            channels=listed(change.channels or [""], language),
        )
    if change.band:
        yield say(language, "change.band", band=change.band)
    if change.more_tilt_deg:
        yield say(language, "change.tilt", degrees=change.more_tilt_deg)
    if change.less_power_db:
        yield say(language, "change.power", db=change.less_power_db)
    if change.azimuth_deg is not None:
        yield say(language, "change.azimuth", degrees=change.azimuth_deg)
