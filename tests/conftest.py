import pytest
from hypothesis import HealthCheck, settings

from bot.letters.annex import maps
from bot.letters.rendering import pdf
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


def remembering(function):
    results = {}

    def remembered(*arguments):
        key = repr(arguments)
        if key not in results:
            results[key] = function(*arguments)
        return results[key]

    return remembered


_PRINT, _DRAW = remembering(pdf.to_pdf), remembering(maps.map_png)


@pytest.fixture
def office(tmp_path, monkeypatch):
    """Most stories begin alike, so a page or a map that is the very same is made only once."""
    monkeypatch.setattr(pdf, "to_pdf", _PRINT)
    monkeypatch.setattr(maps, "map_png", _DRAW)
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
