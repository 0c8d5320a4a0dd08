import pytest

from tests.servers import Dovecot, SmtpServer


@pytest.fixture
def imap():
    with Dovecot() as server:
        yield server


@pytest.fixture
def smtp():
    with SmtpServer() as server:
        yield server
