"""Whether a modification has to be coordinated anew (4.1.2.2, 4.1.3)."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from bot.study.ground import Ground
from bot.study.radio.exposure import Exposure
from bot.study.radio.grid import Tile
from bot.study.radio.levels import Fleet, Levels, milliwatts
from bot.study.radio.sectors import Radio, Roster
from bot.study.results import Station
from config.countries import Country
from config.rulebook import Rulebook
from propagation.arrays import Floats
from propagation.geodesy import Chart


def raises_interference(
    before: Sequence[Station], after: Sequence[Station], rules: Rulebook, ground: Ground
) -> bool:
    """True if `after` adds a frequency, or raises the level on one anywhere abroad.

    Sectors are not matched by name or place: on each frequency, what they give together is
    compared. A level too weak to harm the weakest protected signal does not count.
    """
    roster, levels = Roster(rules), Levels(rules.study, ground)
    old, new = roster.form(before, "ours"), roster.form(after, "ours")
    surplus = Counter(map(_emission, new)) - Counter(map(_emission, old))
    if not surplus or not old:
        return bool(surplus)
    both = Exposure([*old, *new], levels)
    shares = np.unique(both.plan.shares(both.plan.stretches()), axis=0)
    is_new = np.arange(len(both.radios)) >= len(old)
    if (shares[:, is_new].any(axis=1) & ~shares[:, ~is_new].any(axis=1)).any():
        return True
    altered = Fleet([radio for radio in new if _emission(radio) in surplus], levels)
    return any(
        _rises(both, tile, shares * ~is_new, shares * is_new)
        for tile in _tiles_abroad(altered)
        if altered.heard_in(tile, levels.interfering, both.least_limit_dbm)[0].size
    )


def _emission(radio: Radio) -> tuple[object, ...]:
    """All that decides its signal, and nothing else."""
    inputs = radio.inputs
    aim = inputs.azimuth_deg, radio.added_tilt_deg
    return radio.mast, radio.channels.sends, inputs.erp_dbw, radio.pattern, aim


def _tiles_abroad(fleet: Fleet) -> Iterator[Tile]:
    reach_km = fleet.levels.rules.zone.neighbours_within_km
    sites = dict.fromkeys((radio.inputs.country, radio.mast[:2]) for radio in fleet.radios)
    yield from dict.fromkeys(
        tile
        for home, place in sites
        for country in Country
        if country is not home
        for tile in fleet.levels.grid.tiles_around(country, Chart(*place), reach_km)
    )


def _rises(both: Exposure, tile: Tile, old_shares: Floats, new_shares: Floats) -> bool:
    sources, powers_mw = both.sources(tile)[0], both.powers_mw(tile)
    tolerance = milliwatts(both.levels.rules.modifications.tolerance_db)
    ceiling_mw = np.maximum(
        tolerance * old_shares[:, sources] @ powers_mw, milliwatts(both.least_limit_dbm)
    )
    return bool((new_shares[:, sources] @ powers_mw > ceiling_mw).any())
