import itertools

import pytest

from tests.company.tenant import Tenant
from tests.servers import Dovecot, ImapProxy, SmtpProxy, SmtpServer
from tests.servers.dovecot import WITH_JUNK

_users = itertools.count()


@pytest.fixture(scope="package")
def servers():
    with Dovecot(more=WITH_JUNK) as imap, SmtpServer() as smtp:
        yield imap, smtp


@pytest.fixture
def office(tmp_path, servers):
    with ImapProxy(servers[0]) as imap, SmtpProxy(servers[1]) as smtp:
        yield Tenant(tmp_path / "ribera", imap, smtp, f"desk{next(_users)}@ribera.example")
