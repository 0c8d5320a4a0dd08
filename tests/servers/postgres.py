"""A private PostgreSQL on loopback."""

import os
import shutil
import signal
import subprocess
import time
import uuid
from pathlib import Path

import psycopg
import pytest

from tests.servers.local import HOST, LocalServer

START_SECONDS = 30


def _programs() -> Path | None:
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
    return found[-1] and Path(found[-1]).resolve().parent


class Postgres(LocalServer):
    """Skips the test if it is not installed."""

    def __init__(self):
        if not _programs():
            pytest.skip("needs PostgreSQL (Debian's postgresql)")
        super().__init__()
        self._data = self.folder / "data"
        self._data.mkdir()
        # It refuses to run as root.
        self._as = {"user": "nobody", "cwd": self.folder} if os.getuid() == 0 else {}
        if self._as:
            shutil.chown(self._data, "nobody")
        options = ["--auth=trust", "--username=coordbot", "--encoding=UTF8", "--locale=C", "-N"]
        command = [_programs() / "initdb", *options, self._data]
        subprocess.run(command, check=True, capture_output=True, **self._as)
        self._process = None

    def start(self):
        # A zone that is not UTC shows up any time that is stored without one.
        options = ["-h", HOST, "-p", str(self.port), "-k", "", "-c", "timezone=Asia/Tokyo"]
        options += ["-c", "fsync=off"]  # only a crash of the machine would tell
        command = [_programs() / "postgres", "-D", self._data, *options]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **self._as)
        deadline = time.monotonic() + START_SECONDS
        while True:
            try:
                psycopg.connect(self._url("postgres")).close()
                return
            except psycopg.OperationalError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.05)

    def stop(self):
        """Every connection is cut."""
        if self._process:
            self._process.send_signal(signal.SIGINT)
            self._process.wait()
            self._process = None

    def new_database(self) -> str:
        name = f"desk_{uuid.uuid4().hex}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def _url(self, name):
        return f"postgresql://coordbot@{HOST}:{self.port}/{name}"
