"""The weekly digest: once for each week's hour, however late the desk gets to it."""

from datetime import datetime, timedelta
from typing import get_args

from sqlmodel import Session

from bot import letters
from bot.app import direct_mail, health, held
from bot.app.desk import Desk
from bot.app.unit_of_work import UnitOfWork
from bot.letters.contents import Rendered, Week
from bot.store import cases, inbox, key_values
from bot.store.key_values import Key
from config.settings import Weekday

KIND = "digest"
_WEEK = timedelta(weeks=1)


def send_if_due(desk: Desk) -> None:
    hour = _latest_hour(desk)
    with desk.database.read() as session:
        last = key_values.get_time(session, Key.DIGEST_DUE_AT)
    if last == hour or (last and hour < last <= hour + _WEEK):
        return
    # A new desk owes no digest for a week that it did not see, nor does one whose clock was wrong.
    digest = preview(desk) if last and last < hour else None
    with desk.database.write() as session:
        if key_values.get_time(session, Key.DIGEST_DUE_AT) == last:
            key_values.put(session, Key.DIGEST_DUE_AT, hour)
            if digest:
                direct_mail.tell_staff(UnitOfWork(desk, session), KIND, digest)
                key_values.put(session, Key.DIGEST_SENT_AT, desk.now())


def send_extra(desk: Desk, digest: Rendered) -> None:
    """It does not stand in for the weekly one."""
    with desk.database.write() as session:
        direct_mail.tell_staff(UnitOfWork(desk, session), KIND, digest)


def preview(desk: Desk) -> Rendered:
    with desk.database.read() as session:
        week = _week(desk, session)
    return desk.jobs(letters.write_digest, desk.office, week)


def _latest_hour(desk: Desk) -> datetime:
    now, settings = desk.now(), desk.settings.digest
    days_ago = (now.weekday() - get_args(Weekday).index(settings.weekday)) % 7
    hour = datetime.combine(now.date() - timedelta(days_ago), settings.at, now.tzinfo)
    return hour if hour <= now else hour - _WEEK


def _week(desk: Desk, session: Session) -> Week:
    now = desk.now()
    since = key_values.get_time(session, Key.DIGEST_SENT_AT) or key_values.get_time(
        session, Key.DIGEST_DUE_AT
    )
    since = since or now - _WEEK
    return Week(
        now=now,
        since=desk.day_of(since),
        sequence=int(now.timestamp()) // 60,
        cases=cases.summaries(session),
        tokens=cases.tokens(session),
        held=[held.describe(desk, row) for row in inbox.held(session)],
        undelivered=health.undelivered(desk, session, since),
        health=health.health(desk, session),
    )
