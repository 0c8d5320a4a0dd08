"""The desk's work, as steps that each do one small thing, and one pass through all of them."""

import time
from collections.abc import Callable
from contextlib import closing

from bot import mail
from bot.app.desk import Desk
from bot.app.logs import log
from bot.mail import MailUnavailable
from bot.store import outbox
from bot.store.lease import Lease
from bot.worker.attempts import Attempts
from bot.worker.delivery import Delivery
from bot.worker.digest import queue_digest_if_due
from bot.worker.fetching import fetch_mail
from bot.worker.heartbeat import send_heartbeat
from bot.worker.intake.older_mail import index_next
from bot.worker.intake.step import read_next
from bot.worker.rendering.step import Rendering
from bot.worker.staff_notices import notify_staff
from bot.worker.studies.step import study_next
from bot.worker.sweep import sweep
from config.model import UserError

_PATIENCE_SECONDS = 20
_GLANCE_SECONDS = 0.2
_LONG_QUEUE = 4


class Steps:
    """The steps of one worker. Most return whether they found anything to do."""

    def __init__(self, desk: Desk, *, tries_again: bool = True) -> None:
        settings, folder = desk.settings, desk.folder
        self.desk, self._attempts = desk, Attempts(desk)
        self.mailbox = mail.open_mailbox(
            folder, settings.mail, settings.imap, settings.oauth, settings.desk.zone
        )
        sender, self._spare_sender = (
            mail.open_sender(folder, settings.mail, settings.smtp, settings.oauth) for _ in range(2)
        )
        self.delivery = Delivery(desk, self._attempts, sender, tries_again=tries_again)
        self.render = Rendering(desk, self._attempts, "quick").render_next
        self.render_slow = Rendering(desk, self._attempts, "slow").render_next
        self.render_news = Rendering(desk, self._attempts, "news").render_next
        self.lease = Lease(desk.database)

    def fetch(self, carry_on: Callable[[], bool] = lambda: True) -> None:
        fetch_mail(self.desk, self._attempts, self.mailbox, carry_on)

    def read_mail(self) -> bool:
        """Read one new mail, or failing that index one from before an upgrade."""
        return read_next(self.desk, self._attempts) or index_next(self.desk, self._attempts)

    def sweep(self, carry_on: Callable[[], bool] = lambda: True) -> None:
        sweep(self.desk, self._attempts, carry_on)

    def study(self) -> bool:
        """Study one form, unless acknowledgements queue up: they get the whole machine."""
        with self.desk.database.read() as session:
            is_busy = outbox.acknowledgements_to_write(session, up_to=_LONG_QUEUE) == _LONG_QUEUE
        return not is_busy and study_next(self.desk, self._attempts)

    def overtake(self) -> bool:
        return self.delivery.overtake(self._spare_sender)

    def close(self) -> None:
        self.mailbox.close()
        self.delivery.sender.close()
        self._spare_sender.close()
        self.lease.release()


def run_once(desk: Desk) -> list[MailUnavailable]:
    """Read mail, do all that is due, and send. A mail server that is away stops only its part."""
    steps = Steps(desk, tries_again=False)
    faults: dict[str, MailUnavailable] = {}

    def send() -> bool:
        if "sending" not in faults:
            time.sleep(steps.delivery.sender.seconds_until_ready())
            try:
                return steps.delivery.send_next()
            except MailUnavailable as fault:
                faults["sending"] = fault
        return False

    way_out = (send, steps.render, steps.render_slow)
    with closing(steps):
        _take_lease(steps.lease)
        try:
            steps.fetch()
        except MailUnavailable as fault:
            faults["reading"] = fault
        _drain(steps.read_mail)
        _drain(*way_out, steps.study)
        steps.sweep()
        _drain(*way_out, steps.render_news)
        for report in (notify_staff, queue_digest_if_due):
            report(desk)
            _drain(*way_out, steps.render_news)
        send_heartbeat(desk)
    return [*faults.values(), *filter(None, [steps.delivery.held_up])]


def _drain(*steps: Callable[[], bool]) -> None:
    """Run the steps until none has work, each only when those before it have none."""
    while any(step() for step in steps):
        pass


def _take_lease(lease: Lease) -> None:
    give_up = time.monotonic() + _PATIENCE_SECONDS
    if not lease.hold():
        log.info("another worker is running this desk; waiting for it")
    while not lease.hold():
        if time.monotonic() > give_up:
            raise UserError(
                "Another `coordbot run` is working on this desk, and does all that is due."
            )
        time.sleep(_GLANCE_SECONDS)
