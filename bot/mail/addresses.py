"""Find addresses and Message-IDs in headers that follow no grammar."""

import re

_ADDRESS = r"[\w.!#$%&'*+/=?^`{|}~-]{1,128}@[\w-]{1,63}(?:\.[\w-]{1,63}){0,10}"
ADDRESS = re.compile(rf"(?<![\w.+-]){_ADDRESS}", re.ASCII)
ESCAPED = re.compile(r"\\.")
QUOTED_OR_COMMENT = re.compile(r'"[^"]*+"|\((?:[^()]|\([^()]*+\))*+\)')
BRACKETED = re.compile(r"<([^<>]*)>")
MAX_ID_LENGTH = 250


def is_address(text: str) -> bool:
    """Whether plain SMTP can carry it."""
    return bool(ADDRESS.fullmatch(text))


def without_free_text(value: str) -> str:
    """A header without its quoted strings and comments."""
    return QUOTED_OR_COMMENT.sub(" ", ESCAPED.sub(" ", value))


def addresses_in_text(text: str) -> list[str]:
    return [address.lower().strip("'") for address in ADDRESS.findall(text)]


def addresses_in_header(value: str) -> tuple[str, ...]:
    """Return the addresses in a header.

    Names are passed over, even those that look like an address: `a@x <b@y>` is from b@y.
    """
    found = []
    for mailbox in re.split("[,;]", without_free_text(value)):
        for candidate in BRACKETED.findall(mailbox) or mailbox.rpartition(":")[2].split():
            if ADDRESS.fullmatch(candidate.strip()):
                found.append(candidate.strip().lower())
    return tuple(dict.fromkeys(found))


def message_ids(value: str) -> list[str]:
    """Return the Message-IDs in a header, with the angle brackets that some programs leave out."""
    candidates = BRACKETED.findall(value) or [word for word in value.split() if "@" in word]
    joined = ("".join(candidate.split()) for candidate in candidates)  # long ones get folded
    return [
        f"<{text}>" for text in joined if re.fullmatch(rf"[!-;=?-~]{{1,{MAX_ID_LENGTH}}}", text)
    ]
