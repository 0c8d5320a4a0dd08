"""An aiosmtpd that records mail, and misbehaves on request."""

import logging
from base64 import b64decode
from typing import NamedTuple

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from config.mail import SmtpSettings
from tests.servers.local import HOST, PASSWORD, USER, LocalServer

logging.getLogger("mail.log").setLevel(logging.ERROR)  # aiosmtpd logs each command


class Received(NamedTuple):
    sender: str
    recipients: list[str]
    raw: bytes


class SmtpServer(LocalServer):
    """Set `answers["MAIL"]`, `answers["DATA"]` or `answers[a recipient]` to a reply such as
    "451 4.3.0 Try later", and delete it to recover. With `hang_up_after_data` it takes a mail
    and drops the line before saying so. `login=True` wants a password, `tokens` XOAUTH2.
    """

    def __init__(self, security="none", *, login=False, tokens=None, **options):
        super().__init__(**options)
        self.received: list[Received] = []
        self.answers: dict[str, str] = {}
        self.hang_up_after_data = False
        self.logins = 0  # attempts, good or bad
        self._security, self._tokens = security, tokens
        self._sessions = []
        self._controller = None
        credentials = self.login(tokens) if login or tokens else {}
        self.settings = SmtpSettings(**self.connection(security), **credentials)

    def start(self):
        self._controller = Controller(
            self,
            hostname=HOST,
            port=self.port,
            server_hostname="localhost",
            ready_timeout=20,
            ssl_context=self.tls_context() if self._security == "tls" else None,
            tls_context=self.tls_context() if self._security == "starttls" else None,
            authenticator=self._check_password,
            auth_require_tls=False,
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            for session in self._sessions:
                if session.transport:
                    self._controller.loop.call_soon_threadsafe(session.transport.abort)
            self._controller.stop()
            self._controller = None

    @property
    def connections(self) -> int:
        """How many have tried to send."""
        return len(self._sessions)

    def _check_password(self, server, session, envelope, mechanism, given):
        self.logins += 1
        is_right = (given.login.decode(), given.password.decode()) == (USER, PASSWORD)
        return AuthResult(success=is_right, handled=False)

    async def auth_XOAUTH2(self, server, arguments):
        self.logins += 1
        user, bearer, *_ = b64decode(arguments[1]).decode().split("\x01")
        token = bearer.removeprefix("auth=Bearer ")
        is_right = bool(self._tokens) and user == f"user={USER}" and token in self._tokens.valid
        return AuthResult(success=is_right, handled=False)

    async def handle_MAIL(self, server, session, envelope, address, options):
        if server not in self._sessions:
            self._sessions.append(server)
        if self.settings.user and not session.authenticated:
            return "530 5.7.0 Authentication required"
        if "MAIL" not in self.answers:
            envelope.mail_from = address
        return self.answers.get("MAIL", "250 OK")

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.answers:
            envelope.rcpt_tos.append(address)
        return self.answers.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if "DATA" in self.answers:
            return self.answers["DATA"]
        self.received.append(
            Received(envelope.mail_from, envelope.rcpt_tos, envelope.original_content)
        )
        if self.hang_up_after_data:
            server.transport.abort()
        return f"250 2.0.0 Queued as {len(self.received)}"
