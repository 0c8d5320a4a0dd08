"""Choose the transports that the settings name. Nothing connects until it is used."""

from datetime import UTC, tzinfo
from pathlib import Path

from bot.mail.transport import Mailbox, Sender
from config.mail import ImapSettings, MailSettings, OAuthSettings, SmtpSettings


def open_mailbox(
    desk: Path,
    mail: MailSettings,
    imap: ImapSettings | None = None,
    oauth: OAuthSettings | None = None,
    zone: tzinfo = UTC,
) -> Mailbox:
    """`desk` is the desk's folder, and `zone` the time zone in which `mail.since` begins."""
    raise NotImplementedError


def open_sender(
    desk: Path,
    mail: MailSettings,
    smtp: SmtpSettings | None = None,
    oauth: OAuthSettings | None = None,
) -> Sender:
    raise NotImplementedError
