"""The files in Outlook's winmail.dat (MS-OXTNEF), read in one pass whatever it holds."""

import struct
from collections.abc import Iterator

from bot.mail.limits import Budget
from bot.mail.text import decode

TNEF_MAGIC = b"\x78\x9f\x3e\x22"
FIRST_ATTRIBUTE_OFFSET = 6
ATTRIBUTE_HEAD = struct.Struct("<BHHI")  # level, name, type, length
CHECKSUM_BYTES = 2
NEW_FILE, SHORT_NAME, FILE_DATA, FILE_PROPERTIES = 0x9002, 0x8010, 0x800F, 0x9005
# MAPI property tags: the property, then its type.
LONG_NAME_UTF16, LONG_NAME_ANSI = 0x3707_001F, 0x3707_001E
DATA_BINARY, DATA_OBJECT = 0x3701_0102, 0x3701_000D
OBJECT_ID_BYTES = 16


def tnef_files(content: bytes, budget: Budget) -> list[tuple[str, bytes]] | None:
    """Return the names and contents of the files; None unless it is TNEF with files.

    An attached mail is TNEF again.
    """
    if not content.startswith(TNEF_MAGIC):
        return None
    files: list[dict[int, bytes]] = []
    for name, value in _attributes(content):
        budget.spend(parts=1, unpacked_bytes=len(value))
        if name == NEW_FILE:
            files.append({})
        elif files:
            files[-1][name] = value
    return [(_name(file), _data(file)) for file in files] or None


def _attributes(content: bytes) -> Iterator[tuple[int, bytes]]:
    offset = FIRST_ATTRIBUTE_OFFSET
    while offset + ATTRIBUTE_HEAD.size <= len(content):
        _, name, _, length = ATTRIBUTE_HEAD.unpack_from(content, offset)
        offset += ATTRIBUTE_HEAD.size
        yield name, content[offset : offset + length]
        offset += length + CHECKSUM_BYTES


def _name(file: dict[int, bytes]) -> str:
    ansi = _property(file, LONG_NAME_ANSI) or file.get(SHORT_NAME, b"")
    return decode(_property(file, LONG_NAME_UTF16), "utf-16-le") or decode(ansi)


def _data(file: dict[int, bytes]) -> bytes:
    embedded = _property(file, DATA_OBJECT)[OBJECT_ID_BYTES:]
    return embedded or file.get(FILE_DATA) or _property(file, DATA_BINARY)


def _property(file: dict[int, bytes], tag: int) -> bytes:
    """Return one property of a file.

    Each is stored as its tag, a count of one, a length and the value.
    """
    _, _, rest = file.get(FILE_PROPERTIES, b"").partition(struct.pack("<II", tag, 1))
    return rest[4 : 4 + int.from_bytes(rest[:4], "little")]
