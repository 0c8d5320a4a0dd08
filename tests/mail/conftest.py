import socket

import pytest

from tests.servers import HOST


@pytest.fixture(autouse=True)
def _loopback_only(monkeypatch):
    """Stops and fails a test in which any library reaches for another host."""
    strays = []
    resolve = socket.getaddrinfo

    def resolve_loopback(host, *arguments, **options):
        if host != HOST:
            strays.append(host)
            raise socket.gaierror(socket.EAI_NONAME, "tests stay on loopback")
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", resolve_loopback)
    monkeypatch.setenv("no_proxy", HOST)
    yield
    assert strays == []
