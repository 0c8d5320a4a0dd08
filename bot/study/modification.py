"""Whether a modification has to be coordinated anew (4.1.2.2, 4.1.3)."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from bot.study.criteria.exposure import NEGLIGIBLE_DB, Exposure
from bot.study.ground import Ground
from bot.study.radio.grid import Cells, Tile
from bot.study.radio.levels import Levels, milliwatts
from bot.study.radio.reach import Reach
from bot.study.radio.sectors import Radio, Roster, without_twins
from bot.study.radio.spectrum import Plan
from bot.study.results import Station
from config.countries import Country
from config.rulebook import Rulebook


def raises_interference(
    before: Sequence[Station], after: Sequence[Station], rules: Rulebook, ground: Ground
) -> bool:
    """True if `after` adds a frequency, or raises the level on one anywhere abroad.

    Sectors are not matched by name or place: on each frequency, what they give together is
    compared. A level too weak to harm the weakest protected signal does not count.
    """
    roster, levels = Roster(rules), Levels(rules.study, ground)
    old, new = (list(without_twins(roster.register(each, "ours"))) for each in (before, after))
    surplus = Counter(map(_emission, new)) - Counter(map(_emission, old))
    if not surplus or not old:
        return bool(surplus)
    both = [*old, *new]
    plan = Plan(radio.channels.sends for radio in both)
    shares = np.unique(plan.shares(plan.stretches()), axis=0).astype(np.float32)
    is_new = np.arange(len(both)) >= len(old)
    if (shares[:, is_new].any(axis=1) & ~shares[:, ~is_new].any(axis=1)).any():
        return True
    rule = rules.study.co_channel
    least_dbm = rule.service_dbm - rule.protection_db
    altered = [radio for radio in new if _emission(radio) in surplus]
    harm = Reach(altered, levels, levels.interfering, lambda _: least_dbm)
    reach = Reach(both, levels, levels.interfering, lambda _: least_dbm - NEGLIGIBLE_DB)
    tolerance = milliwatts(rules.study.modifications.tolerance_db)
    for cells, tiles in _cells_abroad(altered, harm):
        exposure = Exposure(reach, cells, tiles)
        heard = exposure.heard(both)
        powers_mw = exposure.table_mw(tuple(both[index] for index in heard))
        before_mw, after_mw = ((shares * side)[:, heard] @ powers_mw for side in (~is_new, is_new))
        if (after_mw > np.maximum(tolerance * before_mw, milliwatts(least_dbm))).any():
            return True
    return False


def _emission(radio: Radio) -> tuple[object, ...]:
    """All that decides its signal, and nothing else."""
    return radio.mast, radio.channels.sends, radio.inputs.erp_dbw, radio.antenna


def _cells_abroad(radios: Sequence[Radio], reach: Reach) -> Iterator[tuple[Cells, list[Tile]]]:
    """Yield, a tile at a time, the cells that the radios reach in other countries."""
    for country in Country:
        abroad = [radio.mast for radio in radios if radio.inputs.country is not country]
        for tile in reach.tiles(country, abroad):
            if len(cells := reach.levels.grid.cells(country, [tile], 1)):
                yield cells, [tile]
