"""The statements from which the register is laid out."""

from collections.abc import Sequence
from itertools import groupby

from sqlmodel import Session, col, insert, select

from bot.procedure.register import Assignment, Register
from bot.store import key_values
from bot.store.tables import AssignmentRow
from config.rulebook import Rulebook
from forms.sector import Sector

_MARGIN_DEG = 0.002  # about 200 m


def state(session: Session, assignments: Sequence[Assignment], ref: str | None = None) -> None:
    """Add an import, or replace what a case states. A case keeps its place in the order."""
    query = (
        select(AssignmentRow).where(AssignmentRow.case_ref == ref).order_by(col(AssignmentRow.id))
    )
    old = session.exec(query).all() if ref else ()
    texts = [assignment.model_dump_json() for assignment in assignments]
    if texts == [row.assignment for row in old]:
        return
    statement = old[0].statement if old else key_values.count(session, "statement")
    for row in old:
        session.delete(row)
    rows = [
        {
            "statement": statement,
            "case_ref": ref,
            "is_ours": assignment.holder is None,
            "lat_deg": assignment.sector.lat_deg,
            "lon_deg": assignment.sector.lon_deg,
            "assignment": text,
        }
        for assignment, text in zip(assignments, texts, strict=True)
    ]
    if rows:
        session.exec(insert(AssignmentRow), params=rows)


def register(
    session: Session,
    rules: Rulebook,
    *,
    ours: bool | None = None,
    around: Sequence[Sector] = (),
    without_case: str | None = None,
) -> Register:
    """Load the register: all of it, or only our side or theirs, and only around some sectors."""
    query = select(AssignmentRow.statement, AssignmentRow.assignment)
    if ours is not None:
        query = query.where(AssignmentRow.is_ours == ours)
    if around:
        query = query.where(
            col(AssignmentRow.lat_deg).between(*_span([sector.lat_deg for sector in around])),
            col(AssignmentRow.lon_deg).between(*_span([sector.lon_deg for sector in around])),
        )
    if without_case:
        query = query.where(col(AssignmentRow.case_ref).is_distinct_from(without_case))
    rows = session.exec(query.order_by(col(AssignmentRow.statement), col(AssignmentRow.id)))
    statements = (
        [Assignment.model_validate_json(text) for _, text in group]
        for _, group in groupby(rows, key=lambda row: row[0])
    )
    return Register(statements, rules.stations.same_site_m)


def _span(degrees: Sequence[float]) -> tuple[float, float]:
    return min(degrees) - _MARGIN_DEG, max(degrees) + _MARGIN_DEG
