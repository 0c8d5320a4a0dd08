"""An office whose mail passes through the proxies, on a simulated calendar."""

from bot.worker.steps import run_once
from tests.desks import START, Batch, Office, Sent
from tests.faults.live import connect


class Tenant(Office):
    def __init__(self, folder, imap, smtp, user):
        super().__init__(folder)
        self.imap, self.smtp, self.user, self.faults = imap, smtp, user, []
        imap.settings = imap.settings.model_copy(update={"user": user})
        smtp.received.clear()
        connect(self, imap, smtp).configure(rehearsal=True)
        self.now = START

    def drop(self, mail, folder="INBOX", **options):
        self.imap.deliver(bytes(mail), folder=folder, user=self.user, **options)
        return self

    def person(self):
        """Open the mailbox as a person does. Use it in a `with`."""
        return self.imap.client(self.user)

    def remove(self, uid, folder="INBOX"):
        with self.person() as client:
            client.select_folder(folder)
            client.delete_messages([uid])
            client.expunge()

    def set(self, table, line):
        text = self.settings.read_text(encoding="utf-8")
        self.settings.write_text(text.replace(f"[{table}]", f"[{table}]\n{line}"), encoding="utf-8")

    def run(self, *, digests=False):
        with self.open() as desk:
            self.faults = run_once(desk)
        self.assert_every_mail_is_traced()
        return Batch(mail for mail in self.collect() if digests or mail.kind != "digest")

    def collect(self):
        batch = Batch(Sent(mail.raw) for mail in self.smtp.received[len(self.sent) :])
        self.sent += batch
        return batch

    def is_well(self):
        return self.cli("status").code == 0

    def fates(self):
        """Say of each mail what became of it: its case, why it is held, or why it was filed."""
        listed = self.json("mail", "list", "--last", 100)
        return [mail["reason"] or mail["case"] or mail["filed_as"] for mail in listed]

    def assert_every_mail_is_traced(self):
        assert all(self.fates())
