"""Run the demonstration's two real desks, on a calendar that we turn by hand.

Their staff only use their mail.
"""

import html
import re
import smtplib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime, timedelta
from email import message_from_bytes, policy
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import parse_qs, urlsplit

import forms
from bot import mail
from bot.app.clock import SetClock
from bot.app.commands.base import Actor
from bot.app.commands.importing import ImportStations
from bot.app.desk import Desk, open_desk
from bot.demo.cast import ADDRESSES, COXILHA, PAMPA, RIBERA, Company, set_up
from bot.demo.servers import MailServers
from bot.letters.parts.commands import START, read_command
from bot.procedure.register import Status
from bot.procedure.terms import Kind
from bot.worker.rendering.step import warm_up
from bot.worker.steps import run_once
from config.processes import in_this_process
from forms.form import File
from forms.sector import Sector

Say = Callable[[str], object]


class Stage:
    def __init__(
        self, desks: dict[Company, Desk], servers: MailServers, clock: SetClock, out: Path, say: Say
    ) -> None:
        self.desks, self._servers, self._clock = desks, servers, clock
        self._out, self._say = out, say
        self._seen = dict.fromkeys(sorted(ADDRESSES), 0)
        self.pdfs = 0

    def narrate(self, text: str) -> None:
        self._say(f"\n{self._clock.now():%d %b}  {text}")

    def wait(self, days: int, narration: dict[int, str] | None = None) -> None:
        for day in range(1, days + 1):
            self._clock.moment += timedelta(days=1)
            if narration and day in narration:
                self.narrate(narration[day])
            self.settle()

    def settle(self) -> None:
        """Let the desks work until neither has anything more to say."""
        while sum(self._run(desk) for desk in self.desks.values()):
            pass

    def import_stations(self, company: Company, sectors: Sequence[Sector]) -> None:
        files = [("register.xlsx", forms.write_form(sectors, "es"))]
        ImportStations(files, Status.RATIFIED).run(self.desks[company], Actor(company.staff))

    def submit(
        self, company: Company, sectors: Sequence[Sector], subject: str, *more: File
    ) -> None:
        files = [("formulario.xlsx", forms.write_form(sectors, "es")), *more]
        self.write(company.staff, company, subject, "", files)

    def press(self, company: Company, verb: str, words: str = "") -> None:
        """Click a button as staff, in the latest mail that has it, and send what it opens."""
        for raw in reversed(self._servers.delivered_to(company.staff)):
            page = message_from_bytes(raw, policy=policy.default).get_body(("html",))
            for link in re.findall(r'href="(mailto:[^"]+)"', page.get_content() if page else ""):
                query = parse_qs(urlsplit(html.unescape(link)).query)
                command = read_command(query["subject"][0])
                if command and command.verb == verb:
                    body = query["body"][0].replace(START, f"{START}\n{words}")
                    self.write(company.staff, company, query["subject"][0], body)
                    return
        raise LookupError(f"{company.staff} has no button to {verb}")

    def write(
        self, sender: str, company: Company, subject: str, text: str, files: Sequence[File] = ()
    ) -> None:
        """Mail a company's desk as a person would."""
        draft = mail.Draft(
            sender=sender,
            to=[company.address],
            subject=subject,
            text=text,
            attachments=[mail.Attachment(name, content) for name, content in files],
            date=self._clock.now(),
            message_id=mail.new_message_id(sender),
            auto_submitted=None,
        )
        with smtplib.SMTP(self._servers.host, self._servers.smtp_port, "localhost") as server:
            server.sendmail(sender, [company.address], mail.compose(draft))
        self.settle()

    def _run(self, desk: Desk) -> int:
        """Run one pass of a desk, print and save what it sent, and return how many letters."""
        for fault in run_once(desk):
            raise fault
        arrived = []
        for address, seen in self._seen.items():
            delivered = self._servers.delivered_to(address)
            arrived += [mail.parse(raw) for raw in delivered[seen:]]
            self._seen[address] = len(delivered)
        letters = [(each.coordination, each) for each in arrived if each.coordination]
        # The numbered ones in their order, and then those to staff.
        for headers, letter in sorted(letters, key=lambda pair: pair[0].number or "~"):
            self._show(desk.settings.desk.prefix, headers, letter)
        return len(letters)

    def _show(self, prefix: str, headers: mail.Coordination, letter: mail.Mail) -> None:
        day, case = self._clock.now(), headers.case or prefix
        self._say(f"  {day:%d %b}  {case:14} {headers.kind:16} to {letter.recipients[0]}")
        pdfs = [file for file in letter.documents if file.name.endswith(".pdf")]
        for pdf in pdfs[:1] if headers.kind != Kind.STAFF_ALERT else ():
            self.pdfs += 1
            name = f"{self.pdfs:02}-{day:%m-%d}-{prefix}-{headers.kind}.pdf"
            (self._out / name).write_bytes(pdf.content)


@contextmanager
def open_stage(start: datetime, out: Path, say: Say) -> Iterator[Stage]:
    out.mkdir(parents=True, exist_ok=True)
    clock = SetClock(start)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(TemporaryDirectory()))
        servers = stack.enter_context(MailServers(ADDRESSES, clock.now))
        desks = {}
        for company, neighbours in ((RIBERA, [PAMPA, COXILHA]), (PAMPA, [RIBERA])):
            set_up(scratch / company.prefix, company, neighbours, servers)
            desks[company] = stack.enter_context(
                open_desk(scratch / company.prefix, clock, in_this_process)
            )
        warm_up(desks[RIBERA])
        stage = Stage(desks, servers, clock, out, say)
        stage.settle()
        yield stage
