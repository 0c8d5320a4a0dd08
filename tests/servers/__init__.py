"""Real servers on loopback for the tests. Each is a context manager.

For example::

    with Dovecot() as imap, SmtpServer() as smtp:
        imap.deliver(raw)
        ...  # a desk with imap.settings and smtp.settings
        assert smtp.received
"""

from tests.servers.dovecot import Dovecot
from tests.servers.local import HOST, PASSWORD, USER, free_port, toml_table
from tests.servers.postgres import Postgres
from tests.servers.proxies import ImapProxy, SmtpProxy
from tests.servers.smtp import Received, SmtpServer
from tests.servers.tokens import TokenServer

__all__ = [
    "HOST",
    "PASSWORD",
    "USER",
    "Dovecot",
    "ImapProxy",
    "Postgres",
    "Received",
    "SmtpProxy",
    "SmtpServer",
    "TokenServer",
    "free_port",
    "toml_table",
]
