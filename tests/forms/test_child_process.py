import operator
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from config import processes
from forms.jobs import in_child_process as run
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
    assert run(os.getpid) == run(os.getpid) != os.getpid()


def test_work_under_another_cap_has_a_worker_of_its_own():
    assert replace(run, memory_mb=2 * MAX_MEMORY_MB)(os.getpid) != run(os.getpid)


@pytest.mark.parametrize(
    "job",
    [
        (os.abort,),
        pytest.param((bytearray, MAX_MEMORY_MB * MB), marks=on_linux),
    ],
    ids=["crash", "memory"],
)
def test_a_job_that_kills_its_worker_does_not_stop_the_next(job):
    with pytest.raises(processes.Overwhelmed):
        run(*job)
    assert run(abs, -1) == 1


def test_a_job_is_stopped_at_its_time_limit():
    with pytest.raises(processes.Overwhelmed):
        replace(run, seconds=1)(time.sleep, 600)


def test_a_fault_of_ours_is_not_blamed_on_the_file():
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        run(operator.truediv, 1, 0)


def test_threads_each_get_their_own_answer():
    files = [xlsx(as_list({"BSIC": code})) for code in range(8)]
    with ThreadPoolExecutor(2) as pool:
        assert [form.sectors[0].bsic for form in pool.map(read, files)] == list(range(8))


@on_linux
def test_an_idle_worker_leaves(monkeypatch):
    monkeypatch.setattr(processes, "IDLE_SECONDS", 0.01)
    assert ends(run(os.getpid))


@on_linux
def test_a_busy_worker_leaves_when_its_parent_is_killed():
    script = (
        "import os; from forms.jobs import in_child_process as run;"
        "print(run(os.getpid), flush=True);"
        "run(exec, 'print(1, flush=True); import time; time.sleep(600)')"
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
