"""Set up the test run.

Fixtures import what they need when they run, so that the process which only hands out the tests
starts its workers without loading the desk.
"""

import gc
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# Property tests are seeded, and never fail for being run on a busy machine.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

MEMORY = Path("/dev/shm")
ROOM_NEEDED = 2 * 2**30
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def pytest_addoption(parser):
    parser.addoption("--no-shortcuts", action="store_true", help="see tests/shortcuts.py")


def pytest_configure(config):
    """Set up the workers, and the processes that tests spawn, to waste no time."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    has_room = os.access(MEMORY, os.W_OK) and shutil.disk_usage(MEMORY).free > ROOM_NEEDED
    if has_room and "TMPDIR" not in os.environ:
        keep_temporary_files_in_memory(config)


def keep_temporary_files_in_memory(config):
    """Remove them when the run ends, but for the `tmp_path` of a test that failed."""
    os.environ.setdefault("PYTEST_DEBUG_TEMPROOT", str(MEMORY))
    scratch = tempfile.mkdtemp(prefix="coordbot-", dir=MEMORY)
    Path(scratch).chmod(0o755)  # the servers run as other users
    tempfile.tempdir = os.environ["TMPDIR"] = scratch
    config.add_cleanup(lambda: shutil.rmtree(scratch, ignore_errors=True))


def pytest_collection_finish():
    """Spare the garbage collector all that has been imported."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _shortcuts(request, tmp_path_factory):
    """Take the shortcuts, with patches that a test's own `monkeypatch.undo()` leaves in place."""
    from tests import shortcuts

    with pytest.MonkeyPatch.context() as patch:
        if not (request.config.option.no_shortcuts or "no_shortcuts" in request.keywords):
            shortcuts.keep_children_warm(patch)
            shortcuts.print_mail_only_when_read(patch)
            shortcuts.share_command_tree(patch)
            shortcuts.share_compiled_sql(patch)
            if "office" in request.fixturenames:
                shortcuts.share_new_database(patch, tmp_path_factory.getbasetemp())
                shortcuts.share_studies(patch)
                if not {"monkeypatch", "caplog"} & set(request.fixturenames):
                    shortcuts.share_first_requests(patch, tmp_path_factory.getbasetemp())
        yield


@pytest.fixture
def office(tmp_path):
    from tests.desks import Office

    return Office(tmp_path / "ribera")


@pytest.fixture(scope="session")
def postgres():
    from tests.servers import Postgres

    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def any_office(request, office):
    """On each kind of database."""
    if request.param == "postgresql":
        url = request.getfixturevalue("postgres").new_database()
        office.configure(f'[database]\nurl = "{url}"')
    return office
