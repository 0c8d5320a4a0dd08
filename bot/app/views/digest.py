"""Gather all that a digest is made from."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from bot import letters
from bot.app.unit_of_work import UnitOfWork
from bot.app.views.administration import waiting_correspondence
from bot.app.views.health import health, undelivered
from bot.app.views.mail import held_mail
from bot.app.views.search import Search, search_cases
from bot.letters.contents import Rendered, Week
from bot.letters.digest.calendar import write_calendar
from bot.letters.digest.selection import select
from bot.procedure import Summary
from bot.store import cases, inbox, key_values
from bot.store.key_values import Key


def digest_preview(work: UnitOfWork) -> Rendered:
    return letters.write_digest(work.desk.office, week(work))


def deadlines_calendar(work: UnitOfWork) -> bytes:
    """Write the running deadlines as a calendar to subscribe to."""
    desk = work.desk
    found = week(work, summaries=[each.summary for each in search_cases(work, Search())])
    renderer = letters.Renderer(desk.office, desk.settings.desk.language)
    return write_calendar(renderer, found, select(found).dues)


def week_start(work: UnitOfWork) -> datetime:
    """Return the moment since which the next digest reports."""
    keys = (Key.DIGEST_SENT_AT, Key.DIGEST_DUE_AT)
    moments = filter(None, (key_values.get_time(work.session, key) for key in keys))
    return next(moments, work.desk.now() - timedelta(weeks=1))


def week(
    work: UnitOfWork,
    since: datetime | None = None,
    letter: int | None = None,
    summaries: Sequence[Summary] | None = None,
) -> Week:
    """Gather a digest. `letter` is its own row in the outbox, which it does not count."""
    desk, session, since = work.desk, work.session, since or week_start(work)
    now = desk.now()
    return Week(
        now=now,
        since=desk.day_of(since),
        sequence=int(now.timestamp()) // 60,
        cases=cases.summaries(session) if summaries is None else summaries,
        tokens=cases.tokens(session),
        held=[held_mail(desk, row) for row in inbox.held(session)],
        undelivered=undelivered(work, since, letter),
        health=health(work, letter),
        correspondence=waiting_correspondence(work),
    )
