"""What time the desk takes it to be."""

import os
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from config.model import UserError
from config.settings import DeskSettings

VARIABLE = "COORDBOT_NOW"

_TOLERANCE = timedelta(minutes=15)
# Less than the safeguard's margin, in case the jump was real: a paused virtual machine, say.
_PROBATION = timedelta(hours=12)


def _seconds_elapsed() -> float:
    """Read a monotonic clock. It counts on while the machine sleeps, where the system can."""
    return time.clock_gettime(getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC))


class SteadyClock:
    """The system's time, unless that jumps: then it counts on by itself for some hours.

    A year's jump would otherwise concede every open case in one sweep.
    """

    is_set_by_hand = False

    def __init__(
        self,
        wall: Callable[[], datetime] = lambda: datetime.now(UTC),
        elapsed: Callable[[], float] = _seconds_elapsed,
    ) -> None:
        self._wall, self._elapsed = wall, elapsed
        self._trusted = (wall(), elapsed())
        self._doubted_since: datetime | None = None
        self.jump: timedelta | None = None

    def now(self) -> datetime:
        trusted, then = self._trusted
        wall, elapsed = self._wall(), self._elapsed()
        own = trusted + timedelta(seconds=elapsed - then)
        since = self._doubted_since or own
        if abs(wall - own) > _TOLERANCE and own - since < _PROBATION:
            self._doubted_since, self.jump = since, wall - own
            return own
        self._trusted, self._doubted_since, self.jump = (wall, elapsed), None, None
        return wall


class SetClock:
    """A rehearsal's time, which stands still until it is moved."""

    is_set_by_hand = True
    jump = None

    def __init__(self, moment: datetime) -> None:
        self.moment = moment

    def now(self) -> datetime:
        return self.moment


Clock = SteadyClock | SetClock


def clock_for(desk: DeskSettings) -> Clock:
    text = os.environ.get(VARIABLE)
    if not text:
        return SteadyClock()
    if not desk.rehearsal:
        raise UserError(f"{VARIABLE} is only for a rehearsal desk, and this one is live: unset it.")
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise UserError(
            f"{VARIABLE}={text!r} is not a time, such as 2026-03-02T10:00:00-03:00."
        ) from None
    return SetClock(moment if moment.tzinfo else moment.replace(tzinfo=desk.zone))
