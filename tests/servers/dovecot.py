"""A private Dovecot 2.3, in which any user name has a mailbox."""

import grp
import os
import pwd
import shutil
import signal
import socket
import subprocess
import time
from contextlib import suppress
from functools import cache

import pytest
from imapclient import IMAPClient

from config.mail import ImapSettings
from tests.servers.local import HOST, PASSWORD, USER, LocalServer, free_port

START_SECONDS = 20
CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = {host}
mail_location = maildir:{folder}/mail/%u
mail_fsync = never
auth_mechanisms = plain xoauth2
auth_failure_delay = 0
ssl = {ssl}
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.pem
passdb {{
  driver = static
  mechanisms = plain
  args = password={password}
}}
userdb {{
  driver = static
  args = uid={user} gid={group} allow_all_users=yes
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {plain_port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
"""
UNPRIVILEGED = """
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {user}
first_valid_uid = 1
"""
XOAUTH2 = """
passdb {{
  driver = oauth2
  mechanisms = xoauth2
  args = {folder}/oauth2.conf
}}
"""
# For `more`.
JUNK = "Correo basura"
WITH_JUNK = f"""
namespace inbox {{{{
  inbox = yes
  mailbox "{JUNK}" {{{{
    auto = create
    special_use = \\Junk
  }}}}
}}}}
"""
WITH_QUOTA = """
mail_plugins = quota
protocol imap {{
  mail_plugins = quota imap_quota
}}
plugin {{
  quota = maildir
  quota_rule = *:storage=100K
}}
"""


@cache
def _installed() -> str | None:
    program = shutil.which("dovecot", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if program and subprocess.check_output([program, "--version"]).startswith(b"2.3"):
        return program
    return None


class Dovecot(LocalServer):
    """Skips the test if it is not installed. With `tokens`, the desk logs in by XOAUTH2."""

    def __init__(
        self, security="none", *, tokens=None, idle=True, password=PASSWORD, more="", **options
    ):
        if not _installed():
            pytest.skip("needs Dovecot 2.3 (Debian's dovecot-imapd)")
        super().__init__(**options)
        self._password, self._more = password, more
        self._plain_port = free_port() if security == "tls" else self.port
        self._process = None
        self._configure(security, tokens, idle)
        login = self.login(tokens, password=password)
        self.settings = ImapSettings(**self.connection(security), **login)

    def start(self):
        command = [_installed(), "-F", "-c", self.folder / "dovecot.conf"]
        self._process = subprocess.Popen(command, start_new_session=True)
        deadline = time.monotonic() + START_SECONDS
        while self._process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), socket.create_connection((HOST, self._plain_port), 1):
                return
            time.sleep(0.01)
        self.stop()
        raise RuntimeError("Dovecot did not start")

    def stop(self):
        """As a crash does: every open connection is cut."""
        if self._process:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
            self._process = None
            (self.folder / "run" / "master.pid").unlink(missing_ok=True)
            self._wait_for_the_port()

    def client(self, user=USER) -> IMAPClient:
        """A person's mail program, logged in. Use it in a `with`."""
        client = IMAPClient(HOST, self._plain_port, ssl=False, timeout=START_SECONDS)
        client.plain_login(user, self._password)
        return client

    def deliver(self, *mails, received_at=None, folder="INBOX", user=USER, flags=()):
        with self.client(user) as client:
            for raw in mails:
                client.append(folder, raw, flags, received_at)

    def _wait_for_the_port(self):
        with suppress(ConnectionError):
            while True:  # the children die a moment after their parent
                socket.create_connection((HOST, self._plain_port), START_SECONDS).close()
                time.sleep(0.01)

    def _configure(self, security, tokens, idle):
        is_root = os.getuid() == 0
        owner = pwd.getpwnam("nobody") if is_root else pwd.getpwuid(os.getuid())
        (self.folder / "mail").mkdir()
        shutil.chown(self.folder / "mail", owner.pw_uid)
        self.write("server.pem", self.certificate.private_key_and_cert_chain_pem.bytes().decode())
        text = CONFIGURATION if is_root else CONFIGURATION + UNPRIVILEGED
        text += self._more
        if not idle:
            text += "imap_capability = IMAP4rev1\n"
        if tokens:
            text += XOAUTH2
            self.write(
                "oauth2.conf",
                f"tokeninfo_url = {tokens.url}/info/\ntls_ca_cert_file = {self.ca_file}\n",
            )
        values = {
            "folder": self.folder,
            "host": HOST,
            "ssl": "no" if security == "none" else "yes",
            "password": self._password,
            "user": owner.pw_name,
            "group": grp.getgrgid(owner.pw_gid).gr_name,
            "plain_port": self._plain_port,
            "tls_port": self.port if security == "tls" else 0,
        }
        self.write("dovecot.conf", text.format(**values))
