"""A result in sentences, from the `annex` phrase catalogue."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import templates
from bot.study.results import (
    Change,
    Cost,
    Kind,
    LineField,
    Margin,
    Note,
    Result,
    Screening,
    Study,
    Suggestion,
)

_NAMED_INTERFERERS = 3
_LONGEST_LISTED_RUN = 3
_HARDLY_LESS_PCT = 95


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
    return " ".join(say(language, f"verdict.{key}", **values) for key, values in _verdict(study))


def _verdict(study: Study) -> Iterator[tuple[str, dict[str, object]]]:
    if study.verdict == "conflict":
        yield "conflict", {"count": len(study.conflicts)}
        yield from _harms(study)
    else:
        sectors = sum(station.role == "request" for station in study.stations)
        yield "adds-nothing" if study.existing else study.verdict, {"sectors": sectors}
    if study.existing:
        yield "existing", {"count": len(study.existing)}
    if study.conflicts and study.cures_sought:
        outlook = "partly-curable" if study.suggestions else "incurable"
        yield "curable" if study.full_cures else outlook, {"count": len(study.conflicts)}
    codes = {note.code for note in study.assumptions} if study.verdict == "clear" else set()
    if "not-tested" in codes:
        yield "not-tested", {}
    if any(code.startswith("guessed-") or code == "no-channels" for code in codes):
        yield "guessed", {}


def _harms(study: Study) -> Iterator[tuple[str, dict[str, object]]]:
    groups: dict[str, list[Margin]] = {"agreed-field": [], "to-register": [], "to-request": []}
    for conflict in study.conflicts:
        key = "to-request" if conflict.victim == study.request_side else "to-register"
        groups["agreed-field" if conflict.kind is Kind.FIELD_STRENGTH else key].append(conflict)
    for key, harms in groups.items():
        if harms:
            yield key, {"count": len({each.station for each in harms}), "worst": harms[0]}
    if study.harms_only_the_request:
        yield "only-request", {}


def describe_conflict(conflict: Margin, language: str) -> str:
    interferers = describe_interferers(conflict, language) if conflict.interferers else ""
    sentences = [say(language, f"conflict.{conflict.kind}", c=conflict, interferers=interferers)]
    if conflict.margin_before_db is not None:
        sentences.append(say(language, "conflict.before", db=conflict.margin_before_db))
    if conflict.assumed_receive_band:
        sentences.append(say(language, "conflict.assumed-band", band=conflict.assumed_receive_band))
    return " ".join(sentences)


def describe_line_field(field: LineField, language: str) -> str:
    country = say(language, f"with-country.{field.country}")
    return say(language, "conflict.line-field", f=field, country=country)


def describe_costs(costs: Sequence[Cost], language: str) -> str:
    """Say in one sentence what a cure does to the area served. Empty if it was not measured."""
    if not (served := [cost for cost in costs if cost.served_before_km2]):
        return ""
    hardest = min(served, key=lambda cost: cost.served_after_km2 / cost.served_before_km2)
    kept_pct = round(100 * hardest.served_after_km2 / hardest.served_before_km2)
    return say(
        language,
        "change.cost",
        count=len(served),
        was=sum(cost.served_before_km2 for cost in served),
        now=sum(cost.served_after_km2 for cost in served),
        hardest=hardest.station if len(served) > 1 and kept_pct < _HARDLY_LESS_PCT else None,
        kept_pct=kept_pct,
    )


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
