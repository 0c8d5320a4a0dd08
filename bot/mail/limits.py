"""How much of a mail is read. Each limit is far above real use."""

from enum import StrEnum

MEGABYTE = 2**20
MAX_MAIL_BYTES = 35 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_NESTING = 10
MAX_PARTS = 2_000


class Excess(StrEnum):
    """The limit that a mail went past."""

    SIZE = "size"
    UNPACKED = "unpacked"
    NESTING = "nesting"
    PARTS = "parts"


class PastLimit(Exception):
    def __init__(self, excess: Excess) -> None:
        self.excess = excess
