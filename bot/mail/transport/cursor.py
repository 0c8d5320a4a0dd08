"""How far each IMAP folder has been read. Its JSON is a stored format."""

import json
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Self

# The keys of two cursors. Any other is a folder's name, and these can be none.
MAIN, JUNK = "", "\\Junk"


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
    again: tuple[int, ...] = ()  # the UIDs of mail that the server has yet to hand over
    # In a folder that a running desk began to watch later, what was already there: up to this
    # UID, or once that means nothing, before this time.
    found_through: int = 0
    found_before: float = 0
    since: float | None = None  # the setting as it then was, if it is not `old_before`

    def resumed(self, source: str, since: datetime | None) -> Self:
        cursor = self
        if since and since.timestamp() != (self.since or self.old_before):
            cursor = replace(
                self,
                uid=0,
                old_before=since.timestamp(),
                old_fingerprints=(),
                may_meet_old_mail=True,
                since=None,
            )
        if source != self.source:
            return replace(
                cursor, source=source, uid=0, may_meet_old_mail=True, again=(), found_through=0
            )
        return cursor

    def past(self, uid: int, *, is_whole: bool) -> Self:
        """Return the position after a mail. One that is not whole is to be fetched again."""
        again = {*self.again} - {uid} if is_whole else {*self.again, uid}
        return replace(self, uid=max(self.uid, uid), again=tuple(sorted(again)))

    def was_found(self, uid: int, received_at: datetime) -> bool:
        if self.found_through:
            return uid <= self.found_through
        return received_at.timestamp() < self.found_before


def read_position(position: str | None) -> dict[str, Cursor]:
    """Parse a stored position. It is empty if it is missing, or if another transport wrote it."""
    try:
        main = json.loads(position or "")
        others = main.pop("others", {})
        return {key: Cursor(**values) for key, values in {MAIN: main, **others}.items()}
    except (ValueError, TypeError, AttributeError):
        return {}


def write_position(cursors: dict[str, Cursor]) -> str:
    others = {key: asdict(cursor) for key, cursor in cursors.items()}
    return json.dumps({**others.pop(MAIN), "others": others}, separators=(",", ":"))
