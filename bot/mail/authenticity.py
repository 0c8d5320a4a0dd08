"""Whether a mail comes from the address that it shows."""

from bot.mail.message import Mail
from config.mail import MailSettings


def is_authentic(mail: Mail, settings: MailSettings) -> bool:
    """Always true under sender_check = "directory", if the mail has one sender."""
    raise NotImplementedError
