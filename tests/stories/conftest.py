import pytest


@pytest.fixture(params=["es", "pt"])
def side(request, office):
    """Asking for `office` shares the new database and the studies between tests."""
    from tests.stories.sides import Side

    return Side(office.folder.with_name(request.param), request.param)


@pytest.fixture
def other_side(side):
    from tests.stories.sides import Side

    return Side(side.folder.with_name("other"), side.for_them("es", "pt"))


@pytest.fixture
def pampa(tmp_path):
    from tests.desks import PAMPA_TOML, Office

    return Office(tmp_path / "pampa", PAMPA_TOML)
