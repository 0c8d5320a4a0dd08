"""Run a function in a child process, under caps on memory and time.

A damaged spreadsheet can exhaust memory or abort a native parser, and a study takes long. Neither
may take the desk with it. A child stays warm between jobs. It leaves when orphaned, and
unless it is one that `stays`, when idle.

A job is a function at the top of its module. If it imports its heavy libraries only when it runs,
the parent never loads them.
"""

import atexit
import gc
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
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any, ParamSpec, Protocol, TypeVar, cast

IDLE_SECONDS = 5

_MB = 2**20
_MOST_MB_TO_STAY = 110
_NICENESS = 10
_OBJECTS_BETWEEN_COLLECTIONS = 20_000  # at Python's 700, a third of a digest's time goes to them

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Overwhelmed(Exception):
    """The job ran out of time or memory, or killed the worker."""


class Runner(Protocol):
    """Calls a job, here or elsewhere."""

    def __call__(
        self, job: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result: ...


def in_this_process(
    job: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    return job(*args, **kwargs)


@dataclass(frozen=True)
class ChildProcess:
    """A `Runner` with these caps. Runners with different caps never share a child."""

    seconds: float
    memory_mb: int
    is_background: bool = False  # it leaves the processor to other work
    stays: bool = False  # an idle child waits for the next job, unless it has grown large

    def __call__(
        self, job: Callable[Arguments, Result], /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result:
        worker = _take_idle(self) or _Worker(self)
        try:
            outcome, result = worker.ask(partial(job, *args, **kwargs))
        except BaseException:
            worker.stop()
            raise
        _keep_warm(worker)
        if outcome == "failed":
            raise RuntimeError(f"a job failed in its child process:\n{result}")
        return cast("Result", result)


class _Worker:
    def __init__(self, caps: ChildProcess) -> None:
        self.caps = caps
        # -P keeps a desk's own templates/ or config/ folder from hiding our packages.
        start = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve"
        start += f"; serve({caps.memory_mb}, {caps.is_background})"
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", start, Path(__file__).parents[1]],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread reserves memory
            start_new_session=True,  # so that Ctrl-C is not mistaken for a file's doing
        )
        self.requests = cast("IO[bytes]", self.process.stdin)
        self.replies = cast("IO[bytes]", self.process.stdout)
        self.retirement: threading.Timer | None = None

    def ask(self, request: Callable[[], object]) -> tuple[str, Any]:
        deadline = _after(self.caps.seconds, self.process.kill)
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

    def resident_mb(self) -> float:
        """Return its memory, or infinity on a system that does not tell."""
        try:
            pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        except OSError:
            return float("inf")
        return pages * os.sysconf("SC_PAGE_SIZE") / _MB

    def stop(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:  # closes the pipes and waits
            pass


_idle: list[_Worker] = []
_lock = threading.Lock()


def _take_idle(caps: ChildProcess) -> _Worker | None:
    with _lock:
        for worker in [each for each in reversed(_idle) if each.caps == caps]:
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
        is_alone = not any(each.caps == worker.caps for each in _idle[:-1])
        if not (worker.caps.stays and is_alone and worker.resident_mb() < _MOST_MB_TO_STAY):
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


def serve(memory_mb: int, is_background: bool) -> None:
    """Do the parent's jobs, one after another. This runs in the child."""
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # a library's print must not reach the pipe
    warnings.simplefilter("ignore")  # openpyxl has one for every feature that it skips
    # A service manager signals the whole group, and the parent must finish the mail in hand.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    _cap_memory(memory_mb)
    if is_background:
        os.setpriority(os.PRIO_PROCESS, 0, max(_NICENESS, os.getpriority(os.PRIO_PROCESS, 0)))
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    requests: queue.Queue[Callable[[], object]] = queue.Queue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        job = requests.get()
        _send(replies, True)
        try:
            _send(replies, ("done", job()))
        except MemoryError:
            os._exit(1)
        except Exception:
            _send(replies, ("failed", traceback.format_exc()))


def _listen(requests: queue.Queue[Any]) -> None:
    """Queue each job, and exit when the parent dies, even in the middle of one."""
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
            resource.setrlimit(resource.RLIMIT_AS, (memory_mb * _MB, memory_mb * _MB))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)
