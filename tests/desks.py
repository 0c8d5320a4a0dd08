"""A real desk in a folder, and the people around it."""

import html
import io
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from datetime import date, datetime, timedelta
from email import message_from_bytes, policy
from email.message import EmailMessage
from pathlib import Path
from typing import NamedTuple
from unittest import mock
from urllib.parse import parse_qs, urlsplit

from pypdf import PdfReader

from bot import cli
from bot.app.clock import SetClock
from bot.app.desk import open_desk
from bot.worker.steps import run_once
from config.processes import in_this_process
from tests.paths import FORMS
from tests.samples import sector, workbook

COORDBOT = shutil.which("coordbot", path=Path(sys.executable).parent)
DESK, STAFF = "coordinacion@ribera.example", "espectro@ribera.example"
PAMPA, ADMINISTRATION = "coordenacao@pampa.example", "frontera@administracion.example"
CASE = "RIB-2026-0001"
START = datetime.fromisoformat("2026-03-02T10:00:00-03:00")

RIBERA_TOML = f"""
[desk]
operator = "Ribera Móvil S.A."
country = "ARG"
prefix = "RIB"
address = "{DESK}"
staff = ["{STAFF}"]
timezone = "America/Argentina/Buenos_Aires"
rehearsal = true

[mail]
transport = "folder"
sender_check = "directory"

[administration]
name = "ENACOM"
email = ["{ADMINISTRATION}"]

[[operators]]
name = "Pampa Celular Ltda."
country = "B"
email = ["{PAMPA}"]
bands = ["1805-1850", "1975-1990"]
"""
PAMPA_TOML = f"""
[desk]
operator = "Pampa Celular Ltda."
country = "B"
prefix = "PAM"
address = "{PAMPA}"
staff = ["espectro@pampa.example"]
rehearsal = true

[mail]
transport = "folder"
sender_check = "directory"

[administration]
email = ["fronteira@administracao.example"]

[[operators]]
name = "Ribera Móvil S.A."
country = "ARG"
email = ["{DESK}"]
"""
_serial = itertools.count(1)


def sample(name):
    return name, (FORMS / name).read_bytes()


def their_form(**changes):
    return "pedido.xlsx", workbook([sector(**changes)])


def our_sector(**changes):
    ours = {"ADM": "ARG", "LOC": "Paso de los Libres", "SIG": "PDL01", "ACU": 170, "BSIC": 12}
    place = {"LAT": -29.7125, "LON": -57.087777778, "PS": "Ribera Móvil S.A.", "EM": DESK}
    return sector(**ours | place | changes)


def our_form(**changes):
    return "solicitud.xlsx", workbook([our_sector(**changes)])


def write_mail(sender, subject="", text="", files=(), answering=None, **headers) -> EmailMessage:
    mail = EmailMessage()
    mail["From"], mail["To"], mail["Subject"] = sender, DESK, subject
    mail["Message-ID"] = f"<{next(_serial)}.{os.getpid()}@mail.example>"
    if answering:
        mail["In-Reply-To"] = answering.message["Message-ID"]
    for name, value in headers.items():
        del mail[name.replace("_", "-")]
        if value is not None:
            mail[name.replace("_", "-")] = value
    mail.set_content(text)
    for name, content in files:
        mail.add_attachment(content, "application", "octet-stream", filename=name)
    return mail


def typed_into(body, words):
    """Type on the first empty line of the mail that a button opens."""
    return re.sub(r"(?m)^\r?\n", lambda _: f"{words}\n", body, count=1)


class Sent:
    """A mail of the desk's, read with the standard library and not with our own parser."""

    def __init__(self, raw):
        self.raw = raw
        self.message = message_from_bytes(raw, policy=policy.default)
        self.kind, self.to = self.message["X-Coordination-Letter"], self.message["To"]

    def header(self, name):
        return self.message[f"X-Coordination-{name}"]

    @property
    def text(self):
        return " ".join(self.message.get_body(("plain",)).get_content().split())

    @property
    def html(self):
        return self.message.get_body(("html",)).get_content()

    @property
    def files(self):
        """Give the attachments as sent. Pass a PDF through `printed` before opening it."""
        parts = self.message.iter_attachments()
        return {part.get_filename(): part.get_payload(decode=True) for part in parts}

    @property
    def pdf_text(self):
        from tests.shortcuts import printed  # which imports this module

        pdf = next(content for name, content in self.files.items() if name.endswith(".pdf"))
        return " ".join(
            " ".join(p.extract_text() for p in PdfReader(io.BytesIO(printed(pdf))).pages).split()
        )

    def button(self, *words):
        """The subject and body of the first button whose subject has all these words."""
        for link in re.findall(r'href="(mailto:[^"]+)"', self.html):
            query = parse_qs(urlsplit(html.unescape(link)).query)
            if all(word in query["subject"][0] for word in words):
                return query["subject"][0], query["body"][0]
        raise LookupError(words)


