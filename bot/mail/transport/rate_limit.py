"""Keep to a sending rate without ever blocking."""

import time
from collections import deque
from collections.abc import Callable

from config.mail import MailSettings, SmtpSettings

WINDOW_SECONDS = 60.0
DEFAULT_PER_MINUTE = 30  # Exchange Online's limit, the lowest of the large providers


class RateLimit:
    def __init__(self, per_minute: int | None, clock: Callable[[], float] = time.monotonic) -> None:
        self._sent_at: deque[float] = deque(maxlen=per_minute or 0)
        self._clock = clock

    def count_one(self) -> None:
        self._sent_at.append(self._clock())

    def seconds_until_ready(self) -> float:
        if not self._sent_at or len(self._sent_at) != self._sent_at.maxlen:
            return 0.0
        return max(0.0, self._sent_at[0] + WINDOW_SECONDS - self._clock())


def pace_for(mail: MailSettings, smtp: SmtpSettings) -> RateLimit:
    return RateLimit(mail.max_per_minute or (None if smtp.is_loopback else DEFAULT_PER_MINUTE))
