"""A live desk on a real Dovecot and a real SMTP server, as the fault tests have it."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tests.desks import Office
from tests.faults.live import connect
from tests.paths import FORMS
from tests.servers import Dovecot, Received, SmtpServer


@contextmanager
def rig() -> Iterator[tuple[Office, Dovecot, SmtpServer]]:
    with tempfile.TemporaryDirectory() as folder, Dovecot() as imap, SmtpServer() as smtp:
        office = connect(Office(Path(folder)), imap, smtp)
        office.do("stations", "import", FORMS / "register-es.xlsx")
        yield office, imap, smtp


def count(mails: list[Received], kind: str) -> int:
    header = f"X-Coordination-Letter: {kind}\r\n".encode()
    return sum(header in mail.raw[:4000] for mail in list(mails))


def resident_mb(pid: int) -> float:
    """Linux only."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
        children = [
            c
            for path in Path(f"/proc/{pid}/task").glob("*/children")
            for c in path.read_text().split()
        ]
    except OSError:
        return 0
    own = sum(int(kb) for kb in re.findall(r"VmRSS:\s+(\d+)", status)) / 1024
    return own + sum(resident_mb(int(child)) for child in children)
