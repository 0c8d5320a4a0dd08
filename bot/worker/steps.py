"""The desk's work, as steps that each do one small thing, and one pass through all of them."""

import time
from collections.abc import Callable
from contextlib import closing

from bot import mail
from bot.app import digest, health
from bot.app.desk import Desk
from bot.app.logs import log
from bot.mail import MailUnavailable
from bot.store import outbox
from bot.store.lease import Lease
from bot.worker import fetching, intake, studies, sweep
from bot.worker.delivery import Delivery
from bot.worker.rendering import Rendering
from config.model import UserError

_PATIENCE_SECONDS = 20
_GLANCE_SECONDS = 0.2
_SHORT_QUEUE = 3


class Steps:
    """A step returns whether it found anything to do."""

    def __init__(self, desk: Desk) -> None:
        settings, folder = desk.settings, desk.folder
        self.desk = desk
        self.mailbox = mail.open_mailbox(
            folder, settings.mail, settings.imap, settings.oauth, settings.desk.zone
        )
        self.delivery = Delivery(
            desk, mail.open_sender(folder, settings.mail, settings.smtp, settings.oauth)
        )
        self.write_letter = Rendering(desk, has_study=False).write_next
        self.write_letter_with_study = Rendering(desk, has_study=True).write_next
        self.lease = Lease(desk.database)

    def read_mail(self) -> bool:
        return intake.read_next(self.desk)

    def study(self) -> bool:
        """While acknowledgements queue up, they get the whole machine."""
        with self.desk.database.read() as session:
            is_busy = outbox.acknowledgements_to_write(session) > _SHORT_QUEUE
        return not is_busy and studies.study_next(self.desk)

    def close(self) -> None:
        self.mailbox.close()
        self.delivery.sender.close()
        self.lease.release()


def run_once(desk: Desk) -> list[MailUnavailable]:
    """Read mail, do all that is due, and send. A mail server that is away stops only its part."""
    steps = Steps(desk)
    faults: dict[str, MailUnavailable] = {}

    def send() -> bool:
        if "sending" not in faults:
            time.sleep(steps.delivery.sender.seconds_until_ready())
            try:
                return steps.delivery.send_next()
            except MailUnavailable as fault:
                faults["sending"] = fault
        return False

    posting = (send, steps.write_letter, steps.write_letter_with_study)
    with closing(steps):
        _take_lease(steps.lease)
        try:
            fetching.collect(desk, steps.mailbox)
        except MailUnavailable as fault:
            faults["reading"] = fault
        _drain(steps.read_mail, *posting, steps.study)
        sweep.sweep(desk)
        _drain(*posting)
        for report in (sweep.tell_staff, digest.send_if_due):
            report(desk)
            _drain(*posting)
        health.send_heartbeat(desk)
    return list(faults.values())


def _drain(*steps: Callable[[], bool]) -> None:
    """A step runs only when those before it have nothing to do."""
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
