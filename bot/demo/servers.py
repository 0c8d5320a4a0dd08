"""A small mail provider on loopback, in a thread: pymap for IMAP and aiosmtpd for SMTP."""

import asyncio
import secrets
from argparse import Namespace
from collections.abc import Callable, Coroutine, Iterable
from datetime import UTC, datetime
from threading import Thread
from typing import Any, Self, TypeVar

from aiosmtpd.smtp import SMTP, Envelope, Session
from proxyprotocol.reader import ProxyProtocolReader
from pymap.backend.dict import Config, Identity, Login
from pymap.imap import IMAPServer
from pymap.parsing.message import AppendMessage
from pymap.user import UserMetadata
from pysasl.hashing import Cleartext

Result = TypeVar("Result")

HOST = "127.0.0.1"


class MailServers:
    """An IMAP and an SMTP server for the demonstration.

    Each address has a mailbox, and logs in to IMAP with `password`. SMTP takes no login. A mail's
    INTERNALDATE is what `clock` says when it is delivered. Other addresses are refused.
    """

    imap_port: int
    smtp_port: int

    def __init__(
        self, addresses: Iterable[str], clock: Callable[[], datetime] = lambda: datetime.now(UTC)
    ) -> None:
        self.host = HOST
        self.password = secrets.token_urlsafe()
        self._delivered: dict[str, list[bytes]] = {address.lower(): [] for address in addresses}
        self._clock = clock
        self._servers: list[asyncio.Server] = []
        self._loop = asyncio.new_event_loop()
        self._loop.set_task_factory(self._held_task)
        self._tasks: set[asyncio.Task[Any]] = set()
        self._thread = Thread(target=self._loop.run_forever, name="mail servers", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        self._call(self._start())
        return self

    def __exit__(self, *_: object) -> None:
        self._call(self._stop())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def delivered_to(self, address: str) -> list[bytes]:
        return list(self._delivered[address.lower()])

    async def handle_RCPT(
        self, server: SMTP, session: Session, envelope: Envelope, address: str, options: list[str]
    ) -> str:
        if address.lower() not in self._delivered:
            return "550 5.1.1 No such mailbox"
        envelope.rcpt_tos.append(address.lower())
        return "250 OK"

    async def handle_DATA(self, server: SMTP, session: Session, envelope: Envelope) -> str:
        raw = envelope.original_content or b""
        for address in envelope.rcpt_tos:
            async with self._identity(address).new_session() as account:
                inbox = await account.mailbox_set.get_mailbox("INBOX")
                await inbox.append(AppendMessage(raw, self._clock(), frozenset()), recent=True)
            self._delivered[address].append(raw)
        return "250 OK"

    async def _start(self) -> None:
        config = Config(
            Namespace(proxy_protocol=None),
            host=HOST,
            port=0,
            tls_enabled=False,
            hash_context=Cleartext(),  # hashing would slow each login for nothing
            reject_dnsbl=False,
            demo_data=False,
            demo_user="",
            demo_password="",
        )
        config.apply_context()
        self._login = Login(config)
        for address in self._delivered:
            await self._identity(address).set(UserMetadata(config, address, password=self.password))
        serve = ProxyProtocolReader(config.proxy_protocol).get_callback(
            IMAPServer(self._login, config)
        )
        self._servers = [
            await asyncio.start_server(serve, HOST, 0),
            await self._loop.create_server(lambda: SMTP(self, hostname="localhost"), HOST, 0),
        ]
        self.imap_port, self.smtp_port = (s.sockets[0].getsockname()[1] for s in self._servers)

    async def _stop(self) -> None:
        for server in self._servers:
            server.close()
        sessions = asyncio.all_tasks() - {asyncio.current_task()}
        for session in sessions:
            session.cancel()
        await asyncio.gather(*sessions, return_exceptions=True)

    def _held_task(
        self, loop: asyncio.AbstractEventLoop, work: Any, **options: Any
    ) -> asyncio.Task[Any]:
        """Create a task, and keep a reference to it until it is done.

        asyncio holds tasks weakly, and Python 3.13 would collect a session in mid-course.
        """
        task = asyncio.Task(work, loop=loop, **options)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def _identity(self, address: str) -> Identity:
        return Identity(address, self._login, None, frozenset())

    def _call(self, work: Coroutine[None, None, Result]) -> Result:
        return asyncio.run_coroutine_threadsafe(work, self._loop).result()
