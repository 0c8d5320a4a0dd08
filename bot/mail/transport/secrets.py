"""Read a secret for a transport.

One that cannot be read makes mail unavailable, like a server that is away.
"""

from pathlib import Path

from bot.mail.transport.base import MailUnavailable
from config import secrets
from config.model import UserError


def read_secret(desk: Path, variable: str | None, file: Path | None) -> str:
    try:
        return secrets.read_secret(desk, variable, file)
    except UserError as error:
        raise MailUnavailable(str(error)) from None
