"""The smallest changes to a request that clear its conflicts (4.4.6, 5.6).

Whatever is offered has passed a whole run of the study.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bot.study.criteria.assessment import Assessment, Tick
from bot.study.criteria.finding import Finding, Search
from bot.study.cures.rechannel import Site, rechannelled
from bot.study.cures.remedies import PAIRS, SINGLES, Knob, Ladders, change_of, changed
from bot.study.radio.sectors import Mast, Radio
from bot.study.results import Change, Suggestion
from config.rulebook import Rulebook
from propagation.geodesy import Chart

# Trials allowed to back off a change that raises new conflicts, and to find channels.
_RETRIES = 3
_STRIDES = (1, 1, 1, 2, 4, 8)  # rungs climbed after each failed proof
_QUICK = Search(blame=False)

Changes = Mapping[str, Change]  # by label


class Trial(NamedTuple):
    changes: Changes
    failures: list[Finding]
    cleared: frozenset[int]  # positions among the request's own conflicts
    raised: list[Finding]  # those that it did not have


class Reach(NamedTuple):
    """The most that one remedy clears."""

    knobs: Sequence[Knob]
    ladders: Mapping[str, Sequence[Change]]
    top: Trial


class CureSearch:
    def __init__(
        self,
        request: Sequence[Radio],
        conflicts: Sequence[Finding],
        assessment: Assessment,
        rules: Rulebook,
    ) -> None:
        self._request = {radio.label: radio for radio in request}
        self._conflicts, self._assessment, self._rules = conflicts, assessment, rules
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
            trials.append(self._least(each))
        return tuple(map(self._suggestion, sorted(trials, key=lambda trial: len(trial.failures))))

    def _move_channels(self) -> Trial:
        # With its channels left open, a sector meets every station that it could meet.
        opened = {
            label: change_of(radio, band=radio.inputs.band)
            for label in self._ladders
            if (radio := self._request[label]).channels.stated
        }
        anywhere = self._try(opened, Search()).failures if opened else []
        for _ in range(_RETRIES):
            changes = self._channel_changes(anywhere)
            if not (trial := self._try(changes, _QUICK)).raised:
                return trial
            anywhere += self._try(changes, Search()).raised
        return self._as_sent

    def _channel_changes(self, anywhere: Sequence[Finding]) -> Changes:
        sites = defaultdict[Mast, Site](dict)
        for radio in self._request.values():
            if radio.channels.stated:
                sites[radio.mast][radio.label] = [slot.band for slot in radio.channels.sends]
        radios = (self._request[label] for label in self._ladders)
        return {r.label: rechannelled(r, self._conflicts, anywhere, sites[r.mast]) for r in radios}

    def _reach(self, knobs: Sequence[Knob], start: Trial) -> Reach:
        """The top rungs, lowered where they would raise a conflict of their own."""
        ladders = {
            label: each.up_from(start.changes.get(label, change_of(each.radio)), knobs)
            for label, each in self._ladders.items()
        }
        top = {label: len(rungs) - 1 for label, rungs in ladders.items()}
        for _ in range(_RETRIES):
            trial = self._try({label: ladders[label][rung] for label, rung in top.items()}, _QUICK)
            if not trial.raised:
                return Reach(knobs, ladders, trial)
            offenders = [label for label in self._blamed(trial.raised) if top.get(label)]
            top |= {label: top[label] // 2 for label in offenders or top}
        return Reach(knobs, ladders, self._as_sent)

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
        # These trials look only where the conflicts were.
        glance = _QUICK._replace(tiles=frozenset(tile for found in goal for tile in found.lost))
        low, high = dict.fromkeys(ends, 0), dict(ends)
        while low != high:
            middle = {label: (low[label] + high[label]) // 2 for label in ends}
            _, blamed = at(middle, glance)
            for label, rung in middle.items():
                if label in blamed:
                    low[label] = min(rung + 1, high[label])
                else:
                    high[label] = rung
        # Sectors that passed while their neighbours stood higher may now fail together.
        for stride in _STRIDES:
            trial, blamed = at(low, glance)
            if not blamed:
                trial, blamed = at(low, _QUICK)
                if not blamed:
                    return top if trial.raised else trial
            movable = [label for label in blamed if low.get(label, 0) < ends.get(label, 0)]
            low |= {label: min(low[label] + stride, ends[label]) for label in movable or ends}
        return top

    def _try(self, changes: Changes, search: Search) -> Trial:
        changes = {k: c for k, c in changes.items() if c != change_of(self._request[k])}
        if not changes:
            return self._as_sent
        radios = [
            self._changed(changes[k]) if k in changes else r for k, r in self._request.items()
        ]
        failures = self._assessment.failures(radios, search)
        before = {found.key: index for index, found in enumerate(self._conflicts)}
        after = {found.key for found in failures}
        cleared = frozenset(index for key, index in before.items() if key not in after)
        return Trial(changes, failures, cleared, [f for f in failures if f.key not in before])

    def _blamed(self, findings: Sequence[Finding]) -> set[str]:
        return {radio.label for found in findings for radio in found.parties} & set(self._request)

    def _turns_clockwise(self, radio: Radio) -> bool:
        """Say whether clockwise turns a radio away from its worst conflict."""
        worst = next(found for found in self._conflicts if radio in found.parties)
        other = next(iter(worst.culprits)) if worst.victim is radio else None
        east_km, north_km = Chart(*radio.mast[:2]).to_km(
            *(other.mast[:2] if other else worst.position_deg)
        )
        azimuth = np.radians(radio.inputs.azimuth_deg or 0)
        return bool(east_km * np.cos(azimuth) < north_km * np.sin(azimuth))

    def _suggestion(self, trial: Trial) -> Suggestion:
        return Suggestion(
            changes=tuple(trial.changes.values()),
            clears=tuple(sorted(trial.cleared)),
            remaining=len(trial.failures),
        )
