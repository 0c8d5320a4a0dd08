"""Other channels inside a sector's own band (5.6.2)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress, groupby

import numpy as np

from bot.study.criteria.finding import Finding
from bot.study.cures.remedies import change_of
from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan, Slot, uplink_bands, uplinks
from bot.study.results import Change, Kind
from config.bands import Band
from config.study import StudyRules
from forms.channels import Carrier, carriers, channels_in
from propagation.arrays import Bools

# Narrower carriers than this are planned: a site uses each once, and not next to another.
_PLANNED_BELOW_MHZ = 1.0

_SAME_AIM_DEG = 30  # sectors that point closer than this serve the same ground

Site = dict[Radio, list[Band]]  # the carriers at one site, by sector


def rechannelled(
    radio: Radio, now: Sequence[Finding], anywhere: Sequence[Finding], site: Site, rules: StudyRules
) -> Change:
    """Move the carriers that are in conflict `now` to the nearest that are not so `anywhere`.

    What is chosen is noted in `site`.
    """
    options = _options(radio)
    if not options:
        return change_of(radio)
    clashes = _clashes(radio, options, [*now, *anywhere], rules)
    # A station that takes the whole band cannot be avoided, but the others still can.
    is_free = clashes[:, ~clashes.all(axis=0)].sum(axis=1) == 0
    if is_free.all() or not is_free.any():
        return change_of(radio)
    if not radio.channels.stated:
        return change_of(radio, band=_widest_run(options, is_free))
    others = [band for other, bands in site.items() if _must_avoid(radio, other) for band in bands]
    choices = [is_free]
    if radio.inputs.width_mhz < _PLANNED_BELOW_MHZ:
        # The Manual sets no ratio for the adjacent channel, but a receiver has one.
        choices.insert(0, is_free & np.r_[True, is_free[:-1]] & np.r_[is_free[1:], True])
    must_move = np.asarray(_clashes(radio, carriers(radio.sector), now, rules).any(axis=1))
    moves = (_moved(radio, must_move, list(compress(options, each)), others) for each in choices)
    chosen = next(filter(None, moves), None)
    if not chosen:
        return change_of(radio)
    site[radio] = [each.band for each in chosen]
    numbers = {option.centre_mhz: option.number for option in options}
    centres_mhz = tuple(sorted(each.centre_mhz for each in chosen))
    channels = tuple(n for centre in centres_mhz if (n := numbers.get(centre)) is not None)
    return change_of(
        radio,
        centres_mhz=centres_mhz,
        width_mhz=radio.inputs.width_mhz,
        channels=channels if len(channels) == len(centres_mhz) else (),
    )


def _moved(
    radio: Radio, must_move: Bools, free: Sequence[Carrier], site: Sequence[Band]
) -> list[Carrier]:
    """All its carriers after the move; none if there is no need or no room."""
    present = carriers(radio.sector)
    chosen = list(compress(present, ~must_move))
    for old in compress(present, must_move):
        by_nearness = sorted(free, key=lambda option: abs(option.centre_mhz - old.centre_mhz))
        new = next((option for option in by_nearness if _has_room(option, chosen, site)), None)
        if new is None:
            return []
        chosen.append(new)
    return chosen if must_move.any() else []


def _clashes(
    radio: Radio, options: Sequence[Carrier], findings: Iterable[Finding], rules: StudyRules
) -> Bools:
    """By option, and by station that the radio is in conflict with: whether the two would meet."""
    downward: set[tuple[Slot, ...]] = set()  # what must not meet the carrier that the base sends
    upward: set[tuple[Slot, ...]] = set()
    rule = rules.adjacent_channel
    for found in (each for each in findings if each.kind is not Kind.FIELD_STRENGTH):
        on_grid, victim = found.kind is Kind.CO_CHANNEL, found.victim
        # A signal this strong would fail next door too, so the new channel keeps a guard band.
        is_strong = found.kind is Kind.ADJACENT_CHANNEL or found.margin_db < -rule.rejection_db
        guard_mhz = rule.within_mhz if is_strong and not on_grid else 0
        if victim.label == radio.label:
            theirs = (_widened(each.channels.sends, guard_mhz) for each in found.culprits)
            (downward if on_grid else upward).update(theirs)
        elif any(culprit.label == radio.label for culprit in found.culprits):
            slots = victim.channels.serves if on_grid else victim.channels.listens
            if found.kind is Kind.BLOCKING:
                slots, guard_mhz = uplink_bands(victim.sector, victim.channels), 0
            downward.add(_widened(slots, guard_mhz))
    band, readings = radio.inputs.band, radio.channels.receive_bands
    sends = [[Slot.at(option.centre_mhz, option.width_mhz)] for option in options]
    listens = [list(uplinks(option, band, readings)) for option in options]
    return np.hstack([Plan(sends).meets(Plan(downward)), Plan(listens).meets(Plan(upward))])


def _widened(slots: Sequence[Slot], by_mhz: float) -> tuple[Slot, ...]:
    return tuple(
        s._replace(low_mhz=s.low_mhz - by_mhz, high_mhz=s.high_mhz + by_mhz) for s in slots
    )


def _has_room(option: Carrier, chosen: Sequence[Carrier], site: Sequence[Band]) -> bool:
    is_planned = option.width_mhz < _PLANNED_BELOW_MHZ
    needed = Slot.at(option.centre_mhz, 2 * option.width_mhz).band if is_planned else option.band
    return not any(needed.overlaps(band) for band in (*(each.band for each in chosen), *site))


def _must_avoid(radio: Radio, other: Radio) -> bool:
    """Say whether a sector must keep off the carriers of another at its site."""
    one_deg, other_deg = radio.inputs.azimuth_deg, other.inputs.azimuth_deg
    turn_deg = 0 if one_deg is None or other_deg is None else abs(one_deg - other_deg)
    serves_alike = min(turn_deg, 360 - turn_deg) < _SAME_AIM_DEG
    return other is not radio and (serves_alike or radio.inputs.width_mhz < _PLANNED_BELOW_MHZ)


def _options(radio: Radio) -> list[Carrier]:
    """Every carrier that the sector could send, lowest first. Two rasters give it no number."""
    band, width_mhz = radio.inputs.band, radio.inputs.width_mhz
    numbers = defaultdict[float, list[int | None]](list)
    for channel in channels_in(radio.inputs.technology, band, width_mhz):
        numbers[channel.centre_mhz].append(channel.number)
    update = {"centres_mhz": tuple(numbers) or _in_step(radio), "bandwidth_mhz": width_mhz}
    return [
        each._replace(number=own[0] if len(own := numbers[each.centre_mhz]) == 1 else None)
        for each in carriers(radio.sector.model_copy(update=update))
    ]


def _in_step(radio: Radio) -> tuple[float, ...]:
    """Return the centres to try where no raster is known.

    They are in step with the radio's own carriers, or with the edge of its band.
    """
    band, width_mhz = radio.inputs.band, radio.inputs.width_mhz
    anchor_mhz = (radio.inputs.centres_mhz or (band.low_mhz + width_mhz / 2,))[0]
    count = int((band.high_mhz - band.low_mhz) / width_mhz)
    centres = (round(anchor_mhz + step * width_mhz, 6) for step in range(-count, count + 1))
    return tuple(centre for centre in centres if band.covers(Slot.at(centre, width_mhz).band))


def _widest_run(options: Sequence[Carrier], is_free: Bools) -> Band:
    pairs = zip(options, is_free, strict=True)
    runs = [[option for option, _ in run] for free, run in groupby(pairs, lambda p: p[1]) if free]
    widest = max(runs, key=len)
    return Band(widest[0].band.low_mhz, widest[-1].band.high_mhz)
