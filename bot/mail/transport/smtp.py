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
from bot.mail.transport.base import AccountFault, LetterHeldUp, Sender, SendResult
from bot.mail.transport.rate_limit import RateLimit
from bot.mail.transport.refusals import is_about_our_account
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

    def check_sending(self, sender: str, recipient: str) -> None:
        self._run(self._rehearse(sender, recipient))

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
                if failure := await self._offer(client, address):
                    failures[address] = failure
            if any(address not in failures for address in recipients):
                reply = await self._hand_over(client, raw)
        except (SMTPSenderRefused, SMTPDataError) as error:
            self._raise_unless_about_this_mail(error)
            failures = dict.fromkeys(recipients, error) | failures
        return _outcome(recipients, failures, reply)

    async def _rehearse(self, sender: str, recipient: str) -> None:
        client = await self._connected()
        await client.mail(sender)
        await self._offer(client, recipient)
        await client.rset()

    async def _offer(self, client: SMTP, address: str) -> SMTPResponseException | None:
        """Name one recipient, and return the refusal if there is one."""
        if not is_address(address):
            return SMTPResponseException(SMTPStatus.mailbox_name_invalid, "Not a valid address")
        try:
            await client.rcpt(address)
        except SMTPRecipientRefused as refusal:
            self._raise_unless_about_this_mail(refusal)
            return refusal
        return None

    async def _hand_over(self, client: SMTP, raw: bytes) -> str:
        """Send the mail's bytes. A server may scan them for minutes before it answers."""
        try:
            return _words(*await client.data(raw, timeout=self._settings.data_timeout_seconds))
        except SMTPResponseException:
            raise
        except FAULTS as error:
            raise LetterHeldUp(str(self._access.failed(error))) from None

    def _raise_unless_about_this_mail(self, error: SMTPResponseException) -> None:
        """Raise for a fault of the session or of the account, which must fail no letter."""
        to_a_recipient = isinstance(error, SMTPRecipientRefused)
        is_throttled = THROTTLING.search(error.message) and not to_a_recipient
        if error.code in SESSION_CODES or is_throttled:
            raise error
        is_too_big = error.code == SMTPStatus.storage_exceeded
        if is_about_our_account(error.message, answers_a_recipient=to_a_recipient) or (
            isinstance(error, SMTPSenderRefused) and not is_too_big
        ):
            words = _words(error.code, error.message)
            raise AccountFault(str(self._access.unavailable("takes no mail from us", words)))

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
