"""What a fixed receiver admits: in its own channel, beside it, and anywhere in its band."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bot.study.radio.sectors import Radio
from bot.study.radio.spectrum import Plan, Slot, uplink_bands
from bot.study.results import Kind
from config.study import StudyRules
from forms.sector import Technology
from propagation.arrays import Bools, Floats


class Criterion(NamedTuple):
    kind: Kind
    clause: str
    limit_dbm: float


class Table(NamedTuple):
    """One test of some receivers against some transmitters."""

    criteria: Sequence[Criterion]  # by receiver
    channels: Floats
    users: Bools  # by channel and receiver
    shares: Floats  # by channel and transmitter: how many carriers' worth of power count


def own_channel(victim: Radio, rules: StudyRules) -> Criterion:
    if victim.inputs.technology is Technology.P2P:
        stated_dbm = victim.sector.link_limit_dbm
        limit_dbm = rules.link.dbm if stated_dbm is None else stated_dbm
        return Criterion(Kind.LINK, rules.link.clause, limit_dbm)
    if rule := rules.fixed_access.get(victim.inputs.technology):
        return Criterion(Kind.FIXED_ACCESS, rule.clause, rule.dbm)
    return Criterion(Kind.BASE_TO_BASE, rules.base_to_base.clause, rules.base_to_base.dbm)


def is_cellular(radio: Radio, rules: StudyRules) -> bool:
    return own_channel(radio, rules).kind is Kind.BASE_TO_BASE


def time_pct(victim: Radio, rules: StudyRules) -> float:
    is_link = victim.inputs.technology is Technology.P2P
    return rules.fixed_paths.link_time_pct if is_link else rules.fixed_paths.time_pct


class Limits:
    """The tests of some receivers."""

    def __init__(self, victims: Sequence[Radio], rules: StudyRules) -> None:
        self._victims, self._rules = victims, rules
        self._own = [own_channel(victim, rules) for victim in victims]
        self._listens = Plan(_measured_in(victim, rules) for victim in victims)

    def tables(self, sends: Plan) -> Iterator[Table]:
        rules, listens = self._rules, self._listens
        channels = listens.channels_under(sends)
        yield Table(self._own, channels, listens.users(channels), sends.shares(channels))
        rule, (ranges, users) = rules.adjacent_channel, self._ranges
        beside = [Criterion(Kind.ADJACENT_CHANNEL, rule.clause, own.limit_dbm) for own in self._own]
        shares = sends.beside(ranges, rule.within_mhz) * 10 ** (-rule.rejection_db / 10)
        yield Table(beside, ranges, users, shares)
        bands, users = self._bands
        blocking = Criterion(Kind.BLOCKING, rules.blocking.clause, rules.blocking.dbm)
        yield Table([blocking] * len(self._own), bands, users, sends.shares(bands))

    def meeting(self, sends: Plan) -> tuple[Bools, Bools]:
        """Say which receivers, and which transmitters, any test brings together."""
        receivers, transmitters = [], []
        for table in self.tables(sends):
            receivers.append(table.users[table.shares.any(axis=1)].any(axis=0))
            transmitters.append(table.shares[table.users.any(axis=1)].any(axis=0))
        return np.any(receivers, axis=0), np.any(transmitters, axis=0)

    @cached_property
    def _ranges(self) -> tuple[Floats, Bools]:
        return self._listens.ranges()

    @cached_property
    def _bands(self) -> tuple[Floats, Bools]:
        known: dict[object, tuple[Slot, ...]] = {}
        for victim in self._victims:
            if (key := (victim.inputs.band, victim.channels)) not in known:
                known[key] = uplink_bands(victim.sector, victim.channels)
        bands, users = Plan(known[v.inputs.band, v.channels] for v in self._victims).ranges()
        return bands, users & [own.kind is Kind.BASE_TO_BASE for own in self._own]


def _measured_in(victim: Radio, rules: StudyRules) -> tuple[Slot, ...]:
    rule, listens = rules.fixed_access.get(victim.inputs.technology), victim.channels.listens
    return tuple(slot.resized(rule.bandwidth_mhz) for slot in listens) if rule else listens
