import tomllib
from pathlib import Path

import pytest

from bot.mail import open_mailbox, open_sender
from config.mail import ImapSettings, MailSettings, OAuthSettings, SmtpSettings
from config.model import UserError
from config.tomlfile import validated
from tests.servers import toml_table

REMOTE = {"host": "mail.ribera.example"}


@pytest.mark.parametrize("host", ["127.0.0.1", "::1", "LOCALHOST"])
def test_loopback_may_go_unencrypted(host):
    assert SmtpSettings(host=host, security="none").is_loopback


@pytest.mark.parametrize(
    ("model", "table", "complaint"),
    [
        (SmtpSettings, REMOTE | {"security": "none"}, "loopback only"),
        (ImapSettings, {"host": "127.0.0.1.other.example", "security": "none"}, "loopback only"),
        (ImapSettings, {"host": "mail..example"}, "host"),
        (ImapSettings, REMOTE | {"user": "a"}, "needs password_env"),
        (ImapSettings, REMOTE | {"auth": "oauth"}, "needs user"),
        (ImapSettings, REMOTE | {"password": "s3cret!"}, "not a known setting"),
        (ImapSettings, REMOTE | {"user": "a", "password_env": "s3cret!"}, "password_env"),
        (OAuthSettings, {"provider": "microsoft"}, "needs tenant"),
        (OAuthSettings, {"provider": "google"}, "needs credentials_file"),
        (OAuthSettings, {"provider": "microsoft", "authority": "http://a.example"}, "https"),
    ],
)
def test_an_unsafe_or_partial_table_is_refused_and_no_secret_repeated(model, table, complaint):
    with pytest.raises(UserError, match=complaint) as failure:
        validated(model, table, "desk.toml")
    assert "s3cret" not in str(failure.value)


def test_the_port_follows_the_security():
    assert ImapSettings(**REMOTE).port_in_use == 993
    assert SmtpSettings(**REMOTE, security="starttls").port_in_use == 587


def test_settings_survive_desk_toml():
    settings = ImapSettings(**REMOTE, user="a", password_file=Path("secret"), folder="Señal")
    assert ImapSettings(**tomllib.loads(toml_table("imap", settings))["imap"]) == settings


def test_a_missing_table_is_named():
    mail = MailSettings(transport="imap")
    with pytest.raises(UserError, match=r"\[imap\]"):
        open_mailbox(Path(), mail)
    with pytest.raises(UserError, match=r"\[oauth\]"):
        open_sender(Path(), mail, SmtpSettings(**REMOTE, user="a", auth="oauth"))
