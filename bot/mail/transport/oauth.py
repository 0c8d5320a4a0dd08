"""Access tokens for XOAUTH2, from Microsoft or Google.

The libraries are imported on first use: they are slow to load and a desk needs one at most.
"""

import json
import time
from datetime import UTC
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from bot.mail.transport.base import MailUnavailable
from bot.mail.transport.secrets import read_secret
from config.mail import OAuthSettings

if TYPE_CHECKING:
    from requests import Session

MICROSOFT_SCOPE = "https://outlook.office365.com/.default"
GOOGLE_SCOPE = "https://mail.google.com/"
TIMEOUT_SECONDS = 30
RENEW_EARLY_SECONDS = 300


class Token(NamedTuple):
    value: str
    expires_at: float


class Tokens:
    """Keeps one mailbox's token, and renews it shortly before it expires."""

    def __init__(self, desk: Path, settings: OAuthSettings, user: str) -> None:
        self._desk, self._settings, self._user = desk, settings, user
        self._token: Token | None = None

    def current(self) -> str:
        if self._token is None or time.time() > self._token.expires_at - RENEW_EARLY_SECONDS:
            self._token = self._obtain()
        return self._token.value

    def forget(self) -> None:
        self._token = None

    def _obtain(self) -> Token:
        ask = self._from_microsoft if self._settings.provider == "microsoft" else self._from_google
        try:
            with self._session() as session:
                return ask(session)
        except MailUnavailable:
            raise
        except Exception as error:  # the libraries share no base class
            raise self._no_token(str(error.args[0] if error.args else error)) from None

    def _no_token(self, reason: str) -> MailUnavailable:
        first_line = reason.strip().partition("\n")[0].strip(" .\r")
        provider = self._settings.provider.title()
        return MailUnavailable(f"{provider} gave no sign-in token for {self._user}: {first_line}.")

    def _session(self) -> "Session":
        from requests import Session

        session = Session()
        ca_file = self._settings.ca_file
        # Given with each request: an environment variable would outrank the session's own value.
        verify = str(self._desk / ca_file) if ca_file else True
        session.request = partial(session.request, timeout=TIMEOUT_SECONDS, verify=verify)  # type: ignore[method-assign]
        return session

    def _from_microsoft(self, session: "Session") -> Token:
        from msal import ConfidentialClientApplication

        settings = self._settings
        secret = read_secret(self._desk, settings.client_secret_env, settings.client_secret_file)
        application = ConfidentialClientApplication(
            settings.client_id,
            client_credential=secret,
            authority=f"{settings.authority}/{settings.tenant}",
            instance_discovery=False,  # ask the configured authority, and nobody else
            http_client=session,
        )
        answer = application.acquire_token_for_client([MICROSOFT_SCOPE])
        if "access_token" not in answer:
            reason = answer.get("error_description") or answer.get("error", "no reason given")
            raise self._no_token(reason.replace(secret, "***"))
        return Token(answer["access_token"], time.time() + answer["expires_in"])

    def _from_google(self, session: "Session") -> Token:
        from google.auth.transport.requests import Request
        from google.oauth2 import credentials, service_account

        info = self._google_file()
        if info.get("type") == "service_account":
            account = service_account.Credentials.from_service_account_info(  # type: ignore[no-untyped-call]
                info, scopes=[GOOGLE_SCOPE], subject=self._user
            )
        else:
            account = credentials.Credentials.from_authorized_user_info(info, [GOOGLE_SCOPE])  # type: ignore[no-untyped-call]
            # The library drops a user file's own token_uri, though it honours a service account's.
            account = account.with_token_uri(info.get("token_uri", account.token_uri))
        account.refresh(Request(session))
        return Token(account.token, account.expiry.replace(tzinfo=UTC).timestamp())

    def _google_file(self) -> dict[str, str]:
        file = self._settings.credentials_file
        try:
            info = {**json.loads(read_secret(self._desk, None, file))}
        except (ValueError, TypeError):
            raise MailUnavailable(f"{file} is not a credentials file from Google.") from None
        if not info.get("token_uri", "https://").startswith("https://"):
            raise MailUnavailable(f"The token_uri in {file} must start with https://.")
        return info
