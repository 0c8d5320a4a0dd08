"""Compare an import with the register: what it adds, updates, leaves alone, or no longer has."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from bot.procedure.register import Assignment, Effect, Register, Status
from bot.procedure.sector_changes import is_same_station, radio_differences
from bot.procedure.submission import station_name
from forms.sector import Sector


class Fate(NamedTuple):
    result: str  # "added", "updated", or why it is skipped
    detail: str = ""
    is_stated: bool = True  # whether the import's statement must hold it
    status: Status | None = None  # that it keeps from the sector which it updates


class Comparison:
    """An import against one strip of the register."""

    def __init__(self, register: Register) -> None:
        self._register = register
        self.matched: dict[int, Assignment] = {}  # by identity, since two sectors can be alike
        self._by_site = defaultdict[tuple[object, ...], list[Assignment]](list)
        for each in register:
            self._by_site[each.holder, station_name(each.sector), each.sector.azimuth_deg].append(
                each
            )

    def fates(self, new: Sequence[Assignment]) -> list[Fate]:
        if not self._by_site:
            return [_fate(each, []) for each in new]
        twins = [self._take(self._twins_of(each)) for each in new]
        fates, endangered = [], set[int]()
        for each, twin in zip(new, twins, strict=True):
            displaced = [] if twin else self._register.displaced_by(each)
            olds = [old for old in displaced if id(old) not in self.matched]
            fate = _fate(each, olds) if not twin else _of_a_twin(twin)
            endangered.update(map(id, displaced) if fate.is_stated else ())
            self.matched |= {id(old): old for old in olds}
            fates.append(fate)
        # An unchanged sector that another row would displace is stated again beside it.
        return [
            fate._replace(is_stated=True) if id(twin) in endangered else fate
            for fate, twin in zip(fates, twins, strict=True)
        ]

    def _take(self, candidates: Iterable[Assignment]) -> Assignment | None:
        found = next((each for each in candidates if id(each) not in self.matched), None)
        self.matched |= {id(found): found} if found else {}
        return found

    def _twins_of(self, new: Assignment) -> Iterator[Assignment]:
        sector = new.sector
        for old in self._by_site.get((new.holder, station_name(sector), sector.azimuth_deg), ()):
            is_alike = is_same_station(old.sector, sector) and not radio_differences(
                old.sector, sector
            )
            says_no_more = new.source or old.sector == sector
            has_its_standing = not _states_a_status(new) or _standing(old) == _standing(new)
            if is_alike and says_no_more and has_its_standing and old.pattern == new.pattern:
                yield old


def _of_a_twin(twin: Assignment) -> Fate:
    return Fate("unchanged", twin.case or "", is_stated=False)


def _fate(new: Assignment, olds: Sequence[Assignment]) -> Fate:
    if new.effect is Effect.REMOVE:
        return Fate("updated" if olds else "not-registered", is_stated=bool(olds))
    if not olds:
        return Fate("added")
    old = olds[0]
    differing = radio_differences(old.sector, new.sector)
    if old.case and (new.source or not _states_a_status(new)):
        stated = {Sector.model_fields[name].alias for name in differing if differing[name]}
        symbols = ", ".join(sorted(map(str, stated - set(new.guessed))))
        return Fate("held-by-a-case", f"{old.case} {symbols}".strip(), is_stated=False)
    if not new.source or _states_a_status(new) or old.status is Status.NEVER_COORDINATED:
        return Fate("updated")
    # Less power needs no new coordination (4.1.2.2). Any other change may.
    is_weaker = differing.keys() == {"erp_dbw"} and differing["erp_dbw"] < old.sector.erp_dbw
    return (
        Fate("updated", status=old.status)
        if is_weaker
        else Fate("updated", f"{old.status} → {new.status}")
    )


def _states_a_status(assignment: Assignment) -> bool:
    return _standing(assignment) != (Status.NEVER_COORDINATED, True)


def _standing(assignment: Assignment) -> tuple[Status, bool]:
    return assignment.status, assignment.in_service
