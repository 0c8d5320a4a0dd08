import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from forms import worker
from forms.limits import MAX_MEMORY_MB, MB
from tests.forms.sheets import as_list, read, xlsx
from tests.paths import FORMS

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's caps and /proc")


def ends(pid: int) -> bool:
    for _ in range(400):
        try:
            if ") Z " in Path(f"/proc/{pid}/stat").read_text():
                return True
        except OSError:
            return True
        time.sleep(0.05)
    return False


def test_one_warm_worker_serves_form_after_form():
    assert worker.run("os:getpid") == worker.run("os:getpid") != os.getpid()


def test_work_under_another_cap_has_a_worker_of_its_own():
    assert worker.run("os:getpid", memory_mb=2 * MAX_MEMORY_MB) != worker.run("os:getpid")


@pytest.mark.parametrize(
    "job",
    [
        ("os:abort",),
        pytest.param(("builtins:bytearray", MAX_MEMORY_MB * MB), marks=on_linux),
    ],
    ids=["crash", "memory"],
)
def test_a_job_that_kills_its_worker_does_not_stop_the_next(job):
    with pytest.raises(worker.Overwhelmed):
        worker.run(*job)
    assert worker.run("builtins:abs", -1) == 1


def test_a_job_is_stopped_at_its_time_limit():
    worker.run("os:getpid")
    with pytest.raises(worker.Overwhelmed):
        worker.run("time:sleep", 600, seconds=1)


def test_a_fault_of_ours_is_not_blamed_on_the_file():
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        worker.run("operator:truediv", 1, 0)


def test_threads_each_get_their_own_answer():
    files = [xlsx(as_list({"BSIC": code})) for code in range(8)]
    with ThreadPoolExecutor(2) as pool:
        assert [form.sectors[0].bsic for form in pool.map(read, files)] == list(range(8))


@on_linux
def test_an_idle_worker_leaves(monkeypatch):
    monkeypatch.setattr(worker, "IDLE_SECONDS", 0.01)
    assert ends(worker.run("os:getpid"))


@on_linux
def test_a_busy_worker_leaves_when_its_parent_is_killed():
    script = (
        "from forms.worker import run; print(run('os:getpid'), flush=True);"
        "run('builtins:exec', 'print(1, flush=True); import time; time.sleep(600)')"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as parent:
        pid = int(parent.stdout.readline())
        parent.stderr.readline()
        parent.kill()
    assert ends(pid)


def test_the_parent_stays_light_even_in_a_folder_with_a_config_of_its_own(tmp_path):
    for name in ("config", "templates"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit('wrong package')")
    script = (
        "import sys, forms; from config.rulebook import default_rulebook as rules;"
        "form = forms.read_form([('a', open(sys.argv[1], 'rb').read())], rules());"
        "print(form.status, {'numpy', 'shapely', 'openpyxl'} & set(sys.modules))"
    )
    command = [sys.executable, "-P", "-c", script, FORMS / "request-pt.xlsx"]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == "complete set()\n"
