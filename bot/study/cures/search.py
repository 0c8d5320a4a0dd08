"""The smallest changes to a request that clear its conflicts (4.4.6, 5.6).

Whatever is offered has passed a whole run of the study, leaves each sector most of its area, and
makes nothing much worse.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bot.study.criteria.assessment import Assessment, Tick
from bot.study.criteria.finding import Finding, Search, worst_of_each_pair
from bot.study.cures.rechannel import Site, rechannelled
from bot.study.cures.remedies import PAIRS, SINGLES, Knob, Ladders, change_of, changed
from bot.study.radio.sectors import Radio
from bot.study.results import Change, Cost, Kind, Suggestion
from config.rulebook import Rulebook
from propagation.geodesy import Chart

# Trials allowed to back off a change that raises new conflicts, and to find channels.
_RETRIES = 4
_STRIDES = (1, 1, 1, 2, 4, 8)  # rungs climbed after each failed proof
_PROOF = Search(blame=False)
_GLANCE = Search(blame=False, is_exact=False)

Changes = Mapping[str, Change]  # by label


class Trial(NamedTuple):
    changes: Changes
    failures: list[Finding]
    cleared: frozenset[int]  # positions among the request's own conflicts
    raised: list[Finding]  # those that it did not have, or that it makes much worse


class Reach(NamedTuple):
    """The most that one remedy clears."""

    knobs: Sequence[Knob]
    ladders: Mapping[str, Sequence[Change]]
    top: Trial


class CureSearch:
    def __init__(
        self,
        request: Mapping[Radio, Sequence[Radio]],
        reported: Mapping[Finding, Sequence[Finding]],
        assessment: Assessment,
        rules: Rulebook,
    ) -> None:
        """Each radio comes with its twin rows, and each conflict with those that it stands for."""
        self._request = {radio.label: radio for radio in request}
        self._twins, self._reported = {r.label: twins for r, twins in request.items()}, reported
        conflicts = [*reported, *(each for others in reported.values() for each in others)]
        self._conflicts, self._assessment, self._rules = conflicts, assessment, rules
        self._served_km2 = lru_cache(None)(self._measure)
        self._changed = lru_cache(None)(lambda c: changed(self._request[c.station], c, rules))
        blamed = self._blamed(conflicts)
        self._ladders = {
            radio.label: Ladders(radio, rules.study.cures, self._turns_clockwise(radio))
            for radio in request
            if radio.label in blamed
        }
        self._as_sent = Trial({}, list(conflicts), frozenset(), [])

    def suggestions(self, tick: Tick) -> tuple[Suggestion, ...]:
        """Find the changes to suggest.

        Each clears some conflicts, and no other clears all those and more.
        """
        moved = self._move_channels()
        reaches = [Reach((), {}, moved), *(self._reach(knobs, self._as_sent) for knobs in SINGLES)]
        tick(1 / 4)
        if all(each.top.failures for each in reaches):
            pairs = [self._reach(knobs, moved) for knobs in SINGLES if moved.cleared]
            pairs += [self._reach(knobs, self._as_sent) for knobs in PAIRS]
            singly = [each.top.cleared for each in reaches]
            reaches += [each for each in pairs if each.top.cleared not in singly]
        best = [
            each
            for each in reaches
            if each.top.cleared and not any(each.top.cleared < o.top.cleared for o in reaches)
        ]
        trials = []
        for done, each in enumerate(best):
            tick((1 + done / len(best)) / 2)
            trials.append(self._proved(each))
        found = (self._suggestion(trial) for trial in trials if trial)
        useful = dict.fromkeys(each for each in found if each.clears)
        return tuple(sorted(useful, key=lambda each: (each.remaining, -_share_kept(each))))

    def _move_channels(self) -> Trial:
        # With its channels left open, a sector meets every station that it could meet.
        opened = {
            label: change_of(radio, band=radio.inputs.band)
            for label in self._ladders
            if (radio := self._request[label]).channels.stated
        }
        anywhere = self._try(opened, Search(is_exact=False)).failures if opened else []
        for _ in range(_RETRIES):
            changes = self._channel_changes(anywhere)
            if not (trial := self._try(changes, Search())).raised:
                return self._as_sent if self._starved(trial.changes) else trial
            anywhere += trial.raised
        return self._as_sent

    def _channel_changes(self, anywhere: Sequence[Finding]) -> Changes:
        sites = defaultdict[object, Site](dict)
        for radio in (*self._request.values(), *self._assessment.sides.network):
            if radio.channels.stated:
                sites[radio.mast[:2]][radio] = [slot.band for slot in radio.channels.sends]
        radios = (self._request[label] for label in self._ladders)
        return {
            r.label: rechannelled(
                r, self._conflicts, anywhere, sites[r.mast[:2]], self._rules.study
            )
            for r in radios
        }

    def _reach(self, knobs: Sequence[Knob], start: Trial) -> Reach:
        """Try the top rungs, lowered where they cost too much or raise a conflict."""
        ladders = {
            label: each.up_from(start.changes.get(label, change_of(each.radio)), knobs)
            for label, each in self._ladders.items()
        }
        top = self._affordable(ladders)
        for _ in range(_RETRIES):
            changes = {label: ladders[label][rung] for label, rung in top.items()}
            trial = self._try(changes, _GLANCE)
            if not (trial.raised or self._starved(trial.changes)):
                return Reach(knobs, ladders, trial)
            blamed = self._blamed(trial.raised) | set(self._starved(trial.changes))
            offenders = [label for label in top if label in blamed and top[label]]
            top |= {label: top[label] // 2 for label in offenders or top}
        return Reach(knobs, ladders, self._as_sent)

    def _affordable(self, ladders: Mapping[str, Sequence[Change]]) -> dict[str, int]:
        """Return the highest rungs that leave each sector enough area. They bisect together."""
        low = dict.fromkeys(ladders, 0)
        high = {label: len(rungs) - 1 for label, rungs in ladders.items()}
        while low != high:
            middle = {label: (low[label] + high[label] + 1) // 2 for label in ladders}
            starved = self._starved({label: ladders[label][rung] for label, rung in middle.items()})
            for label, rung in middle.items():
                if label in starved:
                    high[label] = max(rung - 1, low[label])
                else:
                    low[label] = rung
        return low

    def _proved(self, reach: Reach) -> Trial | None:
        """Return the least of a remedy that bears a closer look, and a new study if it is whole."""
        if reach.knobs:
            reach = reach._replace(top=self._try(reach.top.changes, _PROOF))
        if reach.top.raised:
            return None
        for trial in (self._least(reach), reach.top):
            if trial.failures or self._assessment.is_clear(self._radios(trial.changes)):
                return trial
        return None

    def _least(self, reach: Reach) -> Trial:
        best = self._lowest(reach.ladders, reach.top) if reach.knobs else reach.top
        # Turning two knobs in step may have taken either further than was needed.
        for knob in reach.knobs if len(reach.knobs) > 1 else ():
            trims = {k: self._ladders[k].up_to(change, knob) for k, change in best.changes.items()}
            best = self._lowest(trims, best)
        return best

    def _lowest(self, ladders: Mapping[str, Sequence[Change]], top: Trial) -> Trial:
        """The lowest rungs that clear what `top` does, or else `top`."""
        goal = [self._conflicts[index] for index in top.cleared]
        keys = {found.key for found in goal}
        ends = {label: ladders[label].index(change) for label, change in top.changes.items()}

        def at(rungs: Mapping[str, int], search: Search) -> tuple[Trial, set[str]]:
            changes = {label: ladders[label][rung] for label, rung in rungs.items()}
            trial = top if rungs == ends else self._try(changes, search)
            return trial, self._blamed([found for found in trial.failures if found.key in keys])

        # Every sector bisects its own ladder in the same trials, by whether it is still blamed.
        low, high = dict.fromkeys(ends, 0), dict(ends)
        while low != high:
            middle = {label: (low[label] + high[label]) // 2 for label in ends}
            _, blamed = at(middle, _GLANCE)
            for label, rung in middle.items():
                if label in blamed:
                    low[label] = min(rung + 1, high[label])
                else:
                    high[label] = rung
        # Sectors that passed while their neighbours stood higher may now fail together.
        for stride in _STRIDES:
            trial, blamed = at(low, _PROOF)
            if not blamed:
                return top if trial.raised or self._starved(trial.changes) else trial
            movable = [label for label in blamed if low.get(label, 0) < ends.get(label, 0)]
            low |= {label: min(low[label] + stride, ends[label]) for label in movable or ends}
        return top

    def _try(self, changes: Changes, search: Search) -> Trial:
        changes = {k: c for k, c in changes.items() if c != change_of(self._request[k])}
        if not changes:
            return self._as_sent
        failures = self._assessment.conflicts(self._radios(changes), search)
        before = {found.key: found.margin_db for found in self._conflicts}
        after = {found.key for found in failures}
        most_db = self._rules.study.cures.most_worsening_db
        cleared = frozenset(n for n, found in enumerate(self._conflicts) if found.key not in after)
        raised = [f for f in failures if f.margin_db < before.get(f.key, math.inf) - most_db]
        return Trial(changes, failures, cleared, raised)

    def _radios(self, changes: Changes) -> list[Radio]:
        return [self._changed(changes[k]) if k in changes else r for k, r in self._request.items()]

    def _starved(self, changes: Changes) -> list[str]:
        """Return the sectors that these changes leave too little of their area."""
        least = self._rules.study.cures.least_area_pct / 100
        costs = self._costs(changes)
        return [c.station for c in costs if c.served_after_km2 < least * c.served_before_km2]

    def _costs(self, changes: Changes) -> list[Cost]:
        real = {k: c for k, c in changes.items() if c != change_of(self._request[k])}
        before, after = tuple(self._request.values()), tuple(self._radios(real))
        pairs = ((old, new) for old, new in zip(before, after, strict=True) if old is not new)
        areas = (
            (old, self._served_km2(before, old), self._served_km2(after, new)) for old, new in pairs
        )
        return [
            Cost(station=old.label, served_before_km2=round(was, 2), served_after_km2=round(now, 2))
            for old, was, now in areas
            if was is not None and now is not None
        ]

    def _measure(self, request: tuple[Radio, ...], radio: Radio) -> float | None:
        return self._assessment.served_km2(request, radio)

    def _blamed(self, findings: Sequence[Finding]) -> set[str]:
        return {radio.label for found in findings for radio in found.parties} & set(self._request)

    def _turns_clockwise(self, radio: Radio) -> bool:
        """Say whether clockwise turns a radio away from its worst conflict."""
        worst = next(found for found in self._conflicts if radio in found.parties)
        is_victim = worst.victim is radio and worst.kind is not Kind.FIELD_STRENGTH
        other = max(worst.culprits, key=worst.culprits.__getitem__) if is_victim else None
        east_km, north_km = Chart(*radio.mast[:2]).to_km(
            *(other.mast[:2] if other else worst.position_deg)
        )
        azimuth = np.radians(radio.inputs.azimuth_deg or 0)
        return bool(east_km * np.cos(azimuth) < north_km * np.sin(azimuth))

    def _suggestion(self, trial: Trial) -> Suggestion:
        gone = {self._conflicts[index] for index in trial.cleared}
        for_twins = (
            change.model_copy(update={"station": twin.label, "number": twin.inputs.number})
            for label, change in trial.changes.items()
            for twin in self._twins[label]
        )
        changes = sorted((*trial.changes.values(), *for_twins), key=lambda change: change.number)
        numbers = {change.station: change.number for change in changes}
        reported = enumerate(self._reported.items())
        return Suggestion(
            changes=tuple(changes),
            clears=tuple(n for n, (found, others) in reported if gone >= {found, *others}),
            remaining=len(worst_of_each_pair(trial.failures)),
            costs=tuple(sorted(self._costs(trial.changes), key=lambda cost: numbers[cost.station])),
        )


def _share_kept(suggestion: Suggestion) -> float:
    """Return the share of their area that the changed sectors keep, in steps of a twentieth."""
    before_km2 = sum(cost.served_before_km2 for cost in suggestion.costs)
    after_km2 = sum(min(c.served_after_km2, c.served_before_km2) for c in suggestion.costs)
    return round(20 * after_km2 / before_km2) / 20 if before_km2 else 1
