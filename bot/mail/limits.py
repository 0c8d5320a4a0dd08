"""How much of a mail is read. Each limit is far above real use."""

from enum import StrEnum

MEGABYTE = 2**20
MAX_MAIL_BYTES = 35 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_NESTING = 10
MAX_PARTS = 2_000
# Text past these is passed over, and the mail is still read.
MAX_MARKUP_BYTES = 4 * MEGABYTE
MAX_TEXT_LENGTH = 200_000
MAX_HEADER_LENGTH = 400


class Excess(StrEnum):
    """The limit that a mail went past."""

    SIZE = "size"
    UNPACKED = "unpacked"
    NESTING = "nesting"
    PARTS = "parts"


class PastLimit(Exception):
    def __init__(self, excess: Excess) -> None:
        self.excess = excess


class Budget:
    """What one mail may still cost."""

    def __init__(self) -> None:
        self._parts, self._bytes = MAX_PARTS, MAX_UNPACKED_BYTES

    def spend(self, *, parts: int = 0, unpacked_bytes: int = 0) -> None:
        self._parts -= parts
        self._bytes -= unpacked_bytes
        if self._parts < 0:
            raise PastLimit(Excess.PARTS)
        if self._bytes < 0:
            raise PastLimit(Excess.UNPACKED)
