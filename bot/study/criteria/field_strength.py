"""The field of a sector on the border line and beyond, and agreements that limit it (4.4.2)."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from bot.study.criteria.finding import Finding, Search, Sides, Standing
from bot.study.radio.grid import Points
from bot.study.radio.levels import Levels, within_range
from bot.study.radio.sectors import Radio, original_of
from bot.study.radio.spectrum import Plan
from bot.study.results import USUAL_WIDTH_MHZ, Kind, LineField
from bot.study.zone import Frontiers
from config.countries import Country
from config.operators import company_key
from config.study import Agreement, StudyRules
from forms.sector import Action

_DBM_TO_DBUVM_AT_1_MHZ = 77.2  # into an isotropic antenna


class Highest(NamedTuple):
    level_dbm: float
    position_deg: tuple[float, float]


def agreement_between(one: Radio, other: Radio, rules: StudyRules) -> Agreement | None:
    """Return the agreement that covers two sectors on opposite sides, if there is one."""
    foreign = one if one.inputs.side == "theirs" else other
    technologies = {one.inputs.technology, other.inputs.technology}
    covering = (
        each
        for each in rules.agreements.values()
        if technologies.issubset(each.technologies)
        and company_key(each.operator) == foreign.operator
    )
    return next(covering, None)


def to_field_db(radio: Radio, reference_mhz: float, rules: StudyRules) -> float:
    """Return what turns a sector's level in dBm into dBµV/m in a reference width."""
    slot = radio.channels.sends[0]
    at_antenna_db = (
        _DBM_TO_DBUVM_AT_1_MHZ + 20 * math.log10(slot.centre_mhz) - rules.receiver.gain_dbi
    )
    return at_antenna_db - 10 * math.log10(slot.width_mhz / reference_mhz)


def usual_width_mhz(radio: Radio) -> float:
    return min(USUAL_WIDTH_MHZ, radio.channels.sends[0].width_mhz)


class FieldStrengths:
    def __init__(self, sides: Sides, levels: Levels, frontiers: Frontiers) -> None:
        self._sides, self._levels, self._frontiers = sides, levels, frontiers
        self._highest = lru_cache(None)(self._find_highest)
        self._covered = lru_cache(None)(self._find_covered)

    def test(self, request: Sequence[Radio], search: Search) -> Iterator[Finding]:
        """Test each sector that shares a frequency with the other side under an agreement."""
        if not self._levels.rules.agreements:
            return
        facing: dict[tuple[Radio, Country], Agreement] = {}
        complained_of = set[Radio]()
        for radio in request:
            others = self._covered(radio)
            terms = {(o.inputs.country, id(each)): each for o, each in others.items()}
            found = (self._judge(radio, country, each) for (country, _), each in terms.items())
            if worst := min(filter(None, found), key=lambda each: each.margin_db, default=None):
                yield worst
            near = within_range(list(others), [radio], self._levels.wanted.within_km)
            facing |= {(other, radio.inputs.country): others[other] for other in near}
            complained_of.update(near if radio.sector.action is Action.EXI else ())
        for (other, country), agreement in facing.items():
            is_wanted = search.is_report or other in complained_of
            if is_wanted and (finding := self._judge(other, country, agreement)):
                if other not in complained_of:
                    finding.standing, finding.before_db = Standing.EXISTING, finding.margin_db
                yield finding

    def on_the_line(self, radio: Radio, countries: set[Country]) -> Iterator[LineField]:
        rules = self._levels.rules
        agreed = list(self._covered(radio).values()) if rules.agreements else []
        width_mhz = agreed[0].bandwidth_mhz if agreed else usual_width_mhz(radio)
        for country in sorted(countries):
            if highest := self._highest(radio, country, 0):
                field_dbuvm = round(highest.level_dbm + to_field_db(radio, width_mhz, rules), 1)
                yield LineField(
                    station=radio.label,
                    country=country,
                    field_dbuvm=field_dbuvm,
                    bandwidth_mhz=width_mhz,
                )

    def _judge(self, radio: Radio, country: Country, agreement: Agreement) -> Finding | None:
        """Return the worse of the two lines, and of those the one that is the request's doing."""
        limits = [(0.0, agreement.line_dbuvm), (agreement.inner_km, agreement.inner_dbuvm)]
        found = [
            finding
            for km, limit_dbuvm in limits
            if km is not None and limit_dbuvm is not None
            if (finding := self._against(radio, country, agreement, km, limit_dbuvm))
        ]
        return min(found, key=lambda each: (not each.is_conflict, each.margin_db), default=None)

    def _against(
        self, radio: Radio, country: Country, agreement: Agreement, km: float, limit_dbuvm: float
    ) -> Finding | None:
        rules = self._levels.rules

        def field_dbuvm(sector: Radio | None) -> float | None:
            highest = self._highest(sector, country, km) if sector else None
            if not (sector and highest):
                return None
            return highest.level_dbm + to_field_db(sector, agreement.bandwidth_mhz, rules)

        highest, field = self._highest(radio, country, km), field_dbuvm(radio)
        if highest is None or field is None:
            return None
        original = original_of(radio, self._sides.replaced)
        before = field_dbuvm(original if original and _within(radio, original) else None)
        is_old = before is not None and field <= before + rules.modifications.tolerance_db
        return Finding(
            Kind.FIELD_STRENGTH,
            agreement.clause,
            radio,
            Standing.EXISTING if is_old else Standing.NEW,
            margin_db=limit_dbuvm - field,
            level_dbm=highest.level_dbm,
            before_db=None if before is None else limit_dbuvm - before,
            frequency_mhz=radio.channels.sends[0].centre_mhz,
            position_deg=highest.position_deg,
            details={"field_dbuvm": round(field, 1), "limit_dbuvm": limit_dbuvm, "inside_km": km},
            culprits=Counter([radio]),
        )

    def _find_highest(self, radio: Radio, country: Country, inside_km: float) -> Highest | None:
        line: Points | None = self._frontiers.line(radio.inputs, country, inside_km)
        if not line:
            return None
        level_dbm = self._levels.at(radio, line, self._levels.interfering)
        return Highest(float(level_dbm.max()), line.position(int(level_dbm.argmax())))

    def _find_covered(self, radio: Radio) -> dict[Radio, Agreement]:
        rules, register = self._levels.rules, self._sides.register
        meets = Plan([radio.channels.sends]).meets(Plan(r.channels.sends for r in register))[0]
        pairs = (
            (o, agreement_between(radio, o, rules))
            for o, m in zip(register, meets, strict=True)
            if m
        )
        return {other: agreement for other, agreement in pairs if agreement}


def _within(radio: Radio, original: Radio) -> bool:
    """Say whether a sector sends on no frequency that its original did not."""
    earlier = [slot.band for slot in original.channels.sends]
    return all(any(band.covers(slot.band) for band in earlier) for slot in radio.channels.sends)
