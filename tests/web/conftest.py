from contextlib import ExitStack

import pytest

from tests.stories.conftest import side  # noqa: F401


@pytest.fixture
def open_console():
    """Open a desk's console, signed in unless the test says otherwise."""
    from tests.web.console import Console

    with ExitStack() as stack:

        def open_(office, *, signed_in=True):
            console = Console(office, stack.enter_context(office.open()))
            return console.signed_in() if signed_in else console

        yield open_
