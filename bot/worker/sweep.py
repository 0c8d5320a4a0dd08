"""Do whatever the date calls for. A sweep can be repeated at any time, and misses nothing."""

from collections.abc import Callable
from datetime import date, timedelta

from sqlmodel import Session

from bot.app import direct_mail, held, review
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork
from bot.procedure import Context, Sweep
from bot.store import cases, inbox, key_values
from bot.store.database import StoreUnavailable
from bot.store.key_values import Key
from config.operators import domain_of


def sweep(desk: Desk, carry_on: Callable[[], bool] = lambda: True) -> None:
    with desk.database.read() as session:
        refs = cases.awake(session, desk.today())
    for ref in refs:
        if not carry_on():
            return
        try:
            _sweep_case(desk, ref)
        except StoreUnavailable:
            raise
        except Exception as error:
            _report_fault(desk, ref, error)


def tell_staff(desk: Desk) -> None:
    """Of what waits for them outside any case."""
    with desk.database.write() as session:
        work = UnitOfWork(desk, session)
        held.tell_staff(work)
        review.tell_staff(work)
        _watch_the_clock(work)


def _sweep_case(desk: Desk, ref: str) -> None:
    # In the one transaction, so that no mail can come between the look and the lapse.
    with desk.database.write() as session:
        UnitOfWork(desk, session).apply(ref, Sweep(), context=_context(desk, session))


def _report_fault(desk: Desk, ref: str, error: Exception) -> None:
    """Once a day, for as long as it lasts."""
    mark, today = f"{Key.SWEEP_FAULT_ON}:{ref}", desk.today().isoformat()
    with desk.database.write() as session:
        if key_values.get(session, mark) != today:
            log.error("its deadlines could not be checked", exc_info=error, extra=about(ref))
            key_values.put(session, mark, today)
            direct_mail.alert_staff(UnitOfWork(desk, session), "deadline-fault", f"{ref}: {error}")


def _context(desk: Desk, session: Session) -> Context:
    held_mail = {
        domain_of(sender): desk.day_of(moment) for sender, moment in inbox.held_senders(session)
    }
    return Context(desk.today(), desk.settings.policy, _read_through(desk, session), held_mail)


def _read_through(desk: Desk, session: Session) -> date | None:
    read_at = key_values.get_time(session, Key.MAILBOX_READ_AT)
    if not read_at:
        return None
    return desk.day_of(min(read_at, inbox.earliest_unread(session) or read_at)) - timedelta(1)


def _watch_the_clock(work: UnitOfWork) -> None:
    jump, was_in_doubt = work.desk.clock.jump, key_values.get(work.session, Key.CLOCK_DOUBT)
    if jump and not was_in_doubt:
        hours = f"{jump.total_seconds() / 3600:+.1f} h"
        log.error("the system clock jumped by %s; the desk keeps its own time for now", hours)
        key_values.put(work.session, Key.CLOCK_DOUBT, hours)
        direct_mail.alert_staff(work, "clock-jump", hours)
    elif was_in_doubt and not jump:
        key_values.put(work.session, Key.CLOCK_DOUBT, None)
