"""A specimen of every letter, for previews and tests. Cases come from the real procedure."""

from bot.letters.specimens.cast import Cast, specimen_office
from bot.letters.specimens.catalogue import case_letters, specimens, try_stationery

__all__ = ["Cast", "case_letters", "specimen_office", "specimens", "try_stationery"]
