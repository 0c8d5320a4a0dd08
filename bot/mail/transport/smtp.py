"""Send by SMTP, over one connection for as long as it lasts."""

import asyncio
from collections.abc import Coroutine, Sequence
from contextlib import suppress
from typing import TypeVar

from aiosmtplib import (
    SMTP,
    SMTPAuthenticationError,
    SMTPDataError,
    SMTPException,
    SMTPRecipientRefused,
    SMTPResponseException,
    SMTPSenderRefused,
    SMTPStatus,
)

from bot.mail.addresses import is_address
from bot.mail.transport.access import THROTTLING, Access
from bot.mail.transport.base import Sender, SendResult
from bot.mail.transport.rate_limit import RateLimit
from config.mail import SmtpSettings

Result = TypeVar("Result")

FAULTS = (OSError, SMTPException)
FIRST_PERMANENT_CODE = 500
QUIT_SECONDS = 2
# These answer one command but are about the whole session: closing down, and login required.
SESSION_CODES = (SMTPStatus.domain_unavailable, SMTPStatus.access_denied)


class SmtpSender(Sender):
    def __init__(self, settings: SmtpSettings, access: Access, pace: RateLimit) -> None:
        self._settings, self._access, self._pace = settings, access, pace
        self._loop: asyncio.AbstractEventLoop | None = None
        self._connection: SMTP | None = None

    def check(self) -> str:
        self._run(self._connected())
        login = f"the login of {self._settings.user}" if self._settings.user else "connections"
        return f"{self._access.name} accepts {login}."

    def send(self, raw: bytes, sender: str, recipients: Sequence[str]) -> SendResult:
        return self._run(self._send(raw, sender, recipients))

    def seconds_until_ready(self) -> float:
        return self._pace.seconds_until_ready()

    def close(self) -> None:
        if self._loop and self._connection:
            with suppress(*FAULTS):
                self._loop.run_until_complete(self._connection.quit(timeout=QUIT_SECONDS))
        self._drop()

    async def _send(self, raw: bytes, sender: str, recipients: Sequence[str]) -> SendResult:
        client = await self._connected()
        self._pace.count_one()
        failures: dict[str, SMTPResponseException] = {}
        reply = ""
        try:
            size = [f"SIZE={len(raw)}"] if client.supports_extension("size") else []
            await client.mail(sender, options=size)
            for address in recipients:
                if failure := await _offer(client, address):
                    failures[address] = failure
            if any(address not in failures for address in recipients):
                reply = _words(*await client.data(raw))
        except (SMTPSenderRefused, SMTPDataError) as error:
            if not _is_about_this_mail(error):
                raise
            failures = dict.fromkeys(recipients, error) | failures
        return _outcome(recipients, failures, reply)

    async def _connected(self) -> SMTP:
        if self._connection:
            try:
                await self._connection.rset()  # also finds out whether the server has hung up
                return self._connection
            except FAULTS:
                self._connection.close()
        settings = self._settings
        client = self._connection = SMTP(
            hostname=settings.host,
            port=settings.port_in_use,
            use_tls=settings.security == "tls",
            # Never None, which sends the password in clear when STARTTLS is not offered.
            start_tls=settings.security == "starttls",
            tls_context=self._access.tls_context(),
            timeout=settings.timeout_seconds,
            local_hostname="localhost" if settings.is_loopback else None,
        )
        await client.connect()
        await client.ehlo()
        if settings.user:
            log_in = client.auth_xoauth2 if settings.auth == "oauth" else client.login
            await log_in(settings.user, self._access.secret())
        return client

    def _run(self, work: Coroutine[None, None, Result]) -> Result:
        self._loop = self._loop or asyncio.new_event_loop()
        try:
            return self._loop.run_until_complete(work)
        except Exception as error:
            self._drop()
            if isinstance(error, SMTPAuthenticationError):
                raise self._access.login_refused(_words(error.code, error.message)) from None
            if isinstance(error, SMTPResponseException):
                words = _words(error.code, error.message)
                raise self._access.unavailable("takes no mail from us", words) from None
            if isinstance(error, FAULTS):
                raise self._access.failed(error) from None
            raise

    def _drop(self) -> None:
        if self._connection:
            if isinstance(transport := self._connection.transport, asyncio.Transport):
                transport.abort()  # a polite TLS close would wait for the server
            self._connection.close()
        if self._loop:
            self._loop.run_until_complete(asyncio.sleep(0))  # lets the socket close
            self._loop.close()
        self._connection = self._loop = None


async def _offer(client: SMTP, address: str) -> SMTPResponseException | None:
    """Name one recipient, and return the refusal if there is one."""
    if not is_address(address):
        return SMTPResponseException(SMTPStatus.mailbox_name_invalid, "Not a valid address")
    try:
        await client.rcpt(address)
    except SMTPRecipientRefused as refusal:
        if refusal.code in SESSION_CODES:
            raise
        return refusal
    return None


def _is_about_this_mail(error: SMTPResponseException) -> bool:
    """Say whether an error concerns this mail alone.

    A fault of the account must hold the outbox, not fail each letter in it.
    """
    if error.code in SESSION_CODES or THROTTLING.search(error.message):
        return False
    return isinstance(error, SMTPDataError) or error.code == SMTPStatus.storage_exceeded


def _outcome(
    recipients: Sequence[str], failures: dict[str, SMTPResponseException], reply: str
) -> SendResult:
    deferred: dict[str, str] = {}
    refused: dict[str, str] = {}
    for address, failure in failures.items():
        fate = refused if failure.code >= FIRST_PERMANENT_CODE else deferred
        fate[address] = _words(failure.code, failure.message)
    accepted = tuple(address for address in recipients if address not in failures)
    return SendResult(accepted, deferred, refused, reply)


def _words(code: int, message: str) -> str:
    return " ".join([str(code), *message.split()])
