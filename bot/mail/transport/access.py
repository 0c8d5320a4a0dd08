"""What IMAP and SMTP share: credentials, certificates, and saying why a server cannot be used."""

import re
import socket
import ssl
from pathlib import Path

from bot.mail.transport.base import MailUnavailable
from bot.mail.transport.oauth import Tokens
from bot.mail.transport.secrets import read_secret
from config.mail import OAuthSettings, ServerSettings
from config.model import UserError

DEFAULT_BACKOFF_SECONDS = 60.0
THROTTLING = re.compile(
    r"throttl|rate limit|submission ?(rate|quota)|sending (limit|quota)|bandwidth limit|\[LIMIT\]"
    r"|too many (\w+ )?(connections|messages|login)|concurrent connections|number of connections",
    re.IGNORECASE,
)
SUGGESTED_BACKOFF = re.compile(r"backoff time: (\d+) milliseconds", re.IGNORECASE)

# The first kind that is found among an error and its causes explains it.
EXPLANATIONS: tuple[tuple[type[BaseException], str], ...] = (
    (ssl.SSLCertVerificationError, "has a certificate that is not trusted (see ca_file)"),
    (socket.gaierror, "has a name that cannot be found (see host)"),
    (ConnectionRefusedError, "refuses connections"),
    (TimeoutError, "did not answer in time"),
    (ssl.SSLError, "did not complete TLS (see port and security)"),
)


class Access:
    def __init__(
        self, protocol: str, desk: Path, server: ServerSettings, oauth: OAuthSettings | None
    ) -> None:
        self.name = f"The {protocol} server {server.host}:{server.port_in_use}"
        self._desk, self._server = desk, server
        self._last_secret = ""
        self._tokens = None
        if server.auth == "oauth":
            if oauth is None:
                raise UserError('auth = "oauth" needs an [oauth] table in desk.toml.')
            self._tokens = Tokens(desk, oauth, server.user or "")

    def secret(self) -> str:
        """The password, or a token that is good for some minutes yet."""
        server = self._server
        self._last_secret = (
            self._tokens.current()
            if self._tokens
            else read_secret(self._desk, server.password_env, server.password_file)
        )
        return self._last_secret

    def tls_context(self) -> ssl.SSLContext | None:
        if self._server.security == "none":
            return None
        ca_file = self._server.ca_file and self._desk / self._server.ca_file
        try:
            return ssl.create_default_context(cafile=ca_file)
        except OSError as error:
            raise MailUnavailable(f"Cannot use {ca_file} as ca_file: {error.strerror}.") from None

    def login_refused(self, words: str) -> MailUnavailable:
        if self._tokens:
            self._tokens.forget()  # it may have been revoked before its time
        return self.unavailable(f"refused the login of {self._server.user}", words)

    def failed(self, error: BaseException) -> MailUnavailable:
        cause: BaseException | None = error
        while cause:
            for kind, explanation in EXPLANATIONS:
                if isinstance(cause, kind):
                    return self.unavailable(explanation, getattr(cause, "verify_message", ""))
            cause = cause.__cause__
        return self.unavailable("failed", str(error))

    def unavailable(self, what: str, words: str = "") -> MailUnavailable:
        retry_after = None
        if THROTTLING.search(words):
            suggested = SUGGESTED_BACKOFF.search(words)
            retry_after = int(suggested[1]) / 1000 if suggested else DEFAULT_BACKOFF_SECONDS
            what = "asks us to slow down"
        if self._last_secret:
            words = words.replace(self._last_secret, "***")
        detail = f": {' '.join(words.split()).rstrip('.')}" if words else ""
        return MailUnavailable(f"{self.name} {what}{detail}.", retry_after)
