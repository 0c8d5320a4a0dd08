"""How far an IMAP folder has been read."""

import json
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Self


@dataclass(frozen=True)
class Cursor:
    """A position in an IMAP folder.

    Within one life of a folder the UID is enough. A recreated folder, or another account, has to be
    read from its start. Mail from before the desk began is then told by its date, or, close to that
    moment, by a fingerprint.
    """

    source: str  # account, folder and UIDVALIDITY
    uid: int
    old_before: float  # POSIX time
    old_fingerprints: tuple[str, ...] = ()
    may_meet_old_mail: bool = True

    @classmethod
    def read(cls, position: str | None) -> Self | None:
        """Parse a stored position. None if it is missing, or if another transport wrote it."""
        try:
            return cls(**json.loads(position or ""))
        except (ValueError, TypeError):
            return None

    def __str__(self) -> str:
        return json.dumps(asdict(self), separators=(",", ":"))

    def resumed(self, source: str, since: datetime | None) -> Self:
        if since and since.timestamp() != self.old_before:
            return type(self)(source, 0, since.timestamp())
        if source != self.source:
            return replace(self, source=source, uid=0, may_meet_old_mail=True)
        return self
