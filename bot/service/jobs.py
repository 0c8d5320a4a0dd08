"""Long work runs in a child process: it never delays an acknowledgement, cannot take the desk
down, and gives its memory back. A job is named "module:function", so that this process never
imports what it needs.
"""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from forms import worker

Jobs = Callable[..., Any]

_MOST_SECONDS = 2 * 3600
_MOST_MEMORY_MB = 8192


def in_child_process(job: str, *arguments: object) -> Any:
    return worker.run(job, *arguments, seconds=_MOST_SECONDS, memory_mb=_MOST_MEMORY_MB)


def in_this_process(job: str, *arguments: object) -> Any:
    return resolve_name(job)(*arguments)
