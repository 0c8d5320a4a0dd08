"""Write an Outlook .msg file: MS-OXMSG's streams, in a compound file of MS-CFB."""

import struct

_END, _FREE, _FAT = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
_SECTOR, _MINI_SECTOR, _MINI_BELOW = 512, 64, 4096


def message(sender, subject, text, files=(), sent_at=0):
    """Return its storage. A file's content is bytes, or another such storage."""
    storage = {
        "__substg1.0_5D01001F": _wide(sender),
        "__substg1.0_0037001F": _wide(subject),
        "__substg1.0_1000001F": _wide(text),
        "__properties_version1.0": bytes(32),
    }
    if sent_at:
        ticks = (sent_at + 11_644_473_600) * 10**7
        storage["__properties_version1.0"] += struct.pack("<IIQ", 0x00390040, 6, ticks)
    for number, (name, content) in enumerate(files):
        kind = "0102" if isinstance(content, bytes) else "000D"
        storage[f"__attach_version1.0_#{number:08X}"] = {
            "__substg1.0_3707001F": _wide(name),
            f"__substg1.0_3701{kind}": content,
        }
    return storage


def compound_file(root):
    big, small, entries = _Chains(_SECTOR), _Chains(_MINI_SECTOR), []

    def add(name, content):
        entry = {"name": name, "kind": 2, "right": _FREE, "child": _FREE, "start": _END, "size": 0}
        entries.append(entry)
        if isinstance(content, dict):
            entry["kind"], link = 1, (entry, "child")
            for each in sorted(content, key=lambda each: (len(each), each.upper())):
                link[0][link[1]] = len(entries)
                link = (add(each, content[each]), "right")
        elif content:
            chains = small if len(content) < _MINI_BELOW else big
            entry |= {"start": chains.put(content), "size": len(content)}
        return entry

    add("Root Entry", root).update(kind=5, start=big.put(small.data), size=len(small.data))
    mini_table = _table(small.table)
    mini_start, directory = big.put(mini_table), big.put(b"".join(map(_entry, entries)))
    tables = range(len(big.table), len(big.table) + len(big.table) // 127 + 1)
    header = (
        b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + struct.pack("<5H", 62, 3, 65534, 9, 6)
    )
    counts = (0, len(tables), directory, 0, _MINI_BELOW, mini_start, len(mini_table) // _SECTOR)
    header += bytes(6) + struct.pack("<9I", *counts, _END, 0) + _table(list(tables))
    fat = _table(big.table + [_FAT] * len(tables)).ljust(len(tables) * _SECTOR, b"\xff")
    return header[:_SECTOR] + big.data + fat


class _Chains:
    def __init__(self, size):
        self.size, self.data, self.table = size, b"", []

    def put(self, content):
        start, count = len(self.table), -(-len(content) // self.size)
        self.data += content.ljust(count * self.size, b"\0")
        self.table += [*range(start + 1, start + count), _END]
        return start


def _table(numbers):
    padded = numbers + [_FREE] * (-len(numbers) % 128)
    return struct.pack(f"<{len(padded)}I", *padded)


def _entry(entry):
    name = _wide(entry["name"] + "\0")
    links = (len(name), entry["kind"], 1, _FREE, entry["right"], entry["child"])
    return struct.pack("<64sHBB3I36xIQ", name, *links, entry["start"], entry["size"])


def _wide(text):
    return text.encode("utf-16-le")
