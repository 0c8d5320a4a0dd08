"""Do whatever the date calls for. A sweep can be repeated at any time, and misses nothing."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from datetime import date, timedelta

from bot.app import direct_mail
from bot.app.desk import Desk
from bot.app.logs import about, log
from bot.app.unit_of_work import UnitOfWork, reading, writing
from bot.procedure import Case, Context, Origin, Sweep, TimerKind, decide, replay, timers_of
from bot.procedure.deadlines.schedule import needs_the_mail
from bot.store import cases, inbox, key_values
from bot.store.database import StoreUnavailable
from bot.store.key_values import Key
from bot.worker.attempts import RETRY_AFTER, Attempts
from bot.worker.mail_evidence import MailLog, evidence_of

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


def sweep_awake(desk: Desk) -> None:
    """Run the due timers now, with no account of deaths."""
    with desk.database.read() as session:
        refs = cases.awake(session, desk.today())
    _sweep_cases(desk, refs, lambda: True, nullcontext)


def _sweep_cases(
    desk: Desk,
    refs: Sequence[str],
    carry_on: Callable[[], bool],
    guard: Callable[[str], AbstractContextManager[object]],
) -> None:
    mail_log = MailLog()
    for ref in refs:
        if not carry_on():
            return
        try:
            with guard(ref):
                _sweep_case(desk, ref, mail_log)
        except StoreUnavailable:
            raise
        except Exception as error:
            _report_fault(desk, ref, error)


def _sweep_case(desk: Desk, ref: str, mail_log: MailLog) -> None:
    """Decide outside the write lock, since the guard may have much mail to examine."""
    with reading(desk) as work:
        history = work.history(ref)
        case = replay(history)
        context = Context(desk.today(), desk.settings.policy, _read_through(work), mail=None)
        if needs_the_mail(case, context.today) or _has_answered_query(work, case, context):
            context = replace(context, mail=mail_log.since(work, case.opened_on))
        entries = decide(history, Sweep(), Origin(context.today), context)
        if not (entries or cases.is_stale(work.session, case)):
            return
    with writing(desk) as work:
        # No mail may come between the look and the lapse. If any has, the lapse waits a sweep.
        is_unchanged = cases.length_of_history(work.session, ref) == len(history)
        if is_unchanged and (context.mail is None or mail_log.is_current(work)):
            work.store(history, entries)
        else:
            context = replace(context, mail_read_through=_read_through(work), mail=None)
            work.apply(ref, Sweep(), context=context)


def _has_answered_query(work: UnitOfWork, case: Case, context: Context) -> bool:
    """Say whether a mail that staff were asked about has since been accounted for."""
    asked = {mail for each in case.consultations.values() for mail in each.queries}
    if not asked:
        return False
    context = replace(context, mail=evidence_of(work, asked))
    return any(t.kind is TimerKind.RECHECK_MAIL and t.is_due(context) for t in timers_of(case))


def _report_fault(desk: Desk, ref: str, error: Exception) -> None:
    """Alert staff once a day, for as long as the fault lasts."""
    key, today = f"{Key.SWEEP_FAULT_ON}:{ref}", desk.today().isoformat()
    with desk.database.write() as session:
        if key_values.get(session, key) != today:
            log.error("its deadlines could not be checked", exc_info=error, extra=about(ref))
            key_values.put(session, key, today)
            direct_mail.alert_staff(UnitOfWork(desk, session), "deadline-fault", f"{ref}: {error}")


def _read_through(work: UnitOfWork) -> date:
    """Return the last day whose mail has all been fetched and read."""
    read_at = key_values.get_time(work.session, Key.MAILBOX_READ_AT)
    if not read_at:
        return date.min
    return work.desk.day_of(
        min(read_at, inbox.earliest_unread(work.session) or read_at)
    ) - timedelta(1)
