"""Run the worker as a daemon. Each step has a thread, so that none waits for another's fault."""

import sys
import threading
from collections.abc import Callable
from datetime import UTC

from apscheduler.schedulers.background import BackgroundScheduler

from bot.app.desk import Desk
from bot.app.logs import log
from bot.mail import MailUnavailable
from bot.store.database import StoreUnavailable
from bot.worker.digest import queue_digest_if_due
from bot.worker.heartbeat import send_heartbeat
from bot.worker.rendering.step import warm_up
from bot.worker.staff_notices import notify_staff
from bot.worker.steps import Steps
from config.model import UserError
from config.retries import Backoff
from forms import jobs

SWEEP_SECONDS = 5
HEARTBEAT_SECONDS = 60

_GLANCE_SECONDS = 1.0  # commands run in other processes, and can only be noticed by looking
# After each query or socket read, a thread waits this long for one that is printing a PDF.
_SWITCH_SECONDS = 0.0005
_LONGEST_PAUSE_SECONDS = 60.0
_FAREWELL_SECONDS = 8.0


class Daemon:
    def __init__(self, desk: Desk, stop: threading.Event) -> None:
        self._desk, self._stop = desk, stop
        self._steps = Steps(desk)
        self._is_ours = threading.Event()  # while this worker holds the lease
        self._news = threading.Condition()
        self._is_watching = False

    def run(self) -> None:
        """Work until `stop` is set. What that cuts short is done again at the next start."""
        steps = self._steps
        sys.setswitchinterval(_SWITCH_SECONDS)
        threading.Thread(
            target=jobs.in_child_process, args=[jobs.load_parsers], daemon=True
        ).start()
        warm_up(self._desk)
        short = (self._watch_mailbox, steps.read_mail, steps.render, steps.delivery.send_next)
        threads = [self._start(step) for step in (*short, steps.overtake)]
        for step in (steps.study, steps.render_slow, steps.render_news):
            self._start(step)
        scheduler = self._schedule()
        self._keep_lease()
        scheduler.shutdown(wait=False)
        self._announce()
        for thread in threads:
            thread.join(_FAREWELL_SECONDS / len(threads))
        if not any(thread.is_alive() for thread in threads):
            steps.close()
        log.info("stopped")

    def _keep_lease(self) -> None:
        said = None
        while not self._stop.is_set():
            try:
                is_ours = self._steps.lease.hold()
                state = "working" if is_ours else "standing by: another worker is running this desk"
            except StoreUnavailable as error:
                is_ours, state = False, str(error)
            (self._is_ours.set if is_ours else self._is_ours.clear)()
            if state != said and (said or not is_ours):
                log.info("%s", state)
            said = state
            self._stop.wait(_GLANCE_SECONDS)

    def _schedule(self) -> BackgroundScheduler:
        """Start the periodic jobs. Deadlines are rows, so a late or missed tick harms nothing."""
        desk = self._desk
        scheduler = BackgroundScheduler(
            timezone=UTC, job_defaults={"coalesce": True, "misfire_grace_time": None}
        )
        for job, seconds in (
            (self._sweep, SWEEP_SECONDS),
            (lambda: queue_digest_if_due(desk), SWEEP_SECONDS),
            (lambda: send_heartbeat(desk), HEARTBEAT_SECONDS),
        ):
            scheduler.add_job(self._tick, "interval", [job, Backoff()], seconds=seconds)
        scheduler.start()
        return scheduler

    def _tick(self, job: Callable[[], object], backoff: Backoff) -> None:
        if self._may_work() and not backoff.is_waiting:
            _attempt(job, backoff)
            self._announce()

    def _sweep(self) -> None:
        self._steps.sweep(self._may_work)
        notify_staff(self._desk)

    def _watch_mailbox(self) -> bool:
        mailbox = self._steps.mailbox
        try:
            self._steps.fetch(self._carry_on)
            if not self._is_watching:
                log.info("watching %s", self._desk.settings.desk.address)
                self._is_watching = True
            mailbox.wait(self._desk.settings.mail.poll_seconds, self._stop)
        except MailUnavailable:
            self._is_watching = False
            raise
        return True

    def _carry_on(self) -> bool:
        self._announce()
        return self._may_work()

    def _may_work(self) -> bool:
        return self._is_ours.is_set() and not self._stop.is_set()

    def _announce(self) -> None:
        with self._news:
            self._news.notify_all()

    def _start(self, step: Callable[[], bool]) -> threading.Thread:
        thread = threading.Thread(target=self._repeat, args=[step], name=step.__name__, daemon=True)
        thread.start()
        return thread

    def _repeat(self, step: Callable[[], bool]) -> None:
        backoff = Backoff(longest=_LONGEST_PAUSE_SECONDS)
        while not self._stop.is_set():
            if self._may_work() and not backoff.is_waiting and _attempt(step, backoff):
                self._announce()
            else:
                with self._news:
                    self._news.wait(_GLANCE_SECONDS)


def _attempt(step: Callable[[], object], backoff: Backoff) -> bool:
    try:
        has_worked = bool(step())
    except UserError as error:
        pause = backoff.failed(error.retry_after if isinstance(error, MailUnavailable) else None)
        log.warning("%s Trying again in %.0f s.", error, pause)
    except Exception:
        log.exception("something failed; trying again in %.0f s", backoff.failed())
    else:
        backoff.succeeded()
        return has_worked
    return False