class Batch(list):
    """What one pass sent."""

    @property
    def kinds(self):
        return sorted(mail.kind for mail in self)

    def the(self, kind):
        (found,) = [mail for mail in self if mail.kind == kind]
        return found

    def to(self, address):
        return Batch(mail for mail in self if address in mail.to)


class Result(NamedTuple):
    code: int
    out: str
    err: str


class Office:
    """Days are counted from Monday 2 March 2026."""

    def __init__(self, folder, settings=RIBERA_TOML):
        self.folder, self.now = folder, START
        (folder / "inbox").mkdir(parents=True)
        self.settings = folder / "desk.toml"
        self.settings.write_text(settings, encoding="utf-8")
        self.sent = Batch()
        self._seen = set()

    def configure(self, more="", **replacements):
        text = self.settings.read_text(encoding="utf-8")
        for key, value in replacements.items():
            text = re.sub(rf"(?m)^{key} = .*", f"{key} = {json.dumps(value)}", text, count=1)
        self.settings.write_text(f"{text}\n{more}\n", encoding="utf-8")

    def on(self, day, at="10:00"):
        self.now = datetime.fromisoformat(f"{START.date() + timedelta(day)}T{at}-03:00")
        return self

    def drop(self, mail):
        path = self.folder / "inbox" / f"{next(_serial):06}.eml"
        path.write_bytes(bytes(mail))
        os.utime(path, (time.time() - 60,) * 2)  # or the desk waits for the file to settle
        return self

    def receive(self, *arguments, **options) -> Batch:
        return self.drop(write_mail(*arguments, **options)).run()

    def press(self, mail, *which, words="", sender=STAFF) -> Batch:
        subject, body = mail.button(*which)
        desk = tomllib.loads(self.settings.read_text(encoding="utf-8"))["desk"]["address"]
        return self.receive(sender, subject, typed_into(body, words), To=desk)

    def open(self):
        return open_desk(self.folder, SetClock(self.now), in_this_process)

    def run(self, *, digests=False) -> Batch:
        with self.open() as desk:
            assert run_once(desk) == []
        return Batch(mail for mail in self.collect() if digests or mail.kind != "digest")

    def take_over(self, other):
        """Become a copy of another desk, with all that it has sent."""
        shutil.copytree(other.folder, self.folder, dirs_exist_ok=True)
        self.sent = Batch(other.sent)
        self._seen = set(self.folder.glob("sent/*.eml"))

    def collect(self) -> Batch:
        paths = sorted(set(self.folder.glob("sent/*.eml")) - self._seen)
        self._seen.update(paths)
        batch = Batch(Sent(path.read_bytes()) for path in paths)
        self.sent += batch
        return batch

    def environment(self):
        now = {"COORDBOT_NOW": self.now.isoformat()} if self.now else {}
        return {"COORDBOT_DESK": str(self.folder), **now}

    def cli(self, *arguments, stdin="") -> Result:
        """The command, in this process."""
        out, err = io.StringIO(), io.StringIO()
        with (
            mock.patch.dict(os.environ, self.environment()),
            mock.patch.multiple(
                sys, argv=["coordbot", *map(str, arguments)], stdin=io.StringIO(stdin)
            ),
            redirect_stdout(out),
            redirect_stderr(err),
        ):
            try:
                cli.main()
            except SystemExit as exit_:
                return Result(exit_.code, out.getvalue(), err.getvalue())
        raise AssertionError("the command did not exit")

    def do(self, *arguments) -> str:
        result = self.cli(*arguments)
        assert result.code == 0, result.err
        return result.out

    def json(self, *arguments):
        return json.loads(self.do(*arguments, "--json"))

    def spawn(self, *arguments, program=(COORDBOT,), env=(), **options):
        """The command, in a process of its own, with its output in `log`."""
        with (self.folder / "log").open("ab") as log:
            environment = os.environ | self.environment() | dict(env)
            options = {"stdout": log, "stderr": log, "env": environment} | options
            return subprocess.Popen([*program, *map(str, arguments)], **options)

    @property
    def log(self):
        return (self.folder / "log").read_text(encoding="utf-8")

    def states(self):
        return [case["state"] for case in self.json("cases")]

    def due(self):
        """Of the first case, as a day."""
        due = self.json("cases")[0]["due"]
        return due and (date.fromisoformat(due) - START.date()).days

    def held(self):
        return [mail["reason"] for mail in self.json("mail", "list")]

    def their_request(self) -> Batch:
        return self.receive(PAMPA, "Pedido de coordenação", files=[their_form()])

    def our_request(self) -> Sent:
        return self.receive(STAFF, "Nueva estación", files=[our_form()]).the("request")

    def acknowledged_request(self, **changes) -> Sent:
        """Send a request that Pampa acknowledges today, so that it has 30 days to oppose."""
        request = self.receive(STAFF, "Nueva estación", files=[our_form(**changes)]).the("request")
        self.receive(PAMPA, f"Re: {request.message['Subject']}", "RECEBIDO", answering=request)
        return request
