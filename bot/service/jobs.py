"""Long work runs in a child process: it never delays an acknowledgement, cannot take the desk
down, and gives its memory back. A job is named "module:function", so that this process never
imports what it needs.
"""

import gc
import os
from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from forms import worker

Jobs = Callable[..., Any]

_MOST_SECONDS = 2 * 3600
_MOST_MEMORY_MB = 8192
_NICENESS = 10
_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # at Python's 700, a third of a digest's time goes to them


def in_child_process(job: str, *arguments: object) -> Any:
    limits = {"seconds": _MOST_SECONDS, "memory_mb": _MOST_MEMORY_MB}
    return worker.run(f"{__name__}:at_low_priority", job, *arguments, **limits)


def at_low_priority(job: str, *arguments: object) -> Any:
    """In the child, which must leave the processor to acknowledgements."""
    os.setpriority(os.PRIO_PROCESS, 0, max(_NICENESS, os.getpriority(os.PRIO_PROCESS, 0)))
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    return in_this_process(job, *arguments)


def in_this_process(job: str, *arguments: object) -> Any:
    return resolve_name(job)(*arguments)
