"""Fingerprint a mail, to know the very same one again.

Message-IDs go missing and get reused, so content decides.
"""

import hashlib

from bot.mail.parsing.headers import Headers, split_head

# What the sender wrote. Each delivery adds other headers of its own.
_WRITTEN = ("From", "Date", "Subject", "Message-ID", "In-Reply-To")


def fingerprint(raw: bytes) -> str:
    head, body = split_head(raw.lstrip(b"\r\n"))
    headers = Headers(head)
    names = [*_WRITTEN, *sorted(n for n in headers.names() if n.startswith("x-coordination-"))]
    written = [headers.all(name) for name in names]
    # Without any of them it is hardly a mail, and all of its bytes count.
    digest = hashlib.sha256(ascii(written).encode() if any(written) else head)
    digest.update(body.replace(b"\r\n", b"\n").rstrip(b"\n"))
    return digest.hexdigest()
