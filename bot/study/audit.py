"""Screen a whole network, and study it against the stations that are known across the border."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from bot.study.criteria.assessment import assess
from bot.study.criteria.finding import Sides, worst_of_each_pair
from bot.study.ground import Ground
from bot.study.radio.levels import Levels, within_range
from bot.study.radio.reach import Reach
from bot.study.radio.sectors import Radio, Roster, without_twins
from bot.study.results import Margin, Neighbour, Station
from bot.study.screening import neighbour_of
from bot.study.zone import Frontiers
from config.rulebook import Rulebook
from forms.sector import Action

_GROUP_DEG = 0.25  # our sites in a square of this side are studied together
_MOST_IN_A_GROUP = 60
_REACH_STEP_KM = 5

Tick = Callable[[float], None]


class Audited(NamedTuple):
    """One sector's standing toward its neighbours."""

    label: str
    neighbours: tuple[Neighbour, ...]  # those with whom it must be coordinated
    conflicts: tuple[Margin, ...] = ()  # that it suffers or causes, the worst first


def audit(
    ours: Sequence[Station], theirs: Sequence[Station], rules: Rulebook, ground: Ground, tick: Tick
) -> tuple[list[Audited], list[Audited]]:
    """Return a result for each of our sectors, and for each of theirs. None may be a SUP."""
    assert all(each.sector.action is not Action.SUP for each in (*ours, *theirs))
    roster = Roster(rules)
    own, foreign = roster.form(ours, "ours"), roster.form(theirs, "theirs")
    screened = _screen([*own, *foreign], rules, ground, lambda done: tick(done / 2))
    conflicts = _conflicts(own, foreign, rules, ground, lambda done: tick((1 + done) / 2))

    def results(radios: list[Radio]) -> list[Audited]:
        return [
            Audited(
                r.label, screened[r], tuple(sorted(conflicts[r.label], key=lambda c: c.margin_db))
            )
            for r in sorted(radios, key=lambda radio: radio.inputs.number or 0)
        ]

    return results(own), results(foreign)


def _screen(
    radios: Sequence[Radio], rules: Rulebook, ground: Ground, tick: Tick
) -> dict[Radio, tuple[Neighbour, ...]]:
    """Test each sector on as much of the line as it could put the reference level on."""
    levels, frontiers = Levels(rules.study, ground), Frontiers(rules.study.zone, ground)
    reach = Reach(radios, levels, levels.interfering, lambda _: rules.study.reference_level.dbm)
    found = {}
    for done, radio in enumerate(sorted(radios, key=lambda each: (each.mast, each.shared_mhz))):
        reach_km = float(np.ceil(reach.km[radio.mast] / _REACH_STEP_KM)) * _REACH_STEP_KM
        near = (neighbour_of(radio, f, levels) for f in frontiers.within(radio.inputs, reach_km))
        found[radio] = tuple(each for each in near if each.required)
        tick(done / len(radios))
    return found


def _conflicts(
    own: Sequence[Radio], foreign: Sequence[Radio], rules: Rulebook, ground: Ground, tick: Tick
) -> defaultdict[str, list[Margin]]:
    """Study each group of our sites as if it were new, and list its conflicts by sector."""
    found = defaultdict[str, list[Margin]](list)
    twins = without_twins(own)
    known = [radio.as_registered() for radio in without_twins(foreign)]
    network = {radio: radio.as_registered() for radio in twins}
    groups = _groups(list(twins)) if known else []
    for done, group in enumerate(groups):
        tick(done / len(groups))
        levels = Levels(rules.study, ground)
        if near := within_range(known, group, levels.interfering.within_km):
            others = [network[radio] for radio in twins if radio not in group]
            sides = Sides(near, within_range(others, group, 2 * levels.wanted.within_km))
            frontiers = Frontiers(rules.study.zone, ground)
            _, findings = assess(group, sides, levels, frontiers, lambda _: None)
            for each in worst_of_each_pair([f for f in findings if f.is_conflict]):
                margin = each.margin().model_copy(update={"margin_before_db": None})
                for radio in dict.fromkeys(each.parties):
                    for label in (radio.label, *(twin.label for twin in twins.get(radio, ()))):
                        found[label].append(margin)
    return found


def _groups(radios: Sequence[Radio]) -> list[list[Radio]]:
    squares = defaultdict[tuple[float, float], list[Radio]](list)
    for radio in sorted(radios, key=lambda each: each.mast):
        squares[radio.mast.lat_deg // _GROUP_DEG, radio.mast.lon_deg // _GROUP_DEG].append(radio)
    return [
        square[start : start + _MOST_IN_A_GROUP]
        for square in squares.values()
        for start in range(0, len(square), _MOST_IN_A_GROUP)
    ]
