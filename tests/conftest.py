import pytest
from hypothesis import HealthCheck, settings

from tests.desks import Office
from tests.servers import Postgres

# Property tests are seeded, and never fail for being run on a busy machine.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path / "ribera")


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def any_office(request, office):
    """On each kind of database."""
    if request.param == "postgresql":
        url = request.getfixturevalue("postgres").new_database()
        office.configure(f'[database]\nurl = "{url}"')
    return office
