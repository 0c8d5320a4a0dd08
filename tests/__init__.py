import pytest

pytest.register_assert_rewrite("tests.desks", "tests.faults.live")
