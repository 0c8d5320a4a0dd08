"""Choose the transports that the settings name. Nothing connects until it is used."""

from datetime import UTC, datetime, time, tzinfo
from pathlib import Path

from bot.mail.transport.access import Access
from bot.mail.transport.base import Mailbox, Sender
from bot.mail.transport.folder import FolderMailbox, FolderSender
from bot.mail.transport.imap import ImapMailbox
from bot.mail.transport.rate_limit import pace_for
from bot.mail.transport.smtp import SmtpSender
from config.mail import ImapSettings, MailSettings, OAuthSettings, SmtpSettings
from config.model import UserError


def open_mailbox(
    desk: Path,
    mail: MailSettings,
    imap: ImapSettings | None = None,
    oauth: OAuthSettings | None = None,
    zone: tzinfo = UTC,
) -> Mailbox:
    """Return the mailbox that the settings name.

    `desk` is the desk's folder, and `zone` the time zone in which `mail.since` begins.
    """
    if mail.transport == "folder":
        return FolderMailbox(desk / "inbox")
    if imap is None:
        raise UserError('transport = "imap" needs an [imap] table in desk.toml.')
    since = datetime.combine(mail.since, time.min, zone) if mail.since else None
    return ImapMailbox(imap, Access("IMAP", desk, imap, oauth), since, mail.poll_seconds)


def open_sender(
    desk: Path,
    mail: MailSettings,
    smtp: SmtpSettings | None = None,
    oauth: OAuthSettings | None = None,
) -> Sender:
    if mail.transport == "folder":
        return FolderSender(desk / "sent")
    if smtp is None:
        raise UserError('transport = "imap" needs an [smtp] table in desk.toml.')
    return SmtpSender(smtp, Access("SMTP", desk, smtp, oauth), pace_for(mail, smtp))
