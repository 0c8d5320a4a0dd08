"""Histories, and the columns by which a case is found."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime

from sqlalchemy import literal
from sqlmodel import Session, col, func, select

from bot.procedure import Case, Entry, Summary, next_timer, summarise
from bot.procedure.matching import Place, places
from bot.procedure.terms import Direction
from bot.store.tables import CaseRow, EntryRow, PartyRow

_MARGIN_DEG = 0.001  # about 100 m


def history(session: Session, ref: str) -> list[Entry]:
    query = select(EntryRow.entry).where(EntryRow.case_ref == ref).order_by(col(EntryRow.number))
    return [Entry.model_validate_json(text) for text in session.exec(query)]


def append(session: Session, case: Case, entries: Sequence[Entry], now: datetime) -> None:
    """Store new entries, and update the case's row.

    `case` is where the history stands with `entries` in it.
    """
    row = session.get(CaseRow, case.ref) or CaseRow(ref=case.ref, direction=case.direction)
    row.is_open, row.wake_on = case.outcome is None, next_timer(case)
    row.study_is_due = case.study_is_due or case.proposal_to_study is not None
    row.summary = summarise(case).model_dump_json()
    row.south, row.north, row.west, row.east = _bounds(list(places(case.standing.submission)))
    session.add(row)
    session.flush()
    for name, consultation in case.consultations.items():
        session.merge(PartyRow(case_ref=case.ref, name=name, their_ref=consultation.their_ref))
    session.add_all(
        EntryRow(
            case_ref=case.ref, number=entry.number, recorded_at=now, entry=entry.model_dump_json()
        )
        for entry in entries
    )


def is_stale(session: Session, case: Case) -> bool:
    """Say whether a case's row has another next day than its timers, as after an upgrade."""
    return session.get_one(CaseRow, case.ref).wake_on != next_timer(case)


def length_of_history(session: Session, ref: str) -> int:
    return session.exec(select(func.count()).where(EntryRow.case_ref == ref)).one()


def summaries(
    session: Session, party: str | None = None, *, only_open: bool = False
) -> list[Summary]:
    query = select(CaseRow.summary).order_by(col(CaseRow.ref))
    if only_open:
        query = query.where(col(CaseRow.is_open))
    if party:
        query = query.join(PartyRow).where(PartyRow.name == party)
    return [Summary.model_validate_json(text) for text in session.exec(query)]


def summary_texts(session: Session) -> Sequence[str]:
    """Return every case's summary as it is stored, the latest case first."""
    query = select(CaseRow.summary).order_by(col(CaseRow.ref).desc())
    return session.connection().execute(query).scalars().all()


def due_for_study(session: Session) -> set[str]:
    return set(session.exec(select(CaseRow.ref).where(col(CaseRow.study_is_due))))


def tokens(session: Session) -> dict[str, str]:
    return dict(session.exec(select(CaseRow.ref, CaseRow.token)).all())


def with_token(session: Session, token: str) -> CaseRow | None:
    return session.exec(select(CaseRow).where(CaseRow.token == token)).first()


def awake(session: Session, today: date) -> Sequence[str]:
    query = select(CaseRow.ref).where(col(CaseRow.wake_on) <= today)
    return session.exec(query.order_by(col(CaseRow.wake_on), col(CaseRow.ref))).all()


def next_to_study(session: Session) -> CaseRow | None:
    query = select(CaseRow).where(col(CaseRow.study_is_due))
    return session.exec(
        query.order_by(col(CaseRow.wake_on).nulls_first(), col(CaseRow.ref)).limit(1)
    ).first()


def parties(session: Session, ref: str) -> Sequence[str]:
    return session.exec(select(PartyRow.name).where(PartyRow.case_ref == ref)).all()


def by_their_ref(session: Session, names: Iterable[str], text: str) -> list[PartyRow]:
    """Cases of these operators whose own reference stands whole in `text`, newest first."""
    is_in_text = literal(text.upper()).contains(func.upper(PartyRow.their_ref))
    query = select(PartyRow).where(col(PartyRow.name).in_(list(names)), is_in_text)
    rows = session.exec(query.order_by(col(PartyRow.case_ref).desc()))
    return [
        row
        for row in rows
        if re.search(rf"(?i)(?<![\w/-]){re.escape(row.their_ref or '')}(?![\w/-])", text)
    ]


def near(session: Session, requester: str | None, sites: Sequence[Place]) -> Sequence[CaseRow]:
    """The cases of one requester, or our own, that a form for these sites could belong to."""
    query = select(CaseRow).order_by(col(CaseRow.ref).desc())
    if requester:
        query = query.join(PartyRow).where(PartyRow.name == requester)
    query = query.where(
        CaseRow.direction == (Direction.INCOMING if requester else Direction.OUTGOING)
    )
    south, north, west, east = _bounds(sites)
    if south is None or north is None or west is None or east is None:
        return session.exec(query.where(col(CaseRow.south).is_(None))).all()
    overlaps = (
        col(CaseRow.south) <= north,
        col(CaseRow.north) >= south,
        col(CaseRow.west) <= east,
        col(CaseRow.east) >= west,
    )
    return session.exec(query.where(*overlaps)).all()


def _bounds(
    sites: Sequence[Place],
) -> tuple[float, float, float, float] | tuple[None, None, None, None]:
    if not sites:
        return None, None, None, None
    lats, lons = [site.lat_deg for site in sites], [site.lon_deg for site in sites]
    margin = _MARGIN_DEG
    return min(lats) - margin, max(lats) + margin, min(lons) - margin, max(lons) + margin
