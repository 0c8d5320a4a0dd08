"""Whom our request may affect (4.1.1, 4.1.4)."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from config.bands import Band
from config.countries import Country
from config.operators import Operator
from config.rulebook import Rulebook
from forms.channels import receive_bands
from forms.sector import Sector


def affected_operators(
    directory: Iterable[Operator],
    country: Country,
    sectors: Sequence[Sector],
    rules: Rulebook,
    link_holders: Collection[str] = (),
) -> list[Operator]:
    """List the operators of one country whose bands overlap ours, either way, or are not given."""
    ours = {band for s in sectors for band in (s.band, *receive_bands(s, rules))}

    def overlaps(operator: Operator) -> bool:
        return any(a.overlaps(b) for a in _bands_in_use(operator, rules) for b in ours)

    return [
        operator
        for operator in directory
        if operator.country is country
        and (not operator.bands or operator.name in link_holders or overlaps(operator))
    ]


def _bands_in_use(operator: Operator, rules: Rulebook) -> Iterator[Band]:
    """Where it transmits, and where its country's table says that it then receives."""
    for band in operator.bands:
        yield band
        for row in rules.bands.plans.get(operator.country, ()):
            if row.mobile and row.base.overlaps(band):
                shift = row.mobile.low_mhz - row.base.low_mhz
                low, high = (
                    max(band.low_mhz, row.base.low_mhz),
                    min(band.high_mhz, row.base.high_mhz),
                )
                yield Band(low + shift, high + shift)
