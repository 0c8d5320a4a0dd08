"""Do whatever the date calls for. A sweep can be repeated at any time, and misses nothing."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from datetime import date, timedelta

from sqlmodel import Session

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork
from bot.procedure import Context, Sweep
from bot.store import cases, inbox, key_values
from bot.store.database import StoreUnavailable
from bot.store.key_values import Key
from bot.worker.attempts import RETRY_AFTER, Attempts
from config.operators import domain_of

_WHOLE_SWEEP = "sweep"


def sweep(desk: Desk, attempts: Attempts, carry_on: Callable[[], bool] = lambda: True) -> None:
    """Run the due timers of each case. One faulty case fails alone."""
    with desk.database.read() as session:
        refs = cases.awake(session, desk.today())
    if not refs:
        return
    # Counting deaths case by case costs two commits each, so that is done only after a death.
    if attempts.deaths(_WHOLE_SWEEP):
        tasks = {ref: f"sweep:{ref}" for ref in refs}
        _sweep_cases(desk, refs, carry_on, lambda ref: attempts.counting(tasks[ref], RETRY_AFTER))
        if not any(map(attempts.deaths, tasks.values())):
            attempts.forget(_WHOLE_SWEEP)
    else:
        with attempts.counting(_WHOLE_SWEEP):
            _sweep_cases(desk, refs, carry_on, nullcontext)


def _sweep_cases(
    desk: Desk,
    refs: Sequence[str],
    carry_on: Callable[[], bool],
    guard: Callable[[str], AbstractContextManager[object]],
) -> None:
    for ref in refs:
        if not carry_on():
            return
        try:
            with guard(ref):
                _sweep_case(desk, ref)
        except StoreUnavailable:
            raise
        except Exception as error:
            _report_fault(desk, ref, error)


def _sweep_case(desk: Desk, ref: str) -> None:
    # In the one transaction, so that no mail can come between the look and the lapse.
    with desk.database.write() as session:
        UnitOfWork(desk, session).apply(ref, Sweep(), context=_context(desk, session))


def _report_fault(desk: Desk, ref: str, error: Exception) -> None:
    """Alert staff once a day, for as long as the fault lasts."""
    key, today = f"{Key.SWEEP_FAULT_ON}:{ref}", desk.today().isoformat()
    with desk.database.write() as session:
        if key_values.get(session, key) != today:
            log.error("its deadlines could not be checked", exc_info=error, extra=about(ref))
            key_values.put(session, key, today)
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
