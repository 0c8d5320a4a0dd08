"""Lighten a spawned desk, for the fault tests that look at neither its PDFs nor its children.

It is still a real process on real servers and a real database. It prints no PDF, draws no map, and
reads forms and studies them itself, where a real desk has child processes for that.
"""

import os
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

from config.processes import ChildProcess

ROOT = Path(__file__).parents[2]  # tests.paths would load pytest


def lighten():
    turn = threading.RLock()  # jobs are written to have a process to themselves

    def in_turn(_, job, /, *arguments, **options):
        with turn:
            return job(*arguments, **options)

    def to_pdf(*_):
        """Give new bytes each time, so that a letter which is written twice shows."""
        return b"%PDF-1.7\n% " + os.urandom(16).hex().encode()

    ChildProcess.__call__ = in_turn
    sys.modules["bot.letters.rendering.pdf"] = SimpleNamespace(to_pdf=to_pdf)
    sys.modules["bot.letters.annex.maps"] = SimpleNamespace(map_png=lambda *_: b"")


def light(code=""):
    """Give the command of a light desk, which first runs a few lines that stage a fault."""
    start = f"import sys; sys.path.append({str(ROOT)!r}); from {__name__} import lighten; lighten()"
    return (sys.executable, "-c", f"{start}\n{code}\nimport bot.cli\nbot.cli.main()")
