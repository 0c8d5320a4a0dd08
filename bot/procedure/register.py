"""The register of stations, which follows the cases.

Each import and each case states some assignments, and the register is those statements laid over
each other in order. So a case that is withdrawn, corrected or expires uncovers what was there.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import product
from typing import NamedTuple

from bot.procedure.case import Case, Version
from bot.procedure.sector_changes import radio_differences
from bot.procedure.submission import station_name
from bot.procedure.terms import Outcome
from config.model import Frozen
from forms.channels import carriers
from forms.sector import Action, Sector
from forms.sites import same_site

_SQUARE_DEG = 0.005  # stations are looked up in squares of about 500 m
_MOVED_M = 450  # a station that keeps its name may move so far and still be the same


class Status(StrEnum):
    """How far an assignment has been coordinated (4.7.1.1 to 4.7.1.4)."""

    RATIFIED = "ratified"
    AGREED = "agreed"
    IN_PROCESS = "in-process"
    NEVER_COORDINATED = "never-coordinated"


class Effect(StrEnum):
    ADD = "add"  # takes the place only of the same antenna on the same channels
    PLAN = "plan"  # a modification, which stands beside the original until it is on the air
    MODIFY = "modify"
    NOTIFY = "notify"  # a modification that keeps the original's status
    IMPORT = "import"  # takes the place of the same antenna, unless on other carriers
    REMOVE = "remove"


class Assignment(Frozen):
    """A sector in the register."""

    holder: str | None  # the foreign operator's name; None for our own
    sector: Sector
    pattern: str | None = None  # SHA-256 of its antenna file
    status: Status = Status.NEVER_COORDINATED
    in_service: bool = True
    case: str | None = None
    effect: Effect = Effect.IMPORT
    source: str | None = None  # the kind of table that it was imported from, and its region
    guessed: tuple[str, ...] = ()  # the symbols of values that the table lacked

    @property
    def as_stated(self) -> Sector:
        """Its sector without the guesses. The band stays, since a sector must have one."""
        fields = Sector.model_fields.items()
        blanks = {
            name: None for name, f in fields if f.alias in self.guessed and not f.is_required()
        }
        return self.sector.model_copy(update=blanks)

    @property
    def counts(self) -> bool:
        """Whether it is part of how things stand: in service, or coordinated."""
        return self.in_service or self.status in (Status.RATIFIED, Status.AGREED)

    @property
    def is_certain(self) -> bool:
        """Whether a change can be measured against it.

        Guesses err high, and a complaint is only its sender's word, so either would hide a rise.
        A table that gives one tilt is taken to give the whole.
        """
        is_claimed = self.holder and self.case and self.sector.action is Action.EXI
        return not is_claimed and self.guessed in ((), ("TE",), ("TM",))


class Network(NamedTuple):
    """What the register knows of a requester, without the twins of what it adds."""

    staying: list[Assignment]
    replaced: list[Assignment]  # what its request modifies or suppresses


def assignments_of(case: Case) -> list[Assignment]:
    """Return what a case states: its coordinated stations, and the rest of its form."""
    standing, coordinated = case.standing, case.coordinated_stations
    done = set(case.unchanged(coordinated, standing))
    is_dropped = case.outcome in (Outcome.WITHDRAWN, Outcome.REJECTED, Outcome.DISMISSED)
    found = [
        _assignment(case, version, sector, is_coordinated=True)
        for name, agreed in coordinated.items()
        if name not in done
        for version in [case.version(agreed.version)]
        for sector in version.stations[name]
    ]
    found += [
        _assignment(case, standing, sector, is_coordinated=station_name(sector) in done)
        for sector in standing.sectors
        if station_name(sector) in done or not (is_dropped or case.is_held)
    ]
    return list(filter(None, found))


def _assignment(
    case: Case, version: Version, sector: Sector, *, is_coordinated: bool
) -> Assignment | None:
    is_notice = case.outcome is Outcome.NOTIFIED or sector.action is Action.EXI
    in_service = is_notice or station_name(sector) in case.in_service
    if sector.action is Action.SUP:
        # A station stays protected while its suppression may yet be taken back.
        effect = Effect.REMOVE if case.outcome or is_coordinated else None
    elif is_notice:
        effect = Effect.NOTIFY
    elif is_coordinated and case.has_expired(station_name(sector)) and not in_service:
        effect = None
    elif sector.action is Action.MOD:
        effect = Effect.MODIFY if in_service else Effect.PLAN
    else:
        effect = Effect.ADD
    if effect is None:
        return None
    pattern = version.submission.pattern_of(sector)
    return Assignment(
        holder=case.requester.party if case.is_incoming else None,
        sector=sector,
        pattern=pattern.sha256 if pattern else None,
        status=Status.NEVER_COORDINATED if is_notice else _status(case, is_coordinated),
        in_service=in_service,
        case=case.ref,
        effect=effect,
    )


def _status(case: Case, is_coordinated: bool) -> Status:
    if is_coordinated:
        return Status.RATIFIED if case.ratified_on else Status.AGREED
    return Status.NEVER_COORDINATED if case.outcome else Status.IN_PROCESS


class Register:
    def __init__(self, statements: Iterable[Sequence[Assignment]], same_site_m: float) -> None:
        self._same_site_m = same_site_m
        self._squares: dict[tuple[str | None, tuple[int, int]], list[Assignment]] = defaultdict(
            list
        )
        for statement in statements:
            # A statement displaces only what was there before it, never a part of itself.
            kept = [self._displace(assignment) for assignment in statement]
            for assignment in filter(None, kept):
                self._square(assignment.holder, assignment.sector).append(assignment)

    def __iter__(self) -> Iterator[Assignment]:
        return (assignment for square in self._squares.values() for assignment in square)

    def is_established(self, holder: str | None, sectors: Sequence[Sector]) -> bool:
        """Say whether every station is in service, and was coordinated before (4.4.7)."""
        coordinated = (Status.RATIFIED, Status.AGREED)
        return bool(sectors) and all(
            any(held.in_service and held.status in coordinated for held in self._at(holder, sector))
            for sector in sectors
        )

    def originals(self, holder: str | None, sector: Sector) -> list[Assignment]:
        """What a MOD or SUP refers to, the likeliest first. A mere request is no original."""
        found = [
            held
            for held in self._around(holder, sector)
            if held.sector.band.overlaps(sector.band) and self._may_become(held.sector, sector)
            if held.in_service or held.status is not Status.IN_PROCESS
        ]
        return sorted(found, key=lambda held: _unlikeness(held, sector))

    def network(self, holder: str | None, request: Sequence[Sector]) -> Network:
        """Return an operator's stations that are in service or coordinated, beside its request."""
        taken: dict[int, Assignment] = {}  # by identity, since two sectors can be alike
        replaced: list[Assignment] = []
        for sector in request:
            if sector.action is Action.MOD:
                found = [each for each in self.originals(holder, sector) if id(each) not in taken][
                    :1
                ]
            else:
                effect = Effect.REMOVE if sector.action is Action.SUP else Effect.IMPORT
                found = self.displaced_by(Assignment(holder=holder, sector=sector, effect=effect))
            if sector.action in (Action.MOD, Action.SUP):
                known = (each for each in found if each.counts and each.is_certain)
                replaced += [each for each in known if id(each) not in taken]
            taken |= {id(each): each for each in found}
        others = (each for each in self if each.holder == holder and id(each) not in taken)
        return Network([each for each in others if each.counts], replaced)

    def _displace(self, new: Assignment) -> Assignment | None:
        """Take out what `new` stands in for, and return what to put in."""
        displaced = self.displaced_by(new)
        for old in displaced:
            square = self._square(old.holder, old.sector)
            square[:] = [each for each in square if each is not old]
        if new.effect is Effect.REMOVE:
            return None
        inherited: dict[str, object] = {}
        if displaced and new.effect is Effect.NOTIFY:
            old = displaced[0]
            inherited = {"status": old.status, "in_service": old.in_service}
            if new.sector.action is Action.EXI and not radio_differences(old.sector, new.sector):
                inherited["sector"] = new.sector.model_copy(update={"action": old.sector.action})
        elif displaced and new.effect is Effect.ADD:
            inherited = {"in_service": new.in_service or displaced[0].in_service}
        return new.model_copy(update=inherited) if inherited else new

    def displaced_by(self, new: Assignment) -> list[Assignment]:
        """Return what an assignment would take the place of."""
        sector = new.sector
        if new.effect is Effect.PLAN:
            return []
        if new.effect in (Effect.MODIFY, Effect.NOTIFY):
            return self.originals(new.holder, sector)[:1]
        held = [
            old for old in self._in_band(new.holder, sector) if _same_antenna(old.sector, sector)
        ]
        if new.effect is Effect.REMOVE:
            return [old for old in held if not _is_another_carrier(old.sector, sector)]
        held.sort(key=lambda old: old.sector.name != sector.name)
        same = [old for old in held if _channels(old.sector) == _channels(sector)]
        if new.effect is Effect.IMPORT:
            same += [old for old in held if not _is_another_carrier(old.sector, sector)]
        return same[:1]

    def _in_band(self, holder: str | None, sector: Sector) -> list[Assignment]:
        return [held for held in self._at(holder, sector) if held.sector.band.overlaps(sector.band)]

    def _may_become(self, old: Sector, new: Sector) -> bool:
        is_namesake = new.name and new.name == old.name
        return same_site(old, new, max(self._same_site_m, _MOVED_M if is_namesake else 0))

    def _at(self, holder: str | None, sector: Sector) -> list[Assignment]:
        near = self._around(holder, sector)
        return [held for held in near if same_site(held.sector, sector, self._same_site_m)]

    def _around(self, holder: str | None, sector: Sector) -> Iterator[Assignment]:
        row, column = _square_of(sector)
        around = product((row - 1, row, row + 1), (column - 1, column, column + 1))
        return (held for square in around for held in self._squares.get((holder, square), ()))

    def _square(self, holder: str | None, sector: Sector) -> list[Assignment]:
        return self._squares[holder, _square_of(sector)]


