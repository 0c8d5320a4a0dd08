import pytest


@pytest.fixture
def pampa(office):
    """A Brazilian desk. Asking for `office` shares the new database between tests."""
    from tests.desks import PAMPA_TOML, Office

    return Office(office.folder.with_name("pampa"), PAMPA_TOML)


@pytest.fixture
def saved(tmp_path):
    def save(content, name="export.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save
