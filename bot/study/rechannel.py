"""Other channels inside a sector's own band (5.6.2)."""

from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from bot.study.finding import Finding
from bot.study.radio import Radio
from bot.study.remedies import change_of
from bot.study.results import Change, Kind
from bot.study.spectrum import Plan, Slot
from config.bands import Band
from forms.channels import Carrier, carriers, channels_in
from propagation.arrays import Bools

# Narrower carriers than this are planned: a site uses each once, and not next to another.
_PLANNED_BELOW_MHZ = 1.0


def clashes(radio: Radio, options: Sequence[Carrier], findings: Iterable[Finding]) -> list[Bools]:
    """For each station that the radio is in conflict with, the options that would meet it."""
    down = np.array([option.band for option in options])
    up = np.array([Slot.at(o.mobile_mhz or 0, o.width_mhz).band for o in options])
    sent: list[tuple[Slot, ...]] = []  # what must not meet the carrier that the base sends
    received: list[tuple[Slot, ...]] = []
    for found in findings:
        on_grid = found.kind is Kind.CO_CHANNEL
        if found.victim.label == radio.label:
            (sent if on_grid else received).extend(each.channels.sends for each in found.culprits)
        elif any(each.label == radio.label for each in found.culprits):
            sent.append(found.victim.channels.serves if on_grid else found.victim.channels.listens)
    return [
        meets
        for edges, slots in ((down, sent), (up, received))
        if slots
        for meets in Plan(slots).shares(edges).T > 0
    ]


def rechannelled(
    radio: Radio, now: Sequence[Finding], anywhere: Sequence[Finding], site: list[Band]
) -> Change:
    """Move the carriers that are in conflict `now` to the nearest that are not so `anywhere`.

    `site` holds the carriers in use on its mast, and gains those that are chosen.
    """
    options = _options(radio)
    if not options:
        return change_of(radio)
    # A station that takes the whole band cannot be avoided, but the others still can.
    avoidable = [meets for meets in clashes(radio, options, [*now, *anywhere]) if not meets.all()]
    is_free = ~np.any(avoidable, axis=0) if avoidable else np.zeros(len(options), dtype=np.bool_)
    if not is_free.any():
        return change_of(radio)
    if not radio.channels.stated:
        return change_of(radio, band=_widest_run(options, is_free))
    return _moved(radio, now, [o for o, free in zip(options, is_free, strict=True) if free], site)


def _moved(radio: Radio, now: Sequence[Finding], free: list[Carrier], site: list[Band]) -> Change:
    present = carriers(radio.sector)
    must_move = np.any(
        [*clashes(radio, present, now), np.zeros(len(present), dtype=np.bool_)], axis=0
    )
    chosen = [each for each, moves in zip(present, must_move, strict=True) if not moves]
    for old in (each for each, moves in zip(present, must_move, strict=True) if moves):
        room = [option for option in free if _has_room(option, chosen, site)]
        if not room:
            return change_of(radio)
        chosen.append(min(room, key=lambda option: abs(option.centre_mhz - old.centre_mhz)))
    if not must_move.any():
        return change_of(radio)
    site.extend(each.band for each in chosen)
    numbers = {option.centre_mhz: option.number for option in _options(radio)}
    centres_mhz = tuple(sorted(each.centre_mhz for each in chosen))
    channels = tuple(n for centre in centres_mhz if (n := numbers.get(centre)) is not None)
    return change_of(
        radio,
        centres_mhz=centres_mhz,
        width_mhz=radio.inputs.width_mhz,
        channels=channels if len(channels) == len(centres_mhz) else (),
    )


def _has_room(option: Carrier, chosen: Sequence[Carrier], site: Sequence[Band]) -> bool:
    own = [each.band for each in chosen]
    if option.width_mhz >= _PLANNED_BELOW_MHZ:
        return not any(option.band.overlaps(band) for band in own)
    guarded = Slot.at(option.centre_mhz, 2 * option.width_mhz).band
    return not any(guarded.overlaps(band) for band in (*own, *site))


def _options(radio: Radio) -> list[Carrier]:
    """Every carrier that the sector could send, lowest first, with where it would then listen."""
    band, width_mhz = radio.inputs.band, radio.inputs.width_mhz
    numbers = {
        c.centre_mhz: c.number for c in channels_in(radio.inputs.technology, band, width_mhz)
    }
    if not numbers:
        # No raster is known, so keep in step with its own carriers, or with the band's edge.
        anchor_mhz = (radio.inputs.centres_mhz or (band.low_mhz + width_mhz / 2,))[0]
        count = int((band.high_mhz - band.low_mhz) / width_mhz)
        centres = (round(anchor_mhz + n * width_mhz, 6) for n in range(-count, count + 1))
        numbers = dict.fromkeys(c for c in centres if band.covers(Slot.at(c, width_mhz).band))
    every = radio.sector.model_copy(
        update={"centres_mhz": tuple(numbers), "bandwidth_mhz": width_mhz}
    )
    return [c._replace(number=numbers.get(c.centre_mhz)) for c in carriers(every)]


def _widest_run(options: Sequence[Carrier], is_free: Bools) -> Band:
    pairs = zip(options, is_free, strict=True)
    runs = [[option for option, _ in run] for free, run in groupby(pairs, lambda p: p[1]) if free]
    widest = max(runs, key=len)
    return Band(widest[0].band.low_mhz, widest[-1].band.high_mhz)
