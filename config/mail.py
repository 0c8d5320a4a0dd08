"""The [mail], [imap], [smtp] and [oauth] tables of desk.toml.

They say where a secret is and never hold one. Paths are relative to the desk's folder.
"""

from datetime import date
from ipaddress import ip_address
from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self
from urllib.parse import urlsplit

from pydantic import Field, PositiveInt, field_validator, model_validator

from config.model import Frozen

Provider = Literal["google", "microsoft"]
Security = Literal["tls", "starttls", "none"]
VariableName = Annotated[str, Field(pattern=r"^[A-Za-z_][A-Za-z0-9_]*$")]


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class MailSettings(Frozen):
    transport: Literal["folder", "imap"] = "folder"
    sender_check: Literal["dmarc", "directory"] = "dmarc"
    # Whose Authentication-Results to believe. With neither, whoever wrote the topmost one.
    provider: Provider | None = None
    authserv_id: str | None = None
    since: date | None = None
    poll_seconds: float = Field(default=30, gt=0)
    max_per_minute: PositiveInt | None = None


class ServerSettings(Frozen):
    USUAL_PORTS: ClassVar[dict[Security, int]]

    host: str = Field(pattern=r"^[\w:-]{1,63}(\.[\w:-]{1,63})*\.?$")
    port: int | None = Field(default=None, gt=0, lt=2**16)
    security: Security = "tls"
    user: str | None = None
    auth: Literal["password", "oauth"] = "password"
    password_env: VariableName | None = None
    password_file: Path | None = None
    ca_file: Path | None = None
    timeout_seconds: float = Field(default=60, gt=0)

    @property
    def is_loopback(self) -> bool:
        return _is_loopback(self.host)

    @property
    def port_in_use(self) -> int:
        return self.port or self.USUAL_PORTS[self.security]

    @model_validator(mode="after")
    def _is_safe_and_whole(self) -> Self:
        has_password = bool(self.password_env or self.password_file)
        if self.security == "none" and not self.is_loopback:
            raise ValueError('security = "none" is for loopback only; use "tls" or "starttls"')
        if self.password_env and self.password_file:
            raise ValueError("give password_env or password_file, not both")
        if not self.user and (has_password or self.auth == "oauth"):
            raise ValueError("a login needs user")
        if self.user and self.auth == "password" and not has_password:
            raise ValueError('user needs password_env, password_file or auth = "oauth"')
        return self


class ImapSettings(ServerSettings):
    USUAL_PORTS = {"tls": 993, "starttls": 143, "none": 143}  # noqa: RUF012

    folder: str = "INBOX"
    also_folders: tuple[str, ...] = ()
    watch_junk: bool = True


class SmtpSettings(ServerSettings):
    USUAL_PORTS = {"tls": 465, "starttls": 587, "none": 25}  # noqa: RUF012

    data_timeout_seconds: float = Field(default=600, gt=0)  # RFC 5321, 4.5.3.2.6


class OAuthSettings(Frozen):
    """The [oauth] table.

    Microsoft takes an application's tenant, id and secret; Google a credentials file.
    """

    provider: Provider
    tenant: str | None = None
    client_id: str | None = None
    client_secret_env: VariableName | None = None
    client_secret_file: Path | None = None
    authority: str = "https://login.microsoftonline.com"
    credentials_file: Path | None = None
    ca_file: Path | None = None

    @field_validator("authority")
    @classmethod
    def _is_encrypted(cls, url: str) -> str:
        if urlsplit(url).scheme != "https":
            raise ValueError("must start with https://")
        return url.rstrip("/")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        has_secret = self.client_secret_env or self.client_secret_file
        if self.provider == "microsoft" and not (self.tenant and self.client_id and has_secret):
            raise ValueError(
                "Microsoft needs tenant, client_id, and client_secret_env or client_secret_file"
            )
        if self.provider == "google" and not self.credentials_file:
            raise ValueError("Google needs credentials_file")
        return self
