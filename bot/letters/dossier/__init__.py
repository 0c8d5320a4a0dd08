"""A case as evidence for a dispute: what the other parties may see of it, and its checksums."""

from bot.letters.dossier.export import write_dossier
from bot.letters.dossier.mails import ConsideredMail, ExchangedMail

__all__ = ["ConsideredMail", "ExchangedMail", "write_dossier"]
