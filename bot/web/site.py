"""What one running console holds: its desk, and what waits for a person in memory."""

import secrets
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from bot.app.desk import Desk
from bot.app.logs import log
from config.model import UserError
from config.rulebook import desk_rulebook
from config.settings import load_settings

Kept = TypeVar("Kept")

_MOST_KEPT, _KEPT_SECONDS = 30, 3600


@dataclass
class Job:
    """Slow work, and the page that will show its result."""

    title: str
    template: str
    done: float = 0
    result: Future[dict[str, Any]] = field(default_factory=Future)  # the page's names


class Site:
    def __init__(self, desk: Desk, *, is_loopback: bool = True, is_demo: bool = False) -> None:
        self._desk, self._read_at = desk, self._changed_at(desk)
        self._is_loopback, self.is_demo = is_loopback, is_demo
        self._kept = OrderedDict[str, tuple[str, float, object]]()
        self._lock, self._worker = threading.Lock(), ThreadPoolExecutor(1)

    @property
    def desk(self) -> Desk:
        """The desk, with its settings as they are now, so that a change of staff counts at once."""
        desk = self._desk
        if (changed_at := self._changed_at(desk)) != self._read_at:
            self._read_at = changed_at
            try:
                settings, rules = load_settings(desk.folder), desk_rulebook(desk.folder)
                self._desk = replace(desk, settings=settings, rules=rules)
            except UserError as error:
                log.warning("The earlier settings stay. %s", error)
        return self._desk

    @property
    def has_secure_cookies(self) -> bool:
        return not self._is_loopback or (self.desk.settings.web.public_url or "").startswith(
            "https"
        )

    def keep(self, user: str, thing: object) -> str:
        """Keep something for one person, for an hour, and return its key."""
        key = secrets.token_urlsafe(12)
        with self._lock:
            self._kept[key] = user, time.monotonic(), thing
            while len(self._kept) > _MOST_KEPT:
                self._kept.popitem(last=False)
        return key

    def kept(self, user: str, key: str, kind: type[Kept], *, take: bool = False) -> Kept | None:
        with self._lock:
            owner, since, thing = self._kept.get(key, (None, 0, None))
            if (
                owner != user
                or time.monotonic() - since > _KEPT_SECONDS
                or not isinstance(thing, kind)
            ):
                return None
            if take:
                del self._kept[key]
            return thing

    def start(
        self, user: str, job: Job, work: Callable[[Callable[[float], None]], dict[str, Any]]
    ) -> str:
        """Run a job, one at a time. `work` is given a function that takes its progress."""
        job.result = self._worker.submit(work, lambda done: setattr(job, "done", done))
        return self.keep(user, job)

    @staticmethod
    def _changed_at(desk: Desk) -> list[int]:
        return [path.stat().st_mtime_ns for path in sorted(desk.folder.glob("*.toml"))]
