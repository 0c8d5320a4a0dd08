"""Real msal and google-auth, against our own token server."""

from base64 import b64encode
from pathlib import Path

import pytest

from bot.mail import MailUnavailable, open_mailbox, open_sender
from config.mail import MailSettings
from tests.mail.samples import ANA, DESK, note
from tests.servers import USER, Dovecot, SmtpServer, TokenServer
from tests.servers.tokens import CLIENT_SECRET

MAIL = MailSettings(transport="imap")
GRANTS = {
    "microsoft": {
        "grant_type": "client_credentials",
        "scope": "https://outlook.office365.com/.default",
    },
    "google_service_account": {"scope": "https://mail.google.com/", "sub": USER},
    "google_user": {"grant_type": "refresh_token", "scope": "https://mail.google.com/"},
}


@pytest.fixture(scope="module")
def servers():
    with (
        TokenServer() as tokens,
        Dovecot("tls", tokens=tokens) as imap,
        SmtpServer("starttls", tokens=tokens) as smtp,
    ):
        yield tokens, imap, smtp


@pytest.fixture
def tokens(servers):
    tokens = servers[0]
    tokens.grants.clear()
    tokens.lifetime_seconds = 3600
    return tokens


@pytest.fixture(params=["imap", "smtp"])
def connect(request, servers):
    _, imap, smtp = servers
    if request.param == "imap":
        return lambda oauth: open_mailbox(Path(), MAIL, imap.settings, oauth)
    return lambda oauth: open_sender(Path(), MAIL, smtp.settings, oauth)


def log_in(transport):
    with transport:
        transport.check()


@pytest.mark.parametrize("kind", GRANTS)
def test_mail_is_read_and_sent_and_no_secret_is_logged(servers, tokens, kind, caplog):
    _, imap, smtp = servers
    oauth = getattr(tokens, kind)()
    caplog.set_level("DEBUG")
    with open_mailbox(Path(), MAIL, imap.settings, oauth) as mailbox:
        start = mailbox.starting_position()
        imap.deliver(note(kind))
        assert [arrival.raw for arrival in mailbox.fetch(start)] == [note(kind)]
    with open_sender(Path(), MAIL, smtp.settings, oauth) as sender:
        sender.send(note(kind), DESK, [ANA])
    assert smtp.received[-1].raw == note(kind)
    assert tokens.grants[0].items() >= GRANTS[kind].items()
    encoded = [
        b64encode(f"user={USER}\1auth=Bearer {t}\1\1".encode()).decode() for t in tokens.valid
    ]
    assert not any(secret in caplog.text for secret in (CLIENT_SECRET, *tokens.valid, *encoded))


@pytest.mark.parametrize("kind", ["microsoft", "google_service_account"])
@pytest.mark.parametrize(("lifetime_seconds", "requests"), [(3600, 1), (240, 2)])
def test_a_token_is_kept_until_it_nears_its_end(tokens, connect, kind, lifetime_seconds, requests):
    tokens.lifetime_seconds = lifetime_seconds
    transport = connect(getattr(tokens, kind)())
    log_in(transport)
    log_in(transport)
    assert len(tokens.grants) == requests


def test_a_revoked_token_is_replaced_at_the_next_use(tokens, connect):
    transport = connect(tokens.microsoft())
    log_in(transport)
    tokens.valid.clear()
    with pytest.raises(MailUnavailable, match="refused the login"):
        log_in(transport)
    log_in(transport)
    assert len(tokens.grants) == 2


@pytest.mark.parametrize("kind", ["microsoft", "google_user"])
def test_a_wrong_client_secret_is_reported_without_repeating_it(tokens, connect, kind):
    with pytest.raises(
        MailUnavailable, match=r"no sign-in token.*Invalid client secret"
    ) as failure:
        log_in(connect(getattr(tokens, kind)(secret="an-expired-secret")))
    assert "an-expired-secret" not in str(failure.value)


@pytest.mark.parametrize("kind", ["microsoft", "google_user"])
def test_no_secret_goes_to_a_token_server_that_is_not_trusted(tokens, connect, kind):
    oauth = getattr(tokens, kind)().model_copy(update={"ca_file": None})
    with pytest.raises(MailUnavailable, match="certificate verify failed"):
        log_in(connect(oauth))
    assert tokens.grants == []


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("not JSON", "is not a credentials file"),
        ("[]", "is not a credentials file"),
        ("{}", "missing fields"),
        ('{"token_uri": "http://127.0.0.1/token"}', "must start with https"),
    ],
)
def test_a_wrong_google_file_is_explained(tokens, connect, content, complaint):
    oauth = tokens.google_user()
    oauth.credentials_file.write_text(content)
    with pytest.raises(MailUnavailable, match=complaint):
        log_in(connect(oauth))