def _square_of(sector: Sector) -> tuple[int, int]:
    return round(sector.lat_deg / _SQUARE_DEG), round(sector.lon_deg / _SQUARE_DEG)


def _same_antenna(old: Sector, new: Sector) -> bool:
    """Say whether `new` names the antenna of `old`.

    A SUP that gives no azimuth or technology means all of them.
    """
    return new.azimuth_deg in (None, old.azimuth_deg) and new.technology in (None, old.technology)


def _channels(sector: Sector) -> tuple[object, ...]:
    numbers = (sector.control_channels, sector.voice_channels, sector.carrier_numbers)
    return (sector.band, sector.centres_mhz, *numbers)


def _is_another_carrier(old: Sector, new: Sector) -> bool:
    """Say whether both state their carriers, and have no frequency in common."""
    olds, news = carriers(old), carriers(new)
    return bool(olds and news) and not any(a.band.overlaps(b.band) for a in olds for b in news)


def _unlikeness(held: Assignment, sector: Sector) -> tuple[bool, float, bool, bool, bool]:
    turn = abs((held.sector.azimuth_deg or 0) - (sector.azimuth_deg or 0)) % 360
    return (
        held.sector.technology != sector.technology,
        min(turn, 360 - turn),
        _is_another_carrier(held.sector, sector),
        not held.in_service,
        held.sector.name != sector.name,
    )
