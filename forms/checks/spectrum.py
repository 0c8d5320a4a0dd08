"""Check SUB against the Manual's bands and the country's table, and the channels against SUB."""

from collections.abc import Iterable

from pydantic import JsonValue

from config.bands import Band
from config.rulebook import Rulebook
from forms.channels import (
    RASTERS,
    TIME_DIVISION,
    WIDTHS_MHZ,
    channel_symbols,
    rasters_of,
    standard_pairs,
)
from forms.checks.draft import Draft
from forms.duplex import AWS, DCS, SAME_SPACING_MHZ, Duplex, country_pairs, known_pairs, shifted
from forms.sector import Technology
from forms.values.spectrum import one_or_two

_MOST_LISTED = 6
_MUST_STATE = (Technology.TDMA, Technology.CDMA, Technology.P2P)


def check_spectrum(draft: Draft, rules: Rulebook) -> None:
    if not draft.has("SUB"):
        return
    halves = draft.values.pop("SUB")
    (_read_pair if len(halves) > 1 else _read_half)(draft, rules, *halves)
    if draft.has("SUB"):
        _check_scope(draft, rules)
        _check_channels(draft)
        _check_centres(draft)


def _read_pair(draft: Draft, rules: Rulebook, first: Band, second: Band) -> None:
    if draft.technology is Technology.P2P:  # a link may transmit in either half
        draft.values |= {"SUB": first, "SUB_RX": second}
        return
    mobile, base = sorted((first, second))
    spacing_mhz = base.low_mhz - mobile.low_mhz
    # AWS-3 alone has a base half wider than its mobile half.
    equal = abs(base.high_mhz - mobile.high_mhz - spacing_mhz) < SAME_SPACING_MHZ
    pairs = (pair for pair in known_pairs(rules) if pair.base.overlaps(base))
    if any(p.is_spaced(spacing_mhz) for p in pairs) and (equal or AWS.is_spaced(spacing_mhz)):
        draft.values |= {"SUB": base, "SUB_RX": mobile}
    else:
        draft.error("several-bands", "SUB")


def _read_half(draft: Draft, rules: Rulebook, band: Band) -> None:
    """Read a SUB that gives only one range.

    SUB is where the base transmits, unless it can only be where the mobiles do.
    """
    bases = sorted({shifted(band, pair.spacing_mhz) for pair in _as_mobile(draft, rules, band)})
    if _holds_channels(draft, band):
        bases = []
    bases = [base for base in bases if _holds_channels(draft, base)] or bases
    if len(bases) > 1:
        draft.error("ambiguous-mobile-half", "SUB", bands=_listed(bases))
    elif bases:
        draft.values |= {"SUB": bases[0], "SUB_RX": band}
        draft.warn("mobile-half", "SUB", bands=_listed(bases))
    else:
        draft.values["SUB"] = band


def _as_mobile(draft: Draft, rules: Rulebook, band: Band) -> list[Duplex]:
    """The pairs of which `band` must be the mobile half."""
    country, technology = draft.country, draft.technology
    if country is None or technology in (*TIME_DIVISION, Technology.P2P):
        return []
    national = country_pairs(country, rules)
    if any(pair.base.covers(band) for pair in national):
        return []
    standard = standard_pairs(technology)
    found = [
        pair
        for pair in national
        if pair.mobile.covers(band)
        and (not standard or any(other.base.overlaps(pair.base) for other in standard))
    ]
    # No cellular base transmits down here, even where the table of 2006 has no pair.
    if not found and DCS.mobile.covers(band):
        return [pair for pair in standard or (DCS, AWS) if pair.mobile.covers(band)]
    return found


def _holds_channels(draft: Draft, band: Band) -> bool:
    numbers = [n for symbol in channel_symbols(draft.technology) for n in _numbers(draft, symbol)]
    inside = [bool(rasters_of(draft.technology, number, band)) for number in numbers]
    return bool(inside) and all(inside)


def _check_scope(draft: Draft, rules: Rulebook) -> None:
    band, scope = draft.values["SUB"], rules.bands.manual.ranges
    if not any(band.overlaps(each) for each in scope):
        draft.error("outside-manual", "SUB", bands=_listed(scope))
    elif not _covered(band, scope):
        draft.warn("partly-outside-manual", "SUB", bands=_listed(scope))
    elif draft.country:
        rows = rules.bands.plans[draft.country]
        if not _covered(band, [row.base for row in rows]):
            draft.warn("outside-national-table", "SUB", clause=rows[0].clause if rows else "5.1")


def _check_channels(draft: Draft) -> None:
    band, technology = draft.values["SUB"], draft.technology
    for symbol in channel_symbols(technology):
        numbers = _numbers(draft, symbol)
        if technology is None or not numbers:
            continue
        # The Manual labels these fields "for TDMA", so others fill them with a nought.
        if (
            numbers == (0,)
            and technology not in _MUST_STATE
            and not rasters_of(technology, 0, band)
        ):
            del draft.values[symbol]
            continue
        fits = {number: len(rasters_of(technology, number, band)) for number in numbers}
        apart = one_or_two(draft.entry.cell(symbol).value or "")
        if technology not in RASTERS:
            draft.warn("channels-unused", symbol, technology=technology.value)
        elif apart and all(rasters_of(technology, number, band) for number in apart):
            draft.error("ambiguous-channels", symbol)
        elif outside := [number for number, count in fits.items() if count == 0]:
            channels: list[JsonValue] = list(outside[:_MOST_LISTED])
            _does_not_fit(
                draft,
                "channel-outside-band",
                symbol,
                channels=channels,
                more=len(outside) > _MOST_LISTED,
                technology=technology.value,
                bands=_listed([band]),
            )
        elif max(fits.values()) > 1:
            draft.error("channel-fits-twice", symbol)


def _check_centres(draft: Draft) -> None:
    band, technology = draft.values["SUB"], draft.technology
    centres_mhz = draft.values.get("FREQ", ())
    if not all(band.low_mhz <= centre_mhz <= band.high_mhz for centre_mhz in centres_mhz):
        _does_not_fit(draft, "centre-outside-band", "FREQ", bands=_listed([band]))
    has_carriers = draft.has("FREQ") or _holds_channels(draft, band)
    if (
        has_carriers
        and technology
        and technology not in WIDTHS_MHZ
        and not (draft.entry.filled("BW") or draft.has("BW"))
    ):
        draft.warn("width-assumed", "BW")


def _does_not_fit(draft: Draft, code: str, symbol: str, **params: JsonValue) -> None:
    """Report channels that do not fit.

    Where channels are optional, the form stands without them and all of SUB is studied.
    """
    is_optional = draft.technology not in _MUST_STATE
    (draft.warn if is_optional else draft.error)(code, symbol, ignored=is_optional, **params)
    for each in (*channel_symbols(draft.technology), "FREQ") if is_optional else ():
        draft.values.pop(each, None)


def _numbers(draft: Draft, symbol: str) -> tuple[int, ...]:
    value = draft.values.get(symbol, ())
    return value if isinstance(value, tuple) else (value,)


def _covered(band: Band, ranges: Iterable[Band]) -> bool:
    reached_mhz = band.low_mhz
    for low_mhz, high_mhz in sorted(ranges):
        if low_mhz <= reached_mhz:
            reached_mhz = max(reached_mhz, high_mhz)
    return reached_mhz >= band.high_mhz


def _listed(bands: Iterable[Band]) -> JsonValue:
    return [[band.low_mhz, band.high_mhz] for band in bands]
