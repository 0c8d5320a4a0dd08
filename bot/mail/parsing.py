"""Read raw bytes as a mail."""

from bot.mail.message import Mail


def parse(raw: bytes, *, oversize: bool = False) -> Mail:
    raise NotImplementedError
