"""Queue the weekly digest: once for each week's hour, however late the desk gets to it."""

from datetime import datetime, timedelta
from typing import get_args

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.unit_of_work import writing
from bot.app.views.digest import week_start
from bot.store import key_values
from bot.store.key_values import Key
from config.settings import Weekday

_WEEK = timedelta(weeks=1)


def queue_digest_if_due(desk: Desk) -> None:
    hour = _latest_hour(desk)
    with writing(desk) as work:
        last = key_values.get_time(work.session, Key.DIGEST_DUE_AT)
        if last and hour <= last <= hour + _WEEK:
            return
        # A new desk owes none for a week that it did not see, nor does one whose clock was wrong.
        if last and last < hour:
            direct_mail.tell_staff(work, direct_mail.Digest(since=week_start(work)))
            key_values.put(work.session, Key.DIGEST_SENT_AT, desk.now())
        key_values.put(work.session, Key.DIGEST_DUE_AT, hour)


def _latest_hour(desk: Desk) -> datetime:
    now, settings = desk.now(), desk.settings.digest
    days_ago = (now.weekday() - get_args(Weekday).index(settings.weekday)) % 7
    hour = datetime.combine(now.date() - timedelta(days_ago), settings.at, now.tzinfo)
    return hour if hour <= now else hour - _WEEK
