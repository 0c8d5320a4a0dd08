"""The nominal values at which the curves are given, and where a wanted value falls among them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from propagation.arrays import Floats, Indices, Values
from propagation.formulas import between, lg, normal_deviate


class Position(NamedTuple):
    """A place on an axis, between the nominal values `lower` and `lower + 1`.

    At an axis's ends it may lie beyond them.
    """

    lower: Indices
    weight: Floats

    def interpolate(self, value_at: Callable[[Indices], Values]) -> Values:
        # A nominal time for all paths is the usual case, and halves the work.
        if self.weight.ndim == 0 and self.weight in (0, 1):
            return value_at(self.lower + int(self.weight))
        return between(value_at(self.lower), value_at(self.lower + 1), self.weight)


class Axis:
    """Nominal values, all multiples of `step`, between which a field is linear in `scale`."""

    def __init__(
        self, nominal: Sequence[float], step: float, scale: Callable[[Values], Floats] = lg
    ) -> None:
        self.nominal = np.array(nominal, dtype=np.float64)
        self._step = step
        self._scale = scale
        self._scaled = scale(self.nominal)
        self._spans = np.diff(self._scaled)
        # Reading an interval from this table is several times faster than searching for it.
        steps = np.arange(0, self.nominal[-1] + step, step)
        self._intervals = np.searchsorted(self.nominal[1:-1], steps, side="right")

    def __len__(self) -> int:
        return len(self.nominal)

    def locate(self, values: Values) -> Position:
        lower = self._intervals.take(np.asarray(values / self._step).astype(np.intp), mode="clip")
        weight = (self._scale(values) - self._scaled.take(lower)) / self._spans.take(lower)
        return Position(lower, weight)


FREQUENCIES_MHZ = Axis((100, 600, 2000), step=100)  # (14)
TIMES_PCT = Axis((1, 10, 50), step=1, scale=normal_deviate)  # (16)
DISTANCES_KM = Axis(
    (*range(1, 21), *range(25, 101, 5), *range(110, 201, 10), *range(225, 1001, 25)), step=1
)  # (13)
HEIGHTS_M = Axis((10, 20, 37.5, 75, 150, 300, 600, 1200), step=2.5)  # (8)
