"""What the test servers share: loopback, a scratch folder and a private certificate authority."""

import json
import shutil
import socket
import ssl
import tempfile
from functools import cache
from pathlib import Path

import trustme

HOST = "127.0.0.1"
USER = "coordinacion@ribera.example"
PASSWORD = "correct-horse-battery"


def free_port() -> int:
    with socket.create_server((HOST, 0)) as probe:
        return probe.getsockname()[1]


def toml_table(name, settings) -> str:
    """Settings as a table of desk.toml."""
    values = settings.model_dump(mode="json", exclude_none=True)
    return f"[{name}]\n" + "".join(f"{key} = {json.dumps(v)}\n" for key, v in values.items())


@cache
def authority() -> trustme.CA:
    return trustme.CA()


class LocalServer:
    """It can be stopped and started again, and keeps its port and its mail."""

    def __init__(self, certified_name=HOST):
        self.port = free_port()
        # Not pytest's tmp_path, which Dovecot's own users cannot enter.
        self.folder = Path(tempfile.mkdtemp(prefix="coordbot-"))
        self.folder.chmod(0o755)
        self.certificate = authority().issue_cert(certified_name)
        self.ca_file = self.write("ca.pem", authority().cert_pem.bytes().decode())

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)

    def write(self, name, text) -> Path:
        path = self.folder / name
        path.write_text(text, encoding="utf-8")
        return path

    def tls_context(self) -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.certificate.configure_cert(context)
        return context

    def connection(self, security) -> dict:
        ca_file = None if security == "none" else self.ca_file
        return {"host": HOST, "port": self.port, "security": security, "ca_file": ca_file}

    def login(self, tokens, user=USER, password=PASSWORD) -> dict:
        if tokens:
            return {"user": user, "auth": "oauth"}
        return {"user": user, "password_file": self.write("password", password + "\n")}
