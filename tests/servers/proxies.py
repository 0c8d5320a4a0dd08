"""Proxies on loopback that make the real servers behave as companies' servers are known to."""

import re
import socket
import threading
from contextlib import suppress

from tests.servers.local import HOST


class _Proxy:
    """Passes lines to `server`, except those that `_converse` answers itself."""

    def __init__(self, server):
        self.server = server
        self._listener = socket.create_server((HOST, 0))
        self.settings = server.settings.model_copy(update={"port": self._listener.getsockname()[1]})
        self._sockets = [self._listener]

    def __enter__(self):
        threading.Thread(target=self._accept, daemon=True).start()
        return self

    def __exit__(self, *_):
        _close(*self._sockets)

    def __getattr__(self, name):
        return getattr(self.server, name)

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self._listener.accept()
                threading.Thread(target=self._serve, args=[client], daemon=True).start()

    def _serve(self, client):
        upstream = socket.create_connection((HOST, self.server.port))
        self._sockets += [client, upstream]
        for each in (client, upstream):
            each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with suppress(OSError, ValueError), client.makefile("rb") as lines:
            self._converse(lines, client, upstream)
        _close(client, upstream)


class ImapProxy(_Proxy):
    """Set `bodies[uid]` to say how that mail's FETCH is answered, and delete it to recover.

    It is "ok" for a bare OK, "no", "hang up", or the bytes to serve in the mail's place. With the
    UID in `hidden`, even its date and headers are withheld.
    """

    def __init__(self, server):
        super().__init__(server)
        self.bodies, self.hidden = {}, set()

    def _converse(self, lines, client, upstream):
        threading.Thread(target=_pump, args=[upstream, client], daemon=True).start()
        for line in lines:
            fetch = re.match(rb"(\S+) UID FETCH ([\d,]+) (.*)", line)
            uids = [int(uid) for uid in fetch[2].split(b",")] if fetch else []
            if uids and self.hidden.intersection(uids):
                client.sendall(fetch[1] + b" NO The requested item could not be read.\r\n")
            elif uids and uids[0] in self.bodies and b"BODY.PEEK[]" in fetch[3]:
                if self.bodies[uids[0]] == "hang up":
                    return
                client.sendall(self._answer(fetch[1], uids[0]))
            else:
                upstream.sendall(line)

    def _answer(self, tag, uid):
        body = self.bodies[uid]
        if body == "no":
            return tag + b" NO The requested message could not be converted.\r\n"
        served = body != "ok" and b"* 1 FETCH (UID %d BODY[] {%d}\r\n%b)\r\n" % (
            uid,
            len(body),
            body,
        )
        return (served or b"") + tag + b" OK FETCH completed.\r\n"


class SmtpProxy(_Proxy):
    """Set `refusals["MAIL"]`, `refusals["DATA"]` or `refusals[a recipient]` to a reply.

    A mail that holds the bytes `dwells_on` reaches the server, whose answer waits for `released`.
    """

    def __init__(self, server):
        super().__init__(server)
        self.refusals, self.dwells_on, self.released = {}, None, threading.Event()

    def __exit__(self, *_):
        self.released.set()
        super().__exit__()

    def _converse(self, lines, client, upstream):
        with upstream.makefile("rb") as replies:
            client.sendall(_reply(replies))
            for line in lines:
                recipient = re.match(rb"RCPT TO:<(.*)>", line)
                stage = recipient[1].decode() if recipient else line[:4].decode()
                if stage == "DATA":
                    client.sendall(b"354 Go ahead\r\n")
                    mail = b"".join(iter(lambda: lines.readline() or b".\r\n", b".\r\n"))
                if stage in self.refusals:
                    client.sendall(self.refusals[stage].encode() + b"\r\n")
                    continue
                upstream.sendall(line)
                reply = _reply(replies)
                if stage == "DATA":
                    upstream.sendall(mail + b".\r\n")
                    reply = _reply(replies)
                    if self.dwells_on and self.dwells_on in mail:
                        self.released.wait()
                client.sendall(reply)


def _reply(replies):
    lines = [replies.readline()]
    while lines[-1][3:4] == b"-":
        lines.append(replies.readline())
    return b"".join(lines)


def _pump(source, target):
    with suppress(OSError):
        while data := source.recv(65536):
            target.sendall(data)
    _close(target)


def _close(*sockets):
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)
        each.close()
