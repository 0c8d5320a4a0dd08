"""The statements from which the register is laid out."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple

from sqlmodel import Session, col, func, insert, select
from sqlmodel.sql.expression import Select

from bot.procedure.register import Assignment, Register
from bot.store import key_values
from bot.store.tables import AssignmentRow
from config.rulebook import Rulebook
from forms.sites import Located

_MARGIN_DEG = 0.005  # about 500 m, as far as one statement reaches to displace another
_LEAST_KM_PER_DEGREE = 88  # east to west, at the southern end of the borders
_LARGE = 5000  # lines; more are not loaded at once where that can be helped

_counted: dict[tuple[object, ...], int] = {}


class Line(NamedTuple):
    """An assignment as it is stored, which takes far less memory."""

    is_ours: bool
    lat_deg: float
    lon_deg: float
    assignment: str


def state(session: Session, assignments: Sequence[Assignment], ref: str) -> None:
    """Replace what a case states. A case keeps its place in the order."""
    query = select(AssignmentRow).where(AssignmentRow.case_ref == ref)
    old = session.exec(query.order_by(col(AssignmentRow.id))).all()
    lines = [line_of(assignment) for assignment in assignments]
    if [line.assignment for line in lines] != [row.assignment for row in old]:
        statement = old[0].statement if old else key_values.count(session, "statement")
        for row in old:
            session.delete(row)
        _insert(session, lines, statement, ref)


def add_import(session: Session, lines: Sequence[Line]) -> None:
    _insert(session, lines, key_values.count(session, "statement"), None)


def line_of(assignment: Assignment) -> Line:
    sector, text = assignment.sector, assignment.model_dump_json(exclude_defaults=True)
    return Line(assignment.holder is None, sector.lat_deg, sector.lon_deg, text)


def register(
    session: Session,
    rules: Rulebook,
    *,
    ours: bool | None = None,
    around: Sequence[Located] = (),
    without_case: str | None = None,
    margin_deg: float = _MARGIN_DEG,
) -> Register:
    """Load the register: all of it, or only our side or theirs, and only around some places."""
    query = _of_side(ours)
    if around:
        query = query.where(
            col(AssignmentRow.lat_deg).between(
                *_span([each.lat_deg for each in around], margin_deg)
            ),
            col(AssignmentRow.lon_deg).between(
                *_span([each.lon_deg for each in around], margin_deg)
            ),
        )
    if without_case:
        query = query.where(col(AssignmentRow.case_ref).is_distinct_from(without_case))
    return _laid_out(session, query, rules)


def within_reach(
    session: Session,
    rules: Rulebook,
    request: Sequence[Located],
    *,
    ours: bool,
    without_case: str | None = None,
) -> Register:
    """Load one side for a study. Of a large register, it loads what the request can reach."""
    reach_km = rules.study.zone.neighbours_within_km + rules.study.co_channel.service_within_km
    load = partial(register, session, rules, ours=ours, without_case=without_case)
    if _lines(session, ours)[0] > _LARGE:
        near = load(around=request, margin_deg=reach_km / _LEAST_KM_PER_DEGREE)
        if any(near):
            return near
    return load()


def strips(
    session: Session, rules: Rulebook, *, ours: bool | None = None, more: Sequence[float] = ()
) -> Iterator[tuple[float, float, Register]]:
    """Load the register from south to north, a strip at a time, with each strip's latitudes.

    A strip's register reaches a little past them. `more` are latitudes to allow room for.
    """
    cuts = sorted([*session.exec(select(AssignmentRow.lat_deg)), *more])[_LARGE::_LARGE]
    for south, north in pairwise([-math.inf, *dict.fromkeys(cuts), math.inf]):
        span = max(south, -90) - _MARGIN_DEG, min(north, 90) + _MARGIN_DEG
        query = _of_side(ours).where(col(AssignmentRow.lat_deg).between(*span))
        yield south, north, _laid_out(session, query, rules)


def count_ours(session: Session, rules: Rulebook) -> int:
    """Count our sectors. The count of a large register is kept until its lines change."""
    lines = _lines(session, True)
    key = (session.get_bind(), *lines)
    if lines[0] <= _LARGE or key not in _counted:
        _counted.clear()
        _counted[key] = sum(
            south <= each.sector.lat_deg < north
            for south, north, strip in strips(session, rules, ours=True)
            for each in strip
        )
    return _counted[key]


def places(session: Session) -> list[tuple[float, float]]:
    """Return each latitude and longitude at which the register has or had a station."""
    query = select(AssignmentRow.lat_deg, AssignmentRow.lon_deg).distinct()
    return [(lat_deg, lon_deg) for lat_deg, lon_deg in session.exec(query)]


def _insert(session: Session, lines: Sequence[Line], statement: int, ref: str | None) -> None:
    for start in range(0, len(lines), _LARGE):
        part = lines[start : start + _LARGE]
        rows = [{"statement": statement, "case_ref": ref, **line._asdict()} for line in part]
        session.connection().execute(insert(AssignmentRow), rows)


def _lines(session: Session, ours: bool) -> tuple[int, int | None]:
    query = select(func.count(), func.max(AssignmentRow.id)).where(AssignmentRow.is_ours == ours)
    count, latest = session.exec(query).one()
    return count, latest


def _of_side(ours: bool | None) -> Select[int, str]:
    query = select(AssignmentRow.statement, AssignmentRow.assignment)
    return query if ours is None else query.where(AssignmentRow.is_ours == ours)


def _laid_out(session: Session, query: Select[int, str], rules: Rulebook) -> Register:
    rows = session.exec(query.order_by(col(AssignmentRow.statement), col(AssignmentRow.id)))
    statements = (
        [Assignment.model_validate_json(text) for _, text in group]
        for _, group in groupby(rows, key=lambda row: row[0])
    )
    return Register(statements, rules.stations.same_site_m)


def _span(degrees: Sequence[float], margin_deg: float) -> tuple[float, float]:
    return min(degrees) - margin_deg, max(degrees) + margin_deg
