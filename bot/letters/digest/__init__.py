"""The weekly digest: a mail to staff, with a PDF, a workbook and a calendar."""

from bot.letters.digest.mail import write_digest

__all__ = ["write_digest"]
