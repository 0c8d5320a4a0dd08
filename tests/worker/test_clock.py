from datetime import timedelta

import pytest

from bot.app.clock import SteadyClock
from tests.desks import START


class Machine:
    def __init__(self):
        self.wall, self.seconds = START, 0.0
        self.clock = SteadyClock(lambda: self.wall, lambda: self.seconds)

    def run_for(self, **duration):
        self.wall += timedelta(**duration)
        self.seconds += timedelta(**duration).total_seconds()
        return self.clock.now()


def test_a_small_correction_is_followed():
    machine = Machine()
    machine.wall -= timedelta(seconds=40)
    assert machine.clock.now() == machine.wall


@pytest.mark.parametrize("days", [365, -365])
def test_a_jump_is_believed_only_after_twelve_hours(days):
    machine = Machine()
    machine.wall += timedelta(days)
    assert machine.run_for(hours=1) == START + timedelta(hours=1)
    assert machine.run_for(hours=11) == START + timedelta(hours=12)
    assert machine.run_for(hours=1) == machine.wall


def test_a_jump_that_is_mended_leaves_no_trace():
    machine = Machine()
    machine.wall += timedelta(365)
    machine.run_for(hours=1)
    machine.wall -= timedelta(365)
    assert (machine.run_for(hours=1), machine.clock.jump) == (START + timedelta(hours=2), None)
