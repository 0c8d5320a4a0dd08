"""Runs a job in a child process, under caps on memory and time.

A crafted or damaged spreadsheet can exhaust memory or abort a native parser, and that must not
take the desk with it. A worker stays warm between forms and leaves when idle or orphaned.
"""

import atexit
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from pkgutil import resolve_name
from typing import IO, Any, cast

from forms.limits import MAX_MEMORY_MB, MAX_SECONDS, MB

IDLE_SECONDS = 5


class Overwhelmed(Exception):
    """The job ran out of time or memory, or killed the worker."""


def run(
    job: str, *arguments: object, seconds: float = MAX_SECONDS, memory_mb: int = MAX_MEMORY_MB
) -> Any:
    """Calls `module:function` in a worker. Naming it keeps its imports out of this process.

    Jobs with different caps on memory never share a worker.
    """
    worker = _take_idle(memory_mb) or _Worker(memory_mb)
    try:
        outcome, result = worker.ask((job, arguments), seconds)
    except BaseException:
        worker.stop()
        raise
    _keep_warm(worker)
    if outcome == "failed":
        raise RuntimeError(f"{job} failed in the worker:\n{result}")
    return result


class _Worker:
    def __init__(self, memory_mb: int) -> None:
        self.memory_mb = memory_mb
        # -P keeps a desk's own templates/ or config/ folder from hiding our packages.
        start = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve"
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"{start}; serve({memory_mb})", Path(__file__).parents[1]],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves memory
            start_new_session=True,  # so that Ctrl-C is not mistaken for a file's doing
        )
        self.requests = cast("IO[bytes]", self.process.stdin)
        self.replies = cast("IO[bytes]", self.process.stdout)
        self.retirement: threading.Timer | None = None

    def ask(self, request: object, seconds: float) -> tuple[str, Any]:
        deadline = _after(seconds, self.process.kill)
        started = False
        try:
            _send(self.requests, request)
            started = pickle.load(self.replies)
            reply: tuple[str, Any] = pickle.load(self.replies)
        except (EOFError, OSError, pickle.UnpicklingError) as error:
            # A worker that never began is our fault, and not the sender's.
            if not started:
                raise RuntimeError("the worker did not start") from error
            raise Overwhelmed("it ran out of time or memory") from error
        finally:
            deadline.cancel()
        return reply

    def stop(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # closes the pipes and waits
            pass


_idle: list[_Worker] = []
_lock = threading.Lock()


def _take_idle(memory_mb: int) -> _Worker | None:
    with _lock:
        for worker in [each for each in reversed(_idle) if each.memory_mb == memory_mb]:
            _idle.remove(worker)
            if worker.retirement:
                worker.retirement.cancel()
            if worker.process.poll() is None:
                return worker
            worker.stop()
    return None


def _keep_warm(worker: _Worker) -> None:
    with _lock:
        _idle.append(worker)
        worker.retirement = _after(IDLE_SECONDS, lambda: _retire(worker))


def _retire(worker: _Worker) -> None:
    with _lock:
        if worker in _idle:
            _idle.remove(worker)
            worker.stop()


@atexit.register
def _retire_all() -> None:
    for worker in list(_idle):
        _retire(worker)


def _after(seconds: float, action: Callable[[], None]) -> threading.Timer:
    timer = threading.Timer(seconds, action)
    timer.daemon = True
    timer.start()
    return timer


def _send(pipe: IO[bytes], message: object) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def serve(memory_mb: int) -> None:
    """The worker's life."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a library's print must not reach the pipe
    warnings.simplefilter("ignore")  # openpyxl has one for every feature that it skips
    # A service manager signals the whole group, and the parent must finish the mail in hand.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    _cap_memory(memory_mb)
    requests: queue.Queue[tuple[str, tuple[object, ...]]] = queue.Queue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        job, arguments = requests.get()
        function = resolve_name(job)
        _send(replies, True)
        try:
            _send(replies, ("done", function(*arguments)))
        except MemoryError:
            os._exit(1)
        except Exception:
            _send(replies, ("failed", traceback.format_exc()))


def _listen(requests: queue.Queue[Any]) -> None:
    """The pipe closes when the parent dies, however it dies, and even in the middle of a job."""
    pipe = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    try:
        while True:
            requests.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _cap_memory(memory_mb: int) -> None:
    if sys.platform == "linux":  # macOS does not enforce the cap, and Windows has none
        import resource

        with suppress(ValueError):  # a lower cap is already in force
            resource.setrlimit(resource.RLIMIT_AS, (memory_mb * MB, memory_mb * MB))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)
