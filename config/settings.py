"""desk.toml. Paths in it are relative to the desk's folder."""

from datetime import time
from pathlib import Path
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, Field, IPvAnyNetwork, model_validator

from config.countries import Country, Language
from config.mail import ImapSettings, MailSettings, OAuthSettings, SmtpSettings, VariableName
from config.model import Frozen, UserError
from config.operators import Address, Addresses, CountryCode, Name, Operator
from config.study import StudySettings
from config.tomlfile import read_toml, validated

FILE_NAME = "desk.toml"

ADMINISTRATIONS = {
    Country.ARGENTINA: "ENACOM",
    Country.BRAZIL: "Anatel",
    Country.PARAGUAY: "CONATEL",
    Country.URUGUAY: "URSEC",
}
USUAL_TIMEZONES = {
    Country.ARGENTINA: "America/Argentina/Buenos_Aires",
    Country.BRAZIL: "America/Sao_Paulo",
    Country.PARAGUAY: "America/Asuncion",
    Country.URUGUAY: "America/Montevideo",
}

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]


def _timezone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f'{name!r} is not a time zone, such as "America/Montevideo"') from None
    return name


class DeskSettings(Frozen):
    operator: Name
    country: CountryCode
    prefix: str = Field(pattern=r"^[A-Z][A-Z0-9]{0,9}$")
    address: Address
    staff: Addresses
    timezone: Annotated[str, AfterValidator(_timezone)] | None = None
    rehearsal: bool = False

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone or USUAL_TIMEZONES[self.country])

    @property
    def language(self) -> Language:
        return self.country.language


class Administration(Frozen):
    name: Name | None = None
    email: Addresses


class Policy(Frozen):
    """What the desk may do without being told."""

    on_clear: Literal["ask", "agree"] = "ask"
    on_proposal: Literal["ask", "agree"] | None = None  # when ours comes back; None is as on_clear
    on_conflict: Literal["ask", "oppose"] = "ask"
    safeguard: bool = True
    intervene: bool = True
    review: bool = False
    require_pattern: bool = False
    confirm: Literal["doubtful", "always", "never"] = "doubtful"  # of orders by mail


class Stationery(Frozen):
    city: str | None = None
    letterhead: tuple[str, ...] = ()  # lines under the operator's name
    logo: Path | None = None
    signer: str | None = None
    signer_title: str | None = None


class DigestSettings(Frozen):
    weekday: Weekday = "monday"
    at: time = time(8)


class DatabaseSettings(Frozen):
    url: str | None = None
    password_env: VariableName | None = None
    password_file: Path | None = None


class MonitorSettings(Frozen):
    heartbeat_url: str | None = Field(default=None, pattern=r"^https?://")
    log_format: Literal["text", "json"] = "text"
    stale_minutes: float = Field(default=30, gt=0)


class WebSettings(Frozen):
    """The console's address as staff reach it, and a sign-in proxy in front of it."""

    public_url: str | None = Field(default=None, pattern=r"^https?://[^/?#\s]+/?$")
    user_header: str | None = Field(default=None, pattern=r"^[A-Za-z0-9-]+$")
    proxies: tuple[IPvAnyNetwork, ...] = ()  # from which alone that header is believed

    def link(self, path: str) -> str | None:
        return self.public_url and self.public_url.rstrip("/") + path

    @model_validator(mode="after")
    def _knows_its_proxy(self) -> Self:
        if bool(self.user_header) != bool(self.proxies):
            raise ValueError("user_header and proxies go together")
        return self


class Settings(Frozen):
    desk: DeskSettings
    administration: Administration
    operators: tuple[Operator, ...] = ()
    mail: MailSettings = MailSettings()
    imap: ImapSettings | None = None
    smtp: SmtpSettings | None = None
    oauth: OAuthSettings | None = None
    policy: Policy = Policy()
    letters: Stationery = Stationery()
    digest: DigestSettings = DigestSettings()
    study: StudySettings = StudySettings()
    database: DatabaseSettings = DatabaseSettings()
    monitor: MonitorSettings = MonitorSettings()
    web: WebSettings = WebSettings()

    @property
    def administration_name(self) -> str:
        return self.administration.name or ADMINISTRATIONS[self.desk.country]

    @model_validator(mode="after")
    def _has_its_servers(self) -> Self:
        if self.mail.transport != "imap":
            return self
        if not (self.imap and self.smtp):
            raise ValueError('transport = "imap" needs the tables [imap] and [smtp]')
        if "oauth" in (self.imap.auth, self.smtp.auth) and not self.oauth:
            raise ValueError('auth = "oauth" needs the table [oauth]')
        if self.desk.rehearsal and not self.smtp.is_loopback:
            raise ValueError("a rehearsal desk sends only to a folder or to loopback")
        return self

    @model_validator(mode="after")
    def _tells_its_correspondents_apart(self) -> Self:
        if self.desk.address in self.desk.staff:
            raise ValueError("desk.staff must not hold the desk's own address")
        for operator in self.operators:
            self.check_operator(operator)
        names = [operator.name.casefold() for operator in self.operators]
        if len(set(names)) < len(names):
            raise ValueError("two [[operators]] have the same name")
        return self

    def check_operator(self, operator: Operator) -> None:
        """Raise ValueError if an operator has one of our addresses.

        Staff mail carries secret tokens, so no address may be both ours and an operator's.
        """
        if ours := {self.desk.address, *self.desk.staff}.intersection(operator.email):
            raise ValueError(f"{min(ours)} is ours, and cannot be {operator.name}'s too")


def load_settings(folder: Path) -> Settings:
    path = folder / FILE_NAME
    if not path.is_file():
        raise UserError(
            f"There is no {FILE_NAME} in {folder}: run `coordbot init`, or set COORDBOT_DESK."
        )
    return validated(Settings, read_toml(path), path)
